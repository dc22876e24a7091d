import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { changePassword, encryptNote } from '../../src/api/secrets.js';
import { Progress } from '../../src/model/progress.js';
import { countRows, holdDocument, idOf, noteAt } from '../support/documents.js';
import {
  eventually,
  holding,
  homeWith,
  openInterface,
  runCommand,
  seeActive,
  seePanels,
  seeWindow,
  startOn,
} from '../support/interface.js';
import { makeHome } from '../support/program.js';

const bodies = { A: 'one', B: 'two' };
const WAITING = `Waiting for an import (process ${process.pid})`;

/** The names and contents of the drafts that wait beside the document. */
function draftFilesIn(home) {
  const folder = join(home, '.test.notex-drafts');
  return readdirSync(folder).map((name) => `${name} ${readFileSync(join(folder, name), 'utf8')}`);
}

test('a save says what it waits for, Esc keeps the text, and keys typed ahead reach their own notes', async () => {
  const { program, document, home } = await startOn('A, B', { bodies });
  const release = await holdDocument(document);
  program.press('F4');
  program.type('first ');
  program.press('F10');
  await seeWindow(program, 'Saving', WAITING);
  program.press('Esc');
  await seeActive(program, { form: '● Edit', text: holding('first one') });
  await program.until(() => draftFilesIn(home).join().includes('first '));

  program.press('Tab', 'Down', 'Tab');
  program.type('dropped ');
  await seeWindow(program, 'Saving', WAITING);
  program.press('Esc');
  await seePanels(program, { cursor: 'B' }, { title: 'A', form: '● Edit' });

  program.press('Up', 'Down', 'Tab');
  program.type('second ');
  program.press('F10');
  await seeWindow(program, 'Saving', WAITING);
  await release();
  await seePanels(program, { cursor: 'B' }, { form: 'Text', text: holding('second two') });
  expect([noteAt(document, 'A').body, noteAt(document, 'B').body]).toEqual(['first one', 'second two']);
  expect(countRows(document, 'draft')).toBe(0);
});

test('a cell of the grid and the event dialog keep what was typed when their wait is cancelled', async () => {
  const { program, document } = await startOn('A');
  for (const [key, typed, end] of [
    ['Alt-T', 'Paint', 'Esc'],
    ['Ctrl-R', '2040-05-06', 'Home'],
  ]) {
    const release = await holdDocument(document);
    program.press(key);
    program.type(`${typed}\n`);
    await seeWindow(program, 'Saving', WAITING);
    program.press('Esc');
    await program.see('Cancelled.', typed);
    program.press('Enter', end);
    await seeWindow(program, 'Saving', WAITING);
    await release();
    await seeActive(program, { form: 'Tree' });
  }
  expect(noteAt(document, 'A')).toMatchObject({ tasks: [{ name: 'Paint' }], event: { start: '2040-05-06' } });
});

test.each([
  ['a plain note', () => undefined, '', ''],
  [
    'an encrypted note',
    (document) => encryptNote(document, idOf(document, 'A'), 'sesame', new Progress()),
    '',
    'sesame\n',
  ],
  ['an encrypted document', (document) => changePassword(document, 'sesame', new Progress()), 'sesame\n', ''],
])('what is typed into %s during a long write is offered after a kill', async (_, seal, forDocument, forNote) => {
  const { document, home } = await homeWith('A', { A: 'one' });
  await seal(document);
  const program = await openInterface(home, [document.path]);
  program.type(forDocument);
  program.press('F4');
  program.type(forNote);
  await seeActive(program, { form: 'Edit' });
  const release = await holdDocument(document);
  program.paste('private words ');
  await program.until(() => draftFilesIn(home).some((file) => !file.includes('.partial ')));
  program.kill('SIGKILL');
  await program.exited();
  expect(draftFilesIn(home).join().includes('private words')).toBe(forDocument + forNote === '');

  const next = await openInterface(home);
  next.type(forDocument);
  await next.see('"A" has text that was typed');
  next.type(`\n${forNote}`);
  await seeActive(next, { form: '● Edit', text: holding('private words one') });
  await release();
});

test.each([
  ['the editor', (program) => (program.press('F4', 'Ctrl-End'), program.type(' more'), program.press('F10'))],
  ['an outside editor', (program) => program.press('Ctrl-E')],
])('a hang-up while the save of %s waits leaves a draft', async (_, save) => {
  const temporary = makeHome();
  writeFileSync(join(temporary, 'editor.sh'), 'printf " more" >> "$1"');
  const env = { EDITOR: `sh ${join(temporary, 'editor.sh')}`, TMPDIR: temporary };
  const { program, document, home } = await startOn('A, B', { bodies, env });
  const release = await holdDocument(document);
  save(program);
  await seeWindow(program, 'Saving', WAITING);
  program.hangUp();
  await program.exited();
  await release();

  const next = await openInterface(home);
  await next.see('"A" has text that was typed');
  next.press('Enter', 'F10');
  await eventually(next, () => expect(noteAt(document, 'A').body).toBe('one more'));
});

test('locking does not wait for another writer, and leaves the text as a draft', async () => {
  const { document, home } = await homeWith('A', { A: 'one' });
  await encryptNote(document, idOf(document, 'A'), 'sesame', new Progress());
  const program = await openInterface(home, [document.path]);
  const release = await holdDocument(document);
  program.press('F4');
  program.type('sesame\nunsaved ');
  runCommand(program, 'Lock now');
  await program.see('Locked, but not saved', 'This note is encrypted.');
  await release();
  runCommand(program, 'Recover unsaved text');
  program.type('\nsesame\n');
  await seeActive(program, { form: '● Edit', text: holding('unsaved one') });
});
