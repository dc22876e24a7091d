import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { linkSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileNameFor } from '../../src/formats/attachment-files.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { addAttachments, attachmentsOf, readAttachment, removeAttachment } from '../../src/store/edits/attachments.js';
import { encryptNote, unlockNote } from '../../src/store/edits/encryption.js';
import {
  attach,
  blobContent,
  documentWith,
  folderWith,
  idOf,
  noteAt,
  problemsOf,
  recordsOf,
} from '../support/documents.js';
import { newDocument, outlined, refusal, SILENT } from './support.js';

/** Bytes that do not compress. */
const noise = (length) => createHash('shake256', { outputLength: length }).update('seed').digest();

test('files go in and come out byte for byte, and each change is one step of undo', async () => {
  const { run, json, document } = await outlined('A');
  const files = { 'big.bin': noise(1_300_000), empty: Buffer.alloc(0), 'отчёт 1.txt': Buffer.from('a\r\nb') };
  const [from, to] = [folderWith(files), folderWith()];
  const listed = Object.entries(files).map(([name, { length }]) => ({ name, size: length }));
  expect(json('attach', 'add', 'A', ...Object.keys(files).map((name) => join(from, name)))).toEqual(listed);
  expect(run('attach', 'ls', 'A').stdout).toBe('1300000  big.bin\n      0  empty\n      4  отчёт 1.txt\n');
  for (const [name, content] of Object.entries(files)) {
    expect(run('attach', 'get', 'A', name, '--out', join(to, name))).toEqual(SILENT);
    expect(readFileSync(join(to, name)).equals(content)).toBe(true);
  }
  expect(run('attach', 'get', 'A', 'ОТЧЁТ 1.TXT'.normalize('NFD'), '--out', '-').stdout).toBe('a\r\nb');

  expect(run('attach', 'rm', 'A', 'big.bin')).toEqual(SILENT);
  expect(json('show', 'A').attachments).toEqual(listed.slice(1));
  run('undo');
  expect(json('attach', 'ls', 'A')).toEqual(expect.arrayContaining(listed));
  run('undo');
  expect(json('attach', 'ls', 'A')).toEqual([]);
  expect(await problemsOf(document)).toEqual([]);
});

test('a name that is taken, in any case, gets a number; a link goes by its own name', async () => {
  const { json } = await outlined('A');
  const folder = folderWith({ 'a/map.png': '1', 'b/MAP.png': '22' });
  symlinkSync(join(folder, 'b/MAP.png'), join(folder, 'latest'));
  const paths = ['a/map.png', 'b/MAP.png', 'a/map.png', 'latest'].map((name) => join(folder, name));
  expect(json('attach', 'add', 'A', ...paths).map(({ name, size }) => `${name} ${size}`)).toEqual([
    'map.png 1',
    'MAP-2.png 2',
    'map-3.png 1',
    'latest 2',
  ]);
});

test('odd names are only names', async () => {
  const { run, json, document, home } = await outlined('A');
  for (const name of ['-rf', '$(x)']) writeFileSync(join(home, name), name);
  expect(run('attach', 'add', 'A', '--', '-rf', '$(x)').status).toBe(0);
  await attach(document, idOf(document, 'A'), '../x', 'up');
  const out = join(home, 'out');
  mkdirSync(out);
  for (const name of ['-rf', '$(x)', '../x']) expect(run('attach', 'get', 'A', '-o', out, '--', name)).toEqual(SILENT);
  expect(readdirSync(out).sort()).toEqual(['$(x)', '-rf', '.._x']);
  expect(readdirSync(home)).not.toContain('x');
  expect(json('attach', 'rm', 'A', '--', '-rf')).toEqual({ name: '-rf', size: 3 });

  expect(['', '.', '..', 'a\nb\\c'].map(fileNameFor)).toEqual(['_', '._', '.._', 'a_b_c']);
  expect(fileNameFor(`${'я'.repeat(300)}.pdf`)).toBe(`${'я'.repeat(118)}.pdf`);
  expect(fileNameFor(`a${'я'.repeat(300)}.pdf`)).toBe(`a${'я'.repeat(117)}.pdf`);
});

test('a file is replaced only with --force, and never the document or what is no file', async () => {
  const { run, document, home } = await outlined('A');
  await attach(document, idOf(document, 'A'), 'a.txt', 'new');
  const path = join(home, 'a.txt');
  writeFileSync(path, 'old', { mode: 0o600 });
  expect(run('attach', 'get', 'A', 'a.txt')).toEqual(refusal(1, 'already exists.*--force'));
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(run('attach', 'get', 'A', 'a.txt', '--force')).toEqual(SILENT);
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', 0o600]);

  spawnSync('mkfifo', [join(home, 'pipe')]);
  const saveTo = (out) => run('attach', 'get', 'A', 'a.txt', '--force', '--out', out);
  expect(saveTo(document.path)).toEqual(refusal(1, 'open now'));
  expect(saveTo('pipe')).toEqual(refusal(1, 'not a regular file'));
  expect(saveTo('nowhere/')).toEqual(refusal(1, 'There is no folder'));
});

test('one bad file, such as the open document under any name, stops them all', async () => {
  const { run, document, home } = await outlined('A');
  writeFileSync(join(home, 'good'), 'good');
  linkSync(document.path, join(home, 'alias'));
  spawnSync('mkfifo', [join(home, 'pipe')]);
  const before = recordsOf(document);
  const causes = { missing: 'No such file', '.': 'is a folder', pipe: 'not a regular', alias: 'open now' };
  for (const [name, cause] of Object.entries({ ...causes, 'test.notex-shm': 'open now' })) {
    expect(run('attach', 'add', 'A', 'good', name)).toEqual(refusal(1, cause));
  }
  expect(run('attach', 'add', ROOT, 'good')).toEqual(refusal(1, 'The root'));
  expect(run('attach', 'add', 'A')).toEqual(refusal(2, ''));
  expect(run('attach', 'rm', 'A', 'good')).toEqual(refusal(1, '"A" has no attachment named "good"'));
  expect(recordsOf(document)).toEqual(before);
});

test('what is attached to an encrypted note is encrypted, and needs the password', async () => {
  const document = await documentWith('A');
  const id = idOf(document, 'A');
  const add = () => addAttachments(document, id, [{ name: 'a', read: () => [Buffer.from('secret')] }], new Progress());
  await encryptNote(document, id, 'word', new Progress());
  await expect(add()).rejects.toThrow('needs its password');
  await unlockNote(document, id, 'word', new Progress());
  await add();
  await add();
  removeAttachment(document, id, 'a');
  const [attachment, ...others] = attachmentsOf(document, id);
  expect([attachment.name, attachment.size, others]).toEqual(['a-2', 6, []]);
  expect(Buffer.concat([...readAttachment(document, id, attachment)]).toString()).toBe('secret');
  expect(blobContent(document, attachment.blob).includes('secret')).toBe(false);
});

test('a full disk leaves the note as it was', async () => {
  const document = await documentWith('A');
  const before = recordsOf(document);
  document.sql.connection.pragma(`max_page_count = ${document.sql.value('PRAGMA page_count') + 20}`);
  const files = [10, 2_000_000].map((size) => ({ name: String(size), read: () => [noise(size)] }));
  const adding = addAttachments(document, idOf(document, 'A'), files, new Progress());
  await expect(adding).rejects.toMatchObject({ code: 'SQLITE_FULL' });
  expect(recordsOf(document)).toEqual(before);
  expect(noteAt(document, 'A').attachments).toEqual([]);
});

test('a save that runs out of room leaves no partial file, and spares the one that was there', async () => {
  const { run, file, script, launch } = newDocument();
  run('add', 'A');
  run('attach', 'add', 'A', file('big', noise(3_000_000)));
  const folder = folderWith({ big: 'old' });
  const limited = script('limited', 'ulimit -f 1000; notex "$@"');
  expect(await launch(['attach', 'get', 'A', 'big', '--force', '--out', folder], [limited])).toEqual(refusal(1, ''));
  expect(readdirSync(folder)).toEqual(['big']);
  expect(readFileSync(join(folder, 'big'), 'utf8')).toBe('old');
});
