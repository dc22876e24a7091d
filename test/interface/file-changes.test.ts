import { copyFileSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { documentWith, noteAt, openDocument, outlineOf } from '../support/documents.js';
import { eventually, homeWith, openInterface, quit, seeActive, seeWindow } from '../support/interface.js';

/** The interface with "new " typed into the note Plan. No other process has the file open. */
async function typing() {
  const { document, home } = await homeWith('Plan(Step)', { Plan: 'old' });
  document.close();
  const program = await openInterface(home, [document.path]);
  program.press('F4');
  await program.see('No changes');
  program.type('new ');
  await program.see('new old');
  return { program, home, path: document.path };
}

test('a note whose file is overwritten by another document is saved into that', async () => {
  const other = await documentWith('Other');
  const { program, path } = await typing();
  copyFileSync(other.path, path);
  program.press('F10');
  await program.see('Saved as a new note in Inbox');
  await seeWindow(program, 'Please note', 'replaced');
  program.press('Enter');
  await seeActive(program, { titles: ['Other', 'Inbox'] });
  await quit(program);
  expect(noteAt(openDocument(path), 'Inbox/Plan').body).toBe('new old');
});

test('a deleted file is noticed without a key, and written back', async () => {
  const { program, path } = await typing();
  rmSync(path);
  await seeWindow(program, 'The file is gone');
  program.press('Enter');
  await program.see('test is back in its place.');
  program.press('F10');
  await program.see('Saved.');
  expect(noteAt(openDocument(path), 'Plan').body).toBe('new old');
});

test('a renamed file is followed, by the workspace too, and a copy of it alone is soon current', async () => {
  const { program, home, path } = await typing();
  const [renamed, copy] = ['renamed.notex', 'copy.notex'].map((name) => join(home, name));
  renameSync(path, renamed);
  program.press('F10');
  await seeWindow(program, 'Please note', 'moved');
  copyFileSync(renamed, copy);
  expect([outlineOf(openDocument(copy)), noteAt(openDocument(copy), 'Plan').body]).toEqual(['Plan(Step)', 'new old']);
  await eventually(program, () => expect(JSON.parse(readFileSync(join(home, 'workspace.json'))).last).toBe(renamed));
});
