import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { abandonedDrafts, keepUnsavedText } from '../../src/api/drafts.js';
import { backUp, compact, writeBack } from '../../src/api/maintenance.js';
import { addNote, editNote, readNote } from '../../src/api/notes.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { createNote } from '../../src/store/edits/notes.js';
import { isNetworkType } from '../../src/system/network-folder.js';
import { encrypt, tracesIn, unlock } from '../encryption/support.js';
import { documentWith, folderWith, idOf, noteAt, openDocument, outlineOf, problemsOf } from '../support/documents.js';
import { notex } from '../support/program.js';

const add = (document, title, body = '') => addNote(document, { parent: ROOT }, { title, body }, new Progress());
const told = (document) => document.notices.take().join(' ');

async function backupOf(document) {
  const path = join(folderWith(), 'backup.notex');
  await backUp(document, path, new Progress());
  return path;
}

/** What a kill would leave of a document, in a folder of its own. */
function crashed({ path }, suffixes = ['', '-wal', '-shm']) {
  const copy = join(folderWith(), 'test.notex');
  for (const suffix of suffixes) copyFileSync(path + suffix, copy + suffix);
  return copy;
}

/** The outline of a sound file, and what opening it told. */
async function found(path, password = null) {
  const document = Document.open(path, password);
  try {
    expect(await problemsOf(document)).toEqual([]);
    return [outlineOf(document), ...document.notices.take()];
  } finally {
    document.close();
  }
}

describe.each([
  ['a rename', renameSync],
  ['a copy', copyFileSync],
])('a file that is replaced by %s', (_, put) => {
  test.each([false, true])('takes the next write (checkpointed: %s)', async (isIdle) => {
    const document = await documentWith('A');
    const backup = await backupOf(document);
    await add(document, 'B');
    if (isIdle) document.checkpoint();
    put(backup, document.path);
    await add(document, 'C');
    expect(told(document)).toContain('has been replaced');
    document.close();
    expect(await found(document.path)).toEqual(['A, C']);
  });

  test('is not ruined by closing', async () => {
    const document = await documentWith('A');
    const backup = await backupOf(document);
    const bytes = readFileSync(backup);
    await add(document, 'B');
    put(backup, document.path);
    document.close();
    expect(readFileSync(document.path).equals(bytes)).toBe(true);
    expect((await found(document.path))[0]).toBe('A');
  });

  test.each([false, true])('keeps what another process writes to it first (written before: %s)', async (hasWritten) => {
    const document = await documentWith('A');
    const backup = await backupOf(document);
    if (hasWritten) await add(document, 'Large', 'word '.repeat(100_000));
    document.checkpoint();
    put(backup, document.path);
    expect(notex(folderWith(), ['add', 'B', '--parent', '/', '--doc', document.path]).status).toBe(0);
    await add(document, 'C');
    document.close();
    expect(await found(document.path)).toEqual(['A, B, C']);
  });

  test('makes a new note of an edit whose base it lacks, and merges one whose base it has', async () => {
    const document = await documentWith('A, B');
    const backup = await backupOf(document);
    const [a, b] = ['A', 'B'].map((title) => idOf(document, title));
    const { note: later } = await editNote(document, a, { body: 'one' }, new Progress());
    const kept = readNote(document, b);
    put(backup, document.path);
    expect((await editNote(document, a, { body: 'one two' }, new Progress(), later)).merge).toBe('new-note');
    expect((await editNote(document, b, { body: 'three' }, new Progress(), kept)).merge).toBe('none');
    expect(['/A', 'Inbox/A', 'B'].map((path) => noteAt(document, path).body)).toEqual(['', 'one two', 'three']);
    expect(await problemsOf(document)).toEqual([]);
  });

  test('fails a transaction that was under way', async () => {
    const document = await documentWith('A');
    const other = await backupOf(await documentWith('Other'));
    const work = document.transactInSteps('change', new Progress(), async (tx) => {
      createNote(tx, { parent: ROOT }, { title: 'B' });
      put(other, document.path);
    });
    await expect(work).rejects.toMatchObject({ code: 'document-replaced' });
    document.close();
    expect((await found(document.path))[0]).toBe('Other');
  });

  test('refuses writes while it cannot be opened, and is followed once it can', async () => {
    const document = await documentWith('A');
    const backup = await backupOf(document);
    await add(document, 'B');
    const half = readFileSync(backup).subarray(0, 8192);
    put(join(folderWith({ half }), 'half'), document.path);
    await expect(add(document, 'C')).rejects.toMatchObject({ code: 'document-replaced' });
    expect(readFileSync(document.path).equals(half)).toBe(true);
    put(backup, document.path);
    await add(document, 'D');
    expect(outlineOf(document)).toBe('A, D');
  });
});

test('the new note that an encrypted one becomes is encrypted too', async () => {
  const document = await documentWith('A');
  const backup = await backupOf(document);
  await encrypt(document, 'A');
  await unlock(document, 'A');
  const base = readNote(document, idOf(document, 'A'));
  renameSync(backup, document.path);
  const { note } = await editNote(document, base.note, { body: 'walrus' }, new Progress(), base);
  expect([note.body.text(), tracesIn(dirname(document.path), ['walrus'])]).toEqual(['walrus', []]);
  expect(await problemsOf(document)).toEqual([]);
});

test('a file that is put aside for another has all its commits', async () => {
  const document = await documentWith('A');
  const backup = await backupOf(document);
  await add(document, 'B');
  renameSync(document.path, `${document.path}.old`);
  renameSync(backup, document.path);
  document.followFile();
  expect([outlineOf(document), await found(`${document.path}.old`)]).toEqual(['A', ['A, B']]);
});

describe('a renamed file', () => {
  test.each(['name', 'folder'])('is followed with its journal to a new %s', async (what) => {
    const document = await documentWith('A');
    await add(document, 'B');
    const { path } = document;
    const to = join(folderWith(), what === 'name' ? 'new.notex' : 'moved/test.notex');
    if (what === 'name') renameSync(path, to);
    else renameSync(dirname(path), dirname(to));
    await add(document, 'C');
    expect([document.path, told(document)]).toEqual([to, expect.stringContaining('has been moved')]);
    expect([await found(crashed(document)), existsSync(`${path}-wal`)]).toEqual([['A, B, C'], false]);
  });

  test('gets its journal when it is closed', async () => {
    const document = await documentWith('A');
    await add(document, 'B');
    renameSync(document.path, `${document.path}.new`);
    document.close();
    expect(await found(`${document.path}.new`)).toEqual(['A, B']);
  });
});

describe('a deleted file', () => {
  const toTrash = (path) => {
    const trash = join(folderWith(), 'Trash/files');
    mkdirSync(trash, { recursive: true });
    renameSync(path, join(trash, 'test.notex'));
  };

  test.each([
    ['alone', (path) => rmSync(path)],
    ['with its folder', (path) => rmSync(dirname(path), { recursive: true })],
    ["into the desktop's trash", toTrash],
  ])('%s takes no write, keeps drafts, and can be written back', async (_, remove) => {
    const document = await documentWith('A');
    await add(document, 'B');
    remove(document.path);
    expect([document.followFile(), document.followFile()]).toEqual([false, false]);
    expect(document.notices.take()).toEqual([expect.stringContaining('has been deleted')]);
    await expect(add(document, 'C')).rejects.toMatchObject({ code: 'document-gone' });
    keepUnsavedText(document, { parent: ROOT }, 'Draft', 'words');
    await writeBack(document, new Progress());
    await add(document, 'D');
    document.close();
    expect(await found(document.path)).toEqual(['A, B, D']);
    expect(abandonedDrafts(openDocument(document.path))).toMatchObject([{ title: 'Draft' }]);
  });

  test('journal costs nothing', async () => {
    const document = await documentWith('A');
    await add(document, 'B');
    for (const suffix of ['-wal', '-shm']) rmSync(document.path + suffix);
    await add(document, 'C');
    expect(await found(crashed(document))).toEqual(['A, B, C']);
  });
});

test("a checkpoint makes the file alone current, writes nothing the second time, and is not taken for another's copy", async () => {
  const document = await documentWith('A');
  const other = openDocument(document.path);
  for (const title of ['B', 'C', 'D']) {
    await add(document, title);
    document.checkpoint();
  }
  await compact(document, new Progress());
  await add(document, 'E');
  document.checkpoint();
  const times = () => ['', '-wal'].map((suffix) => statSync(document.path + suffix, { bigint: true }).mtimeNs);
  const before = times();
  for (const each of [document, other]) each.checkpoint();
  expect([times(), told(document), told(other)]).toEqual([before, '', '']);
  expect(await found(crashed(document, ['']))).toEqual(['A, B, C, D, E']);
});

describe('a journal that a crash has left', () => {
  test.each([null, 'sesame'])('is set aside if a backup has been copied over its file (password: %s)', async (key) => {
    const document = await Document.create(join(folderWith(), 'test.notex'), undefined, key);
    await add(document, 'A');
    const backup = await backupOf(document);
    await add(document, 'B');
    const [own, path] = [crashed(document), crashed(document)];
    const wal = readFileSync(`${path}-wal`);
    copyFileSync(backup, document.path);
    document.close();
    copyFileSync(backup, path);
    expect(await found(path, key)).toEqual(['A', expect.stringContaining('It was not applied')]);
    const kept = readdirSync(dirname(path)).find((name) => name.includes('stray-wal'));
    expect(readFileSync(join(dirname(path), kept)).equals(wal)).toBe(true);
    expect(await found(own, key)).toEqual(['A, B']);
    expect((await found(document.path, key))[0]).toBe('A');
  });

  test('is set aside for an older copy of the file, and for another document', async () => {
    const document = await documentWith('A');
    const older = crashed(document, ['']);
    await add(document, 'B');
    document.checkpoint();
    await add(document, 'C');
    for (const [file, outline] of [
      [older, 'A'],
      [(await documentWith('Other')).path, 'Other'],
    ]) {
      const path = crashed(document);
      copyFileSync(file, path);
      expect(await found(path)).toEqual([outline, expect.stringContaining('It was not applied')]);
    }
  });

  test.each([false, true])('is applied wherever a checkpoint was cut off (after a VACUUM: %s)', async (vacuums) => {
    const document = await documentWith('A');
    await add(document, 'B', 'word '.repeat(5000));
    if (vacuums) document.sql.run('VACUUM');
    const start = { path: crashed(document) };
    document.checkpoint();
    const [before, after] = [start.path, document.path].map((path) => readFileSync(path));
    for (const end of [4096, 5 * 4096, before.length, after.length]) {
      const path = crashed(start);
      writeFileSync(path, Buffer.concat([after.subarray(0, end), before.subarray(end)]));
      expect(await found(path)).toEqual(['A, B']);
    }
  });
});

test('a network file system is known by its number, or by the name of its FUSE driver', () => {
  const mounts = () => 'a / ext4 rw\nb /mnt/my\\040host fuse.sshfs rw\nc /mnt/my\\040host/disk fuseblk rw\n';
  const cases = [
    [0x6969, '/a'],
    [0xef53, '/a'],
    [0x65735546, '/mnt/my host/a'],
    [0x65735546, '/mnt/my host/disk/a'],
  ];
  expect(cases.map(([type, path]) => isNetworkType(type, path, mounts))).toEqual([true, false, true, false]);
});
