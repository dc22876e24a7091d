import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, watch, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { Cancelled, Progress } from '../../src/model/progress.js';
import { replacementPath } from '../../src/store/db/connection.js';
import { Document, PasswordNeeded, WrongPassword } from '../../src/store/document/document.js';
import { addNote } from '../../src/store/edits/notes.js';
import { backUp, changePassword, compact } from '../../src/store/maintenance/files.js';
import { repairDocument } from '../../src/store/maintenance/repair.js';
import { NOTEX } from '../cli/support.js';
import { documentWith, folderWith, noteAt, openDocument, outlineOf, problemsOf } from '../support/documents.js';
import { encrypt, tracesIn } from './support.js';

const WORDS = ['Zanzibar', 'quokka', 'SQLite format'];
const change = (document, password) => changePassword(document, password, new Progress());
const noise = (length) => createHash('shake256', { outputLength: length }).update('seed').digest();
const filesIn = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);

async function documentUnder(password) {
  const document = await documentWith();
  addNote(document, { parent: ROOT }, { title: 'Zanzibar', body: 'quokka' });
  if (password !== null) await change(document, password);
  return document;
}

function outlineAt(path, password) {
  const document = Document.open(path, password);
  try {
    return outlineOf(document);
  } finally {
    document.close();
  }
}

test('a password is set, changed and removed while the document stays open', async () => {
  const document = await documentUnder('first');
  const { path } = document;
  addNote(document, { parent: ROOT }, { title: 'Later', body: 'quokka' });
  expect([document.password, tracesIn(dirname(path), WORDS)]).toEqual(['first', []]);
  expect(() => Document.open(path)).toThrow(PasswordNeeded);

  await change(document, `it's "café" & 100%`);
  expect(() => Document.open(path, 'first')).toThrow(WrongPassword);
  expect(outlineAt(path, `it's "café" & 100%`.normalize('NFD'))).toBe('Zanzibar, Later');

  await change(document, null);
  document.close();
  expect([document.password, outlineAt(path)]).toEqual([null, 'Zanzibar, Later']);
  expect([readdirSync(dirname(path)), statSync(path).mode & 0o777]).toEqual([['test.notex'], 0o600]);
});

test('a wrong password changes nothing, not even a journal that a crash has left', async () => {
  const document = await documentUnder('right');
  addNote(document, { parent: ROOT }, { title: 'Unmerged' });
  const folder = folderWith({ a: readFileSync(document.path), 'a-wal': readFileSync(`${document.path}-wal`) });
  const before = filesIn(folder);
  for (const password of ['wrong', '']) expect(() => Document.open(join(folder, 'a'), password)).toThrow(WrongPassword);
  expect(filesIn(folder)).toEqual(before);
  expect(outlineAt(join(folder, 'a'), 'right')).toBe('Zanzibar, Unmerged');
});

test.each([
  ['nothing', ''],
  ['text', 'Слова'.padEnd(11, ' ').repeat(512)],
  [
    'a picture',
    Buffer.concat([Buffer.from('89504e470d0a1a0a0000000d4948445200000100000001000806000000', 'hex'), noise(8163)]),
  ],
  ['noise that is no whole number of pages', noise(10_000)],
])('a file of %s is refused without a question', (_, content) => {
  expect(() => Document.open(join(folderWith({ a: content }), 'a'))).toThrow('is not a notex document.');
});

test('another connection, or a cancellation, leaves the password as it was', async () => {
  const document = await documentUnder(null);
  const other = openDocument(document.path);
  await expect(change(document, 'new')).rejects.toThrow('open in another program');
  other.close();
  const progress = new Progress();
  progress.cancel();
  await expect(changePassword(document, 'new', progress)).rejects.toThrow(Cancelled);
  addNote(document, { parent: ROOT }, { title: 'Later' });
  document.close();
  expect([readdirSync(dirname(document.path)), outlineAt(document.path)]).toEqual([['test.notex'], 'Zanzibar, Later']);
});

test('nobody can open the old file while its successor is written', async () => {
  const document = await documentUnder(null);
  const changing = change(document, 'new');
  while (!existsSync(replacementPath(document.path))) await new Promise(setImmediate);
  expect(() => Document.open(document.path)).toThrow('locked');
  await changing;
});

test.each([
  ['the copy is begun', '.a-next'],
  ['the copy is in place', 'a'],
])('killed when %s, the file opens with one of the passwords', async (_, fatal) => {
  const document = await documentUnder('old');
  document.close();
  const folder = folderWith({ a: readFileSync(document.path), old: 'old', new: 'new' });
  const path = join(folder, 'a');
  const args = [NOTEX, 'password', '-d', path, '--password-file', 'old', '--new-password-file', 'new'];
  const child = spawn(process.execPath, args, { cwd: folder, env: { ...process.env, NOTEX_HOME: folder } });
  const watcher = watch(folder, (event, name) => event === 'rename' && name === fatal && child.kill('SIGKILL'));
  await once(child, 'close');
  watcher.close();
  const outlines = ['old', 'new'].flatMap((password) => {
    try {
      return outlineAt(path, password);
    } catch (error) {
      if (error instanceof WrongPassword) return [];
      throw error;
    }
  });
  expect([outlines, tracesIn(folder, WORDS)]).toEqual([['Zanzibar'], []]);
});

test('a plain copy that a killed removal of the password has left goes at the next opening', async () => {
  const { path } = await documentUnder('kept');
  const leftover = join(dirname(path), '.test.notex-next');
  writeFileSync(leftover, 'quokka');
  outlineAt(path, 'kept');
  expect(existsSync(leftover)).toBe(false);
});

test('backup, compaction, erasure and the check write no plain text', async () => {
  const document = await documentUnder('secret');
  const copy = join(dirname(document.path), 'copy');
  await backUp(document, copy, new Progress());
  await compact(document, new Progress());
  await encrypt(document, 'Zanzibar');
  expect([await problemsOf(document), tracesIn(dirname(copy), WORDS)]).toEqual([[], []]);
  chmodSync(copy, 0o400);
  expect(outlineAt(copy, 'secret')).toBe('Zanzibar');
});

test.each(['entry', 'tag', 'action'])(
  'a changed byte in %s is found, and the repair stays encrypted',
  async (table) => {
    const sound = await documentUnder('secret');
    const page = sound.sql.value('SELECT rootpage FROM sqlite_schema WHERE name = ?', table);
    sound.close();
    const bytes = readFileSync(sound.path);
    bytes[page * 4096 - 2000] ^= 1;
    const folder = folderWith({ a: bytes });
    const document = Document.open(join(folder, 'a'), 'secret');
    expect(await problemsOf(document)).not.toEqual([]);
    await repairDocument(document, new Progress());
    expect([await problemsOf(document), outlineOf(document), noteAt(document, 'Zanzibar').body]).toEqual([
      [],
      'Zanzibar',
      'quokka',
    ]);
    document.close();
    expect([readdirSync(folder), tracesIn(folder, WORDS)]).toEqual([['a', expect.stringMatching(/^a\.damaged-/)], []]);
  },
);

test('a repair loses only the texts on the damaged page', async () => {
  const sound = await documentWith();
  const texts = Array.from({ length: 12 }, (_, number) => `${number} `.padEnd(3000, 'x'));
  const ids = texts.map((body, number) => addNote(sound, { parent: ROOT }, { title: `Note ${number}`, body }).note);
  await change(sound, 'secret');
  const pages = sound.sql.values("SELECT pageno FROM dbstat WHERE name = 'body' AND pagetype = 'leaf'");
  sound.close();
  const bytes = readFileSync(sound.path);
  bytes[pages[5] * 4096 - 2000] ^= 1;
  const document = Document.open(join(folderWith({ a: bytes }), 'a'), 'secret');
  await repairDocument(document, new Progress());
  expect(ids.filter((id, number) => noteAt(document, id).body === texts[number])).toHaveLength(11);
  expect(await problemsOf(document)).toEqual([]);
  document.close();
});
