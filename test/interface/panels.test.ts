import { holding, panelsOf, runCommand, seeActive, seePanels, startOn } from '../support/interface.js';
import { notexJson } from '../support/program.js';
import { chordBytes, mouseBytes } from '../support/xterm-input.js';

const OUTLINE = 'Home(Garden, Budget), Work(Talks, Budget), Ideas';
const bodies = { Home: 'Where we live.', Work: 'Where we earn.', Ideas: 'None **so** far.', Budget: 'Too small.' };

test('dependent panels show the note under the cursor, and independent ones each go their own way', async () => {
  const { program } = await startOn(OUTLINE, { bodies });
  program.press('Down');
  await seePanels(program, { cursor: 'Work', isActive: true }, { title: 'Work', text: holding('Where we earn.') });
  program.press('Tab', 'Ctrl-PageDown');
  await seePanels(program, { cursor: 'Ideas' }, { isActive: true, text: holding('None so far.') });

  program.press('Esc', 'Ctrl-Q');
  await seePanels(program, { form: 'Tree', cursor: 'Ideas', isActive: true }, { form: 'Tree', cursor: 'Ideas' });
  program.press('Tab', 'F3', 'Home', 'Right');
  const inHome = { form: 'Lists', title: 'test ▸ Home', cursor: 'Garden' };
  await seePanels(program, { form: 'Tree', cursor: 'Ideas' }, { ...inHome, isActive: true });
  program.press('Down', 'Shift-F3');
  await seePanels(program, { form: 'Tree' }, { form: 'Text', text: holding('Also in: Work', 'Too small.') });
  program.press('Alt-V', 'Up');
  await seePanels(program, { form: 'Tree' }, inHome);

  program.press('Ctrl-Q');
  await seePanels(program, { ...inHome, isActive: true }, { form: 'Text', title: 'Garden' });
  program.press('Ctrl-Q');
  await seePanels(program, { ...inHome, isActive: true }, inHome);
});

test('the split moves by keys and by dragging, as far as a single panel', async () => {
  const { program } = await startOn(OUTLINE, { bodies });
  program.press('Ctrl-F1');
  await seePanels(program, { width: 48 }, { width: 32 });
  program.press('Alt-,', 'Alt-,', 'Alt-,');
  await seePanels(program, { form: 'Tree', width: 80 });
  program.press('Tab');
  await seePanels(program, { form: 'Text', width: 80 });
  program.press('Ctrl-F1');
  await seePanels(program, { width: 16 }, { form: 'Text', width: 64 });
  program.press('Alt-=', 'Ctrl-F2', 'Alt-.');
  await seePanels(program, { width: 24 }, { width: 56 });

  program.drag({ x: 24, y: 8 }, { x: 50, y: 8 });
  await seePanels(program, { width: 50 }, { width: 30 });
  program.drag({ x: 49, y: 8 }, { x: 79, y: 8 });
  await seePanels(program, { form: 'Tree', width: 80, isActive: true });
});

test('panels stack and swap, and text only hides all but the note', async () => {
  const { program } = await startOn(OUTLINE, { bodies });
  runCommand(program, 'Stacked panels');
  await seePanels(program, { form: 'Tree', width: 80 }, { form: 'Text', width: 80, x: 0 });
  runCommand(program, 'Swap the panels');
  program.press('Down');
  await seePanels(program, { text: holding('Where we earn.') }, { cursor: 'Work', isActive: true });
  const { height } = panelsOf(program)[0];
  program.press('Ctrl-F1');
  await seePanels(program, { height: height + 2 });

  program.press('Alt-W');
  await program.gone('│');
  expect(program.text()).toContain('Where we earn.');
  expect(program.text()).not.toMatch(/Ideas|File|Quit/);
  program.press('Alt-W');
  await seePanels(program, { form: 'Text', height: height + 2 }, { form: 'Tree', isActive: true });
});

test('F3 goes round the forms, keeps the current note, and passes over an unticked one', async () => {
  const { program } = await startOn(OUTLINE);
  program.press('Down', 'Right', 'Down', 'Down');
  for (const form of ['Lists', 'Parents', 'Tree']) {
    program.press('F3');
    await seePanels(program, { form, title: 'test ▸ Work', cursor: 'Budget' }, { title: 'Budget' });
  }
  runCommand(program, 'cycle through: Lists');
  program.press('F3');
  await seePanels(program, { form: 'Parents', cursor: 'Budget' });
  runCommand(program, 'Form: Lists');
  await seePanels(program, { form: 'Lists', cursor: 'Budget' });
});

test('a tree opens and closes, a list is headed by .., and Left in parents shows them all', async () => {
  const { program } = await startOn(OUTLINE);
  program.press('Right', 'Right');
  await seeActive(program, { titles: ['Home', '  Garden', '  Budget', 'Work', 'Ideas'], cursor: 'Garden' });
  program.press('Left');
  await seeActive(program, { cursor: 'Home', cursorRow: holding('▾ Home') });
  program.press('Left');
  await seeActive(program, { titles: ['Home', 'Work', 'Ideas'], cursorRow: holding('▸ Home') });

  program.press('F3', 'Down', 'Enter');
  await seeActive(program, { titles: ['..', 'Talks', 'Budget'], cursor: 'Talks' });
  program.press('Up', 'Enter');
  await seeActive(program, { titles: ['Home', 'Work', 'Ideas'], cursor: 'Work' });

  program.press('F3', 'Right', 'End');
  await seeActive(program, { form: 'Parents', cursorRow: holding('Budget', '◆2') });
  program.press('Left');
  await seeActive(program, { title: 'Parents of Budget', titles: ['Home', 'Work'], cursor: 'Work' });
  program.press('Up', 'Right');
  await seeActive(program, { title: 'test ▸ Home', titles: ['..', 'Garden', 'Budget'], cursor: 'Budget' });
  program.press('Enter');
  await seeActive(program, { form: 'Text', title: 'Budget' });
});

test('a loop is marked in the tree, and leads back to where the note is open', async () => {
  const { program } = await startOn('A(B(A))');
  program.press('Right', 'Down', 'Right', 'Down');
  await seeActive(program, { titles: ['A', '  B', '    A'], cursorRow: holding('↻ A') });
  program.press('Right');
  await seeActive(program, { titles: ['A', '  B', '    A'], cursorRow: holding('▾ A') });
});

test('the mouse chooses a row, opens it, goes back and scrolls', async () => {
  const { program } = await startOn(OUTLINE, { bodies });
  const { x, y } = program.find('Work');
  // In one piece, as a slow connection delivers them: the click is for a form that has not been drawn yet.
  program.write(chordBytes('F3') + mouseBytes('press', { x, y }) + mouseBytes('release', { x, y }));
  await seePanels(program, { form: 'Lists', cursor: 'Work' }, { text: holding('Where we earn.') });
  program.doubleClick(x + 1, y);
  await seePanels(program, { titles: ['..', 'Talks', 'Budget'] });
  const attributes = program.find('◆2');
  program.doubleClick(attributes.x, attributes.y);
  await seePanels(program, { title: 'test', cursor: 'Work' });
  program.wheel(x, y, 'down');
  program.click(60, 10);
  await seePanels(program, { cursor: 'Ideas' }, { isActive: true });
});

test('a note added by another process appears, and the cursor stays on its note', async () => {
  const { program, home } = await startOn(OUTLINE);
  program.press('Right', 'End');
  await seeActive(program, { cursor: 'Ideas' });
  notexJson(home, ['add', 'Roof', '--parent', 'Home']);
  notexJson(home, ['edit', 'Ideas', '--body', 'One at last.']);
  const tree = { titles: ['Home', '  Garden', '  Budget', '  Roof', 'Work', 'Ideas'], cursor: 'Ideas' };
  await seePanels(program, tree, { text: holding('One at last.') });
});
