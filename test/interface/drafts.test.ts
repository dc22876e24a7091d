import { keepUnsavedText } from '../../src/api/drafts.js';
import { ROOT } from '../../src/model/note/note.js';
import { countRows, noteAt, outlineOf } from '../support/documents.js';
import { holding, openInterface, quit, runCommand, seeActive, seePanels, startOn } from '../support/interface.js';
import { notexJson } from '../support/program.js';

const bodies = { B: 'Old line.\n\nLast line.' };

/** Types at the start of B, which is in a closed branch, and leaves that unsaved. */
async function typeIntoB() {
  const started = await startOn('A(B), C', { bodies });
  started.program.press('Right', 'Down', 'F4');
  started.program.type('Новая строка. ');
  await started.program.see('Новая строка. Old line.');
  return started;
}

test('after SIGKILL the draft is offered, and merges with what was written since', async () => {
  const { program, document, home } = await typeIntoB();
  await program.until(() => document.sql.value('SELECT content FROM draft').includes('Новая строка. '));
  program.kill('SIGKILL');
  await program.exited();
  notexJson(home, ['edit', 'B', '--append', 'Since.']);

  const next = await openInterface(home);
  await next.see('"B" has text that was typed', '[ Restore ]');
  next.press('Enter');
  await seePanels(next, { cursor: 'B' }, { form: '● Edit', isActive: true });
  next.type('Going on. ');
  next.press('F10');
  await quit(next);
  expect(noteAt(document, 'B').body).toBe('Новая строка. Going on. Old line.\n\nLast line.\nSince.');
  expect(countRows(document, 'draft')).toBe(0);
});

test('a hang-up keeps even the last key of a new note, which can be put off and recovered later', async () => {
  const { program, document, home } = await startOn('A(B), C');
  program.press('Right', 'F7');
  program.type('Letter\nDear Anna');
  await program.see('Dear Anna');
  program.hangUp();
  await program.exited();
  expect(outlineOf(document)).toBe('A(B), C');

  const next = await openInterface(home);
  await next.see('"Letter" has text');
  next.press('L', 'Esc', 'End');
  await seeActive(next, { cursor: 'C' });
  runCommand(next, 'Recover unsaved text');
  next.press('Enter');
  next.type(',');
  next.press('F10');
  await seePanels(next, { cursor: 'Letter' }, { form: 'Text', text: holding('Dear Anna,') });
  expect(outlineOf(document)).toBe('A(B, Letter), C');
});

test('a draft is not offered while its program runs, and a discarded one is gone', async () => {
  const { program, document, home } = await typeIntoB();
  await program.until(() => countRows(document, 'draft') === 1);
  await quit(await openInterface(home));
  program.kill('SIGTERM');
  await program.exited();

  const next = await openInterface(home);
  await next.see('Unsaved text');
  next.press('D');
  await quit(next);
  expect(countRows(document, 'draft')).toBe(0);
  expect(noteAt(document, 'B').body).toBe(bodies.B);
});

test('the draft of a program that hangs is listed on request, and both can then save', async () => {
  const { program, document, home } = await typeIntoB();
  await program.until(() => document.sql.value('SELECT content FROM draft').includes('Новая строка. '));
  keepUnsavedText(document, { parent: ROOT }, 'Newer', 'text');
  const next = await openInterface(home);
  runCommand(next, 'Recover unsaved text');
  await next.see('Newer', 'in another notex');
  next.press('Down', 'Enter');
  await next.see('"B" has text', 'Another notex (process');
  next.press('Enter');
  next.type('Here. ');
  next.press('F10');
  await next.see('Saved.');
  program.type('There. ');
  program.press('F10');
  await program.see('together with changes made elsewhere');
  expect(noteAt(document, 'B').body).toEqual(holding('Here. ', 'There. '));
});

test('the draft of a note that was deleted since can still be saved', async () => {
  const { program, document, home } = await typeIntoB();
  program.hangUp();
  await program.exited();
  notexJson(home, ['unlink', 'B', 'A']);

  const next = await openInterface(home);
  await next.see('Unsaved text');
  next.press('Enter');
  await seeActive(next, { form: '● Edit', text: holding('Новая строка.') });
  next.press('F10');
  await quit(next);
  expect(outlineOf(document)).toContain('B');
  expect(noteAt(document, 'B').body).toContain('Новая строка.');
});

test('after a hang-up in an editor the list has the focus, as after any other way out of it', async () => {
  const { program, home } = await startOn('A, B');
  program.press('F4');
  await seeActive(program, { form: 'Edit' });
  program.hangUp();
  await program.exited();
  await seeActive(await openInterface(home), { form: 'Tree' });
});
