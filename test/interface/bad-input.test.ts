import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { refusal } from '../cli/support.js';
import { folderWith, recordsOf } from '../support/documents.js';
import { homeWith, openFile, openInterface, quit, seeActive, seeWindow, startOn } from '../support/interface.js';
import { makeHome, notex, start } from '../support/program.js';

const filesIn = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]);

async function documentBytes() {
  const { document } = await homeWith('A');
  document.close();
  return readFileSync(document.path);
}

test('a file that cannot be opened gets a message in the shell, and nothing is changed', async () => {
  const newer = await documentBytes();
  // SQLite's user version.
  newer.writeInt32BE(999, 60);
  const home = folderWith({ 'text.notex': 'Just some text.\n', 'newer.notex': newer });
  const before = filesIn(home);
  for (const [file, message] of [
    ['text.notex', 'is not a notex document'],
    ['newer.notex', 'newer notex'],
    ['missing.notex', 'There is no document'],
  ]) {
    const program = start(home, [file], { columns: 200 });
    expect((await program.exited()).exitCode).toBe(1);
    expect(program.text()).toContain(file);
    expect(program.text()).toContain(message);
    expect(program.output()).not.toContain('\x1b[?1049h');
  }
  expect(filesIn(home)).toEqual(before);
});

test('without a terminal it says so, and makes no first document', async () => {
  const home = makeHome();
  expect(notex(home, [])).toEqual(refusal(1, 'not a terminal'));
  const dumb = start(home, [], { env: { TERM: 'dumb' } });
  expect((await dumb.exited()).exitCode).toBe(1);
  expect(dumb.text()).toContain('TERM is dumb');
  expect(filesIn(home)).toEqual([]);
});

test('started in a tiny window it says so, and appears when that grows', async () => {
  const { program, document } = await startOn('A, B', { columns: 20, rows: 5 });
  const before = recordsOf(document);
  await program.see(/too\s+small/);
  program.resize(40, 10);
  await seeActive(program, { titles: ['A', 'B'] });
  program.resize(2, 1);
  await quit(program);
  expect(recordsOf(document)).toEqual(before);
});

test('keys typed in a tiny window change nothing that cannot be seen', async () => {
  const { program, document } = await startOn('A, B', { columns: 20, rows: 5 });
  const before = recordsOf(document);
  program.press('F7');
  program.type('Unseen');
  program.press('F10');
  await quit(program);
  expect(recordsOf(document)).toEqual(before);
});

test('a read-only document opens, says so, and refuses to be edited', async () => {
  const bytes = await documentBytes();
  const home = makeHome();
  const path = join(home, 'locked.notex');
  writeFileSync(path, bytes);
  chmodSync(path, 0o400);
  const program = await openInterface(home, [path]);
  await program.see('locked is read-only');
  for (const key of ['F4', 'F7']) {
    program.press(key);
    await program.see('cannot be changed');
    program.press('Enter');
    await seeActive(program, { form: 'Tree', cursor: 'A' });
  }
  await quit(program);
  expect(readFileSync(path).equals(bytes)).toBe(true);
});

test('a note whose text is damaged shows the way out, and not the note before it', async () => {
  const { program, document } = await startOn('Sound, Broken', { bodies: { Sound: 'whole words', Broken: 'gone' } });
  await program.see('whole words');
  document.sql.connection.exec("PRAGMA foreign_keys = OFF; DELETE FROM body WHERE content = 'gone'");
  program.press('Down');
  await program.see('is damaged', 'Tools > Check');
  expect(program.text()).not.toContain('whole words');
});

test('a file that is too damaged to open is repaired on request, at the start or later', async () => {
  const bytes = (await documentBytes()).fill(0, 0, 100);
  const home = folderWith({ 'first.notex': bytes, 'second.notex': bytes });
  const program = start(home, ['first.notex']);
  await program.see('Repair it?');
  program.type('y\n');
  await program.see('Press Enter');
  program.press('Enter');
  await seeActive(program, { title: 'first', titles: ['A'] });
  openFile(program, 'second.notex');
  await seeWindow(program, 'Open a document', 'Repair');
  program.press('Enter');
  await program.see('The damaged file is kept');
  program.press('Esc');
  await seeActive(program, { title: 'second', titles: ['A'] });
});
