import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { OpenDocuments } from '../../src/api/workspace.js';
import { ROOT } from '../../src/model/note/note.js';
import { FORMAT } from '../../src/store/db/migrations.js';
import { Document } from '../../src/store/document/document.js';
import { setSort } from '../../src/store/document/preferences.js';
import { addNote, createNote } from '../../src/store/edits/notes.js';
import { readWorkspace } from '../../src/system/workspace.js';
import { countRows, documentWith, folderWith, openDocument, outlineOf } from '../support/documents.js';

const require = createRequire(import.meta.url);
const DRIVER = require.resolve('better-sqlite3-multiple-ciphers');

/** The path of a document that nobody has open. */
async function closedDocument(outline = 'A', statement = '') {
  const document = await documentWith(outline);
  document.sql.connection.exec(statement);
  document.close();
  return document.path;
}

const filesBeside = (path) =>
  readdirSync(dirname(path)).map((name) => [name, readFileSync(join(dirname(path), name), 'latin1')]);

function expectRefusedUntouched(path, message) {
  const before = filesBeside(path);
  expect(() => Document.open(path)).toThrow(message);
  expect(filesBeside(path)).toEqual(before);
}

async function openDefault() {
  const documents = new OpenDocuments('test');
  return documents.open(await documents.defaultPath());
}

describe('creating', () => {
  test('makes files that only their owner can read, and no step to undo', async () => {
    const document = await documentWith('A(B)');
    expect(countRows(document, 'action')).toBe(0);
    addNote(document, { parent: ROOT }, { title: 'C' });
    for (const suffix of ['', '-wal', '-shm']) expect(statSync(document.path + suffix).mode & 0o777).toBe(0o600);
    document.close();
    expect(readdirSync(dirname(document.path))).toEqual(['test.notex']);
    expect(outlineOf(openDocument(document.path))).toBe('A(B), C');
  });

  test('never replaces a file, and leaves nothing when it fails', async () => {
    const folder = folderWith({ 'a.notex': 'mine' });
    await expect(Document.create(join(folder, 'a.notex'))).rejects.toThrow('already exists');
    await expect(Document.create(join(folder, 'no/b.notex'))).rejects.toThrow('There is no folder');
    const fill = (tx) => createNote(tx, { parent: ROOT }, { title: 'x'.repeat(1001) });
    await expect(Document.create(join(folder, 'c.notex'), fill)).rejects.toThrow('the limit is 1,000');
    expect(filesBeside(join(folder, 'a.notex'))).toEqual([['a.notex', 'mine']]);
  });

  test('the very first run makes the welcome notes, and the next one finds them', async () => {
    process.env.NOTEX_HOME = folderWith();
    const first = await openDefault();
    expect(outlineOf(first)).toMatch(/^Welcome to notex\(Writing, /);
    addNote(first, { parent: ROOT }, { title: 'Mine' });
    first.close();
    expect(readWorkspace()).toMatchObject({ documents: [first.path], last: first.path });
    const second = await openDefault();
    expect(outlineOf(second)).toMatch(/, Mine$/);
    second.close();
  });
});

describe('opening', () => {
  test('a missing file is not created, and a folder is named as one', () => {
    const folder = folderWith();
    expectRefusedUntouched(join(folder, 'typo.notex'), 'There is no document');
    expect(() => Document.open(folder)).toThrow('is a folder');
  });

  test.each(['', 'Plain words\n'.repeat(50)])('a file that is no database is refused untouched (%#)', (content) => {
    expectRefusedUntouched(join(folderWith({ 'a.notex': content }), 'a.notex'), 'is not a notex document');
  });

  test("another program's database is refused untouched", async () => {
    expectRefusedUntouched(await closedDocument('', 'PRAGMA application_id = 7'), 'is not a notex document');
  });

  test('a newer format is refused untouched', async () => {
    expectRefusedUntouched(await closedDocument('', `PRAGMA user_version = ${FORMAT + 1}`), 'by a newer notex');
  });

  describe.each([
    ['writable', 0o600],
    ['read-only', 0o400],
  ])('a damaged %s file is refused untouched', (_, mode) => {
    test.each([
      ['cut short', (bytes) => bytes.subarray(0, 6000)],
      ['overwritten', (bytes) => bytes.fill(0x55, 100)],
    ])('%s', async (_, damage) => {
      const path = await closedDocument();
      writeFileSync(path, damage(readFileSync(path)));
      chmodSync(path, mode);
      expectRefusedUntouched(path, 'is damaged');
    });
  });

  test('a read-only file can be read and sorted, and stays as it is', async () => {
    const path = join(folderWith({ 'a #1?%20.notex': readFileSync(await closedDocument('B, A')) }), 'a #1?%20.notex');
    chmodSync(path, 0o400);
    const before = filesBeside(path);
    const document = openDocument(path);
    setSort(document, ROOT, { by: 'title', descending: false });
    expect(outlineOf(document)).toBe('A, B');
    expect(() => addNote(document, { parent: ROOT }, { title: 'C' })).toThrow('a #1?%20 is read-only');
    expect(filesBeside(path)).toEqual(before);
  });

  test('a symbolic link opens the file that it names', async () => {
    const { path } = await documentWith();
    const link = join(folderWith(), 'link.notex');
    symlinkSync(path, link);
    expect(openDocument(link).path).toBe(path);
  });

  test('another process sees every change, also after the file was opened twice and closed once here', async () => {
    const document = await documentWith('A');
    const countElsewhere = () => {
      const script = `const db = require(process.argv[1])(process.argv[2]);
        console.log(db.prepare('SELECT count(*) FROM entry').pluck().get() + ' notes'); db.close()`;
      return execFileSync(process.execPath, ['-e', script, DRIVER, document.path], { encoding: 'utf8' }).trim();
    };
    Document.open(document.path).close();
    expect(countElsewhere()).toBe('1 notes');
    addNote(document, { parent: ROOT }, { title: 'B' });
    expect(countElsewhere()).toBe('2 notes');
  });
});

describe('transactions', () => {
  test('one that fails changes nothing', async () => {
    const document = await documentWith('A');
    const work = (tx) => {
      createNote(tx, { parent: ROOT }, { title: 'B' });
      throw new Error('Interrupted');
    };
    expect(() => document.transact({ kind: 'add', subject: null }, work)).toThrow('Interrupted');
    expect([outlineOf(document), countRows(document, 'action'), document.isBusy]).toEqual(['A', 0, false]);
  });

  test("another connection's change is announced once", async () => {
    const document = await documentWith();
    const seen = [];
    document.changes.listen(() => seen.push(outlineOf(document)));
    document.changes.poll();
    addNote(openDocument(document.path), { parent: ROOT }, { title: 'A' });
    document.changes.poll();
    document.changes.poll();
    expect(seen).toEqual(['A']);
  });

  test('a long reading sees one state', async () => {
    const document = await documentWith('A');
    const seen = await document.reading(async (view) => {
      const before = outlineOf(view);
      addNote(openDocument(document.path), { parent: ROOT }, { title: 'B' });
      return [before, outlineOf(view)];
    });
    expect([...seen, outlineOf(document)]).toEqual(['A', 'A', 'A, B']);
  });
});
