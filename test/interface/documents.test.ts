import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDocument, outlineOf } from '../support/documents.js';
import {
  documentIn,
  eventually,
  openFile,
  openInterface,
  quit,
  runCommand,
  seeActive,
  seeOutline,
  seePanels,
  seeWindow,
  startOn,
  windowOf,
} from '../support/interface.js';

/** The interface on `test`, with `other` beside it, and both in the workspace. */
async function startOnTwo() {
  const { program, home, document } = await startOn('A, B');
  const other = await documentIn(home, 'other', 'X, Y');
  runCommand(program, 'Add to the workspace');
  openFile(program, 'other');
  runCommand(program, 'Add to the workspace');
  await program.see('other is in the workspace.');
  program.press('Ctrl-O', 'Up', 'Enter');
  await seeActive(program, { title: 'test' });
  return { program, home, document, other };
}

test('the quick picker switches the active, left or right panel, and each comes back as it was left', async () => {
  const { program, home } = await startOnTwo();
  program.press('Down', 'Ctrl-O');
  await seeWindow(program, 'Documents', 'test', 'other', 'Another file…');
  program.type('oth\n');
  await seePanels(program, { title: 'other', cursor: 'X' }, { form: 'Text', title: 'X' });
  program.press('Alt-F1', 'Up', 'Enter', 'Alt-F2', 'Down', 'Enter', 'Down');
  const panels = [
    { title: 'test', cursor: 'B' },
    { title: 'other', cursor: 'Y', isActive: true },
  ];
  await seePanels(program, ...panels);
  await quit(program);
  await seePanels(await openInterface(home), ...panels);
});

test('the detailed picker describes, creates, adds and forgets documents', async () => {
  const { program, home, document } = await startOnTwo();
  await documentIn(home, 'found', 'Z');
  program.press('Ctrl-Shift-F1');
  await seeWindow(program, 'Workspace', '2 notes', 'kB', 'today', document.path, 'in the workspace');
  program.press('F5');
  program.type('found\n');
  await seeWindow(program, 'Workspace', 'found.notex', 'in the workspace');
  program.press('F7');
  program.type('fresh\n');
  await seeWindow(program, 'Workspace', 'fresh.notex', '0 notes');
  program.press('Enter');
  await seeActive(program, { title: 'fresh', titles: expect.not.arrayContaining(['A']) });

  program.press('Ctrl-Shift-F1', 'Home', 'F8');
  await program.see('test is out of the workspace. Its file is untouched.');
  expect(
    windowOf(program, 'Workspace')
      .rows.slice(1, 5)
      .map((row) => row.trim().split(' ')[0]),
  ).toEqual(['other', 'found', 'fresh', '']);
  program.press('Enter', 'Ctrl-Q');
  await seePanels(program, { title: 'other' }, { title: 'other' });
  expect(outlineOf(document)).toBe('A, B');
});

test('a workspace document that has gone is named, and can be forgotten', async () => {
  const { program, home, other } = await startOnTwo();
  await quit(program);
  other.close();
  renameSync(other.path, `${other.path}.away`);
  const next = await openInterface(home);
  next.press('Ctrl-O', 'Down', 'Enter');
  await seeWindow(next, 'That did not work', 'There is no document');
  next.press('Enter', 'Ctrl-Shift-F1', 'Down');
  await seeWindow(next, 'Workspace', 'cannot be opened');
  next.press('F8');
  await next.gone('cannot be opened');
});

test('the file browser walks folders, completes with Tab, and refuses what is no document', async () => {
  const { program, home } = await startOn('A');
  for (const folder of ['archive', 'older']) mkdirSync(join(home, folder));
  writeFileSync(join(home, 'older', 'letter.txt'), 'Dear Anna');
  await documentIn(join(home, 'older'), 'мои заметки', 'Deep');
  runCommand(program, 'Open a file');
  program.type('old\n');
  await seeWindow(program, 'Open a document', `${home}/older/`, 'мои заметки.notex', 'letter.txt');
  program.press('Up', 'Enter');
  await seeWindow(program, 'Open a document', 'archive/');
  program.press('Enter', 'Down', 'Enter');
  await seeWindow(program, 'That did not work', 'is not a notex');
  program.press('Enter');

  runCommand(program, 'Open a file');
  program.type('nowhere/');
  await seeWindow(program, 'Open a document', 'nowhere');
  expect(windowOf(program, 'Open a document').footer).toBe('');
  program.paste(`${home}/ol`);
  program.type('\tМОИ\t');
  await seeWindow(program, 'Open a document', `${home}/older/мои заметки.notex`);
  program.press('Enter');
  await seeActive(program, { title: 'мои заметки', titles: ['Deep'] });
});

test('a file opened by the browser is temporary: not reopened, but listed among the recent files', async () => {
  const { program, home } = await startOn('A');
  await documentIn(home, 'guest', 'G');
  runCommand(program, 'Add to the workspace');
  await quit(program);
  const second = await openInterface(home, [join(home, 'test.notex')]);
  openFile(second, 'guest');
  second.press('Ctrl-O');
  await second.see(/guest +temporary/);
  second.press('Esc');
  await quit(second);

  const third = await openInterface(home);
  await seeActive(third, { title: 'test' });
  third.press('F9');
  await third.see('guest.notex');
  const { x, y } = third.find('guest.notex');
  third.click(x, y);
  await seeActive(third, { title: 'guest', titles: ['G'] });
});

test('a new document never takes the name of a file, and the last one open cannot be closed', async () => {
  const { program, home, document } = await startOn('A');
  runCommand(program, 'Close the document');
  await seeWindow(program, 'That did not work', 'test is the only document');
  program.press('Enter');
  runCommand(program, 'New document');
  program.type('test\n');
  await seeWindow(program, 'Name the new document', `${home}/test.notex`, 'exists already');
  program.press(...Array(6).fill('Backspace'));
  program.type('s\n');
  program.press('F7');
  program.type('First');
  program.press('F10');
  await seeActive(program, { title: 'tests', titles: ['First'] });
  runCommand(program, 'Close the document');
  await seeActive(program, { title: 'test', titles: ['A'] });
  expect([outlineOf(document), outlineOf(openDocument(join(home, 'tests.notex')))]).toEqual(['A', 'First']);
});

test('a copy is saved in another folder while the document is open, and reloading reads a file put in its place', async () => {
  const { program, home, document } = await startOn('A, B');
  document.close();
  mkdirSync(join(home, 'backups'));
  program.press('Ctrl-D');
  runCommand(program, 'Save a copy');
  await seeWindow(program, 'Save a copy as', 'new file', 'backups/');
  program.press('Down', 'Down', 'Enter');
  await seeWindow(program, 'Save a copy as', `${home}/backups/test-`);
  const [copy] = /\S+\.notex/.exec(windowOf(program, 'Save a copy as').text);
  program.press('Enter');
  await program.see('Saved a copy as');
  expect(existsSync(copy)).toBe(true);

  program.press('F8', 'Enter');
  await seeActive(program, { titles: ['B'] });
  renameSync(copy, document.path);
  runCommand(program, 'Reload the document');
  await program.see('Reloaded test.');
  await seeActive(program, { titles: ['B', 'A'], cursor: 'B' });
  runCommand(program, 'Check the document');
  await program.see('test is sound');
});

test('compacting reports the sizes, and a check finds damage and repairs it', async () => {
  const { program, document } = await startOn('A(B), C');
  runCommand(program, 'Compact');
  await program.see(/Compacted test from .*B to .*B\./);
  runCommand(program, 'Check the document');
  await program.see('test is sound: 3 notes checked.');

  document.sql.run("UPDATE note SET title = 'Wrong' WHERE title = 'C'");
  runCommand(program, 'Check the document');
  await seeWindow(program, 'Check', 'test has 1 problem');
  program.press('Enter');
  await program.see('test is sound again.');
  await seeActive(program, { titles: ['A', 'C'] });
});

test('a read-only document can be sorted and copied from, and refuses every change', async () => {
  const { program, home, document } = await startOn('Mine');
  const locked = await documentIn(home, 'locked', 'B, A');
  locked.close();
  chmodSync(locked.path, 0o400);
  const bytes = readFileSync(locked.path);
  program.press('Ctrl-Q');
  openFile(program, 'locked');
  await program.see('locked is read-only');
  for (const keys of ['F6', 'F8', 'Ctrl-D', 'Alt-6', 'Alt-9', 'Tab F5 Enter', 'F6 Enter']) {
    program.press(...keys.split(' '));
    await eventually(program, () => expect(windowOf(program, 'That did not work').text).toContain('read-only'));
    program.press('Enter');
    await program.gone('That did not work');
  }
  program.press('Tab', 'Alt-S', 'Down', 'Enter', 'Home', 'F5', 'Enter');
  await seeOutline(program, document, 'Mine, A');
  await quit(program);
  expect(readFileSync(locked.path).equals(bytes)).toBe(true);
});
