import { editNote } from '../../src/store/edits/notes.js';
import { idOf, noteAt } from '../support/documents.js';
import {
  copiedTexts,
  eventually,
  goTo,
  holding,
  openInterface,
  runCommand,
  seeActive,
  seePanels,
  seeWindow,
  startOn,
} from '../support/interface.js';

test('the attributes editor shares unsaved changes with the text editor, and keeps what it cannot read', async () => {
  const { program, document } = await startOn('Plan, Other');
  editNote(document, idOf(document, 'Other'), { tags: ['holiday'] });
  program.press('F4');
  program.type('words');
  program.press('F4', 'Down', 'Ctrl-A');
  program.type('31.02.2027');
  program.press('Down');
  program.type('work, hol');
  await program.see('holiday', 'is not a');
  program.press('Tab', 'F10');
  await program.see('The note is not saved yet. Date:');
  program.press('Enter', 'Up', 'Ctrl-A');
  program.type('03/04/2027');
  await program.see('→ 2027-04-03');
  program.press('Alt-E', 'F10');
  await seePanels(program, {}, { form: 'Text' });
  expect(noteAt(document, 'Plan')).toMatchObject({ body: 'words', date: '2027-04-03', tags: ['work', 'holiday'] });
  program.press('F4');
  await seeActive(program, { form: 'Attributes' });
});

test('a draft keeps attributes as they were typed', async () => {
  const { program, document, home } = await startOn('Plan');
  program.press('F4', 'F4', 'Down', 'Down');
  program.type('unsaved');
  await program.see('unsaved');
  program.hangUp();
  await program.exited();
  const next = await openInterface(home);
  await next.see('never saved');
  next.press('Enter', 'F10');
  await eventually(next, () => expect(noteAt(document, 'Plan').tags).toEqual(['unsaved']));
});

test('the card leads to every parent and to mentions in both directions, but not to examples in code', async () => {
  const bodies = { Plan: 'See [[Budget]], not `[[Home]]`.', Home: 'From mnt://Work/Plan.' };
  const { program } = await startOn('Work(Plan, Budget), Home(Plan)', { bodies });
  goTo(program, 'Plan');
  runCommand(program, 'Form: Card');
  program.press('Tab');
  await seeActive(program, { form: 'Card' });
  await program.see(/In the lists.*\n.*Work.*\n.*Home/, /Mentions.*\n.*Budget.*\n[^•]*\n.*Mentioned by.*\n.*Home/);
  program.press(...Array(5).fill('Right'), 'Enter');
  await seePanels(program, { title: 'test ▸ Home', cursor: 'Plan' });
});

test('a MyNotex address survives a rename, a hashtag searches, and an unknown scheme is only copied', async () => {
  const bodies = { Start: 'mnt://my_work/big_plan #idea [x](command:program.quit)', 'Big plan': 'An #idea' };
  const { program, document } = await startOn('Start, My work(Big plan)', { bodies });
  editNote(document, idOf(document, 'Big plan'), { title: 'Renamed' });
  program.press('Tab', 'Right', 'Enter');
  await seePanels(program, { cursor: 'Renamed' });
  program.press('Alt-Left', 'Right', 'Right', 'Right', 'Enter');
  await program.see('The address is copied.');
  expect(copiedTexts(program)).toEqual(['command:program.quit']);
  program.press('Left', 'Enter');
  await seeActive(program, { form: 'Search', text: holding('#idea', 'Start', 'Renamed') });
});

test('the tag list counts, renames, deletes, searches and inserts', async () => {
  const { program, document } = await startOn('A, B, C');
  const tagsOf = () => ['A', 'B', 'C'].map((title) => noteAt(document, title).tags);
  editNote(document, idOf(document, 'A'), { tags: ['red', 'old'] });
  editNote(document, idOf(document, 'B'), { tags: ['Red', 'warm'] });
  program.press('Alt-G');
  await seeWindow(program, 'Tags', 'red', '2 notes');
  program.press('F8', 'Enter', 'F6');
  program.type('warm\n');
  await eventually(program, () => expect(tagsOf()).toEqual([['warm'], ['warm'], []]));
  program.press('Enter');
  await seeActive(program, { form: 'Search', footer: '1/2' });
  program.press('Esc', 'End', 'F4', 'Alt-G', 'Enter', 'F10');
  await eventually(program, () => expect(tagsOf()).toEqual([['warm'], ['warm'], ['warm']]));
  runCommand(program, 'Undo a change');
  program.press('Alt-Z');
  await eventually(program, () => expect(tagsOf()).toEqual([['red'], ['Red', 'warm'], []]));
});
