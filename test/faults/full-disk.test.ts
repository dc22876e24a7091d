import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { Document } from '../../src/store/document/document.js';
import { addNote } from '../../src/store/edits/notes.js';
import { NOTEX } from '../cli/support.js';
import { folderWith, noteAt, problemsOf } from '../support/documents.js';
import { seeWindow, startOn } from '../support/interface.js';

// A limit on the size of files stands in for a full disk, which a test cannot make without rights to mount one.
function limitFiles(program, bytes) {
  execFileSync('prlimit', ['--pid', String(program.pid), `--fsize=${bytes}:`]);
}

test('a save that finds no room says so, keeps what was typed, and works once there is some', async () => {
  const { program, document } = await startOn('Plan', { bodies: { Plan: 'old' } });
  program.press('F4');
  await program.see('No changes');
  limitFiles(program, 0);
  program.type('new ');
  await program.see('No draft could be kept');
  program.press('F10');
  await seeWindow(program, 'That did not work', 'it may be full');
  expect(noteAt(document, 'Plan').body).toBe('old');

  limitFiles(program, 'unlimited');
  program.press('Enter', 'F10');
  await program.see('Saved.');
  expect([noteAt(document, 'Plan').body, await problemsOf(document)]).toEqual(['new old', []]);
});

test('quitting with no room tells of the backup, and leaves no partial file', async () => {
  const { program, home } = await startOn('A, B');
  limitFiles(program, 0);
  program.press('Down');
  program.press('F10');
  await seeWindow(program, 'Automatic backup', 'could not be written');
  program.press('Enter');
  expect((await program.exited()).exitCode).toBe(0);
  expect(readdirSync(home).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test.each([
  ['no journal', [''], null, []],
  ['a journal', ['', '-wal'], null, ['Late']],
  ['a password and a journal', ['', '-wal'], 'sesame', ['Late']],
])('a document with %s can be read where there is no room, and says so', async (_, files, password, titles) => {
  const home = folderWith({ password: 'sesame' });
  const document = await Document.create(join(home, 'open.notex'), undefined, password);
  addNote(document, { parent: ROOT }, { title: 'Late' });
  const path = join(home, 'test.notex');
  for (const suffix of files) copyFileSync(document.path + suffix, path + suffix);
  document.close();
  const options = { cwd: home, env: { ...process.env, NOTEX_HOME: home, NOTEX_DOC: path }, encoding: 'utf8' } as const;
  const run = (...args) =>
    spawnSync('prlimit', ['--fsize=0', process.execPath, NOTEX, ...args, '--password-file', 'password'], options);
  const { stdout, stderr } = run('ls', '--json');
  expect(stderr).toMatch(/^\S+ is open read-only: its disk is full/);
  expect(JSON.parse(stdout).map(({ title }) => title)).toEqual(titles);
  expect(run('add', 'More')).toMatchObject({ status: 1, stderr: expect.stringContaining('cannot be changed') });
});
