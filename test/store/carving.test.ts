import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { repairFile } from '../../src/api/unopenable.js';
import { ROOT } from '../../src/model/note/note.js';
import { Cancelled, Progress } from '../../src/model/progress.js';
import { blankDatabase } from '../../src/store/db/connection.js';
import { Document } from '../../src/store/document/document.js';
import { addNote, createNote, editNote } from '../../src/store/edits/notes.js';
import { carveRows } from '../../src/store/maintenance/carve.js';
import { changePassword } from '../../src/store/maintenance/files.js';
import { withPages } from '../../src/store/maintenance/pages.js';
import { repairDocument } from '../../src/store/maintenance/repair.js';
import { CARVED_TABLES } from '../../src/store/maintenance/row-shapes.js';
import { readBodyText } from '../../src/store/records/bodies.js';
import { tracesIn } from '../encryption/support.js';
import {
  attach,
  blobContent,
  documentWith,
  folderWith,
  idOf,
  importPaths,
  noteAt,
  outlineOf,
  problemsOf,
} from '../support/documents.js';
import { seeded } from '../support/random.js';

const PAGE = 4096;
const TABLES = ['body', 'revision', 'link', 'blob', 'blob_chunk', 'erasure', 'unknown_part', 'draft', 'lost', 'sync'];
const LONG = Array.from({ length: 2500 }, (_, line) => `Строка ${line} of the quokka`).join('\n');
const noise = (length) => createHash('shake256', { outputLength: length }).update('seed').digest();
const PICTURE = noise(300_000);

const zeroed = (bytes, from, to) => Buffer.from(bytes).fill(0, from, to);
const withoutPage = (bytes, page) => zeroed(bytes, (page - 1) * PAGE, page * PAGE);
const fileOf = (bytes, more = {}) => join(folderWith({ 'a.notex': bytes, ...more }), 'a.notex');
// Buffers are slow to compare.
const withHex = (row) => (Buffer.isBuffer(row.content) ? { ...row, content: row.content.toString('hex') } : row);
const rowsOf = (sql) =>
  [...TABLES, "preference WHERE name != 'identity'"].map((table) =>
    sql.rows(`SELECT * FROM ${table} ORDER BY 1, 2`).map(withHex),
  );
const textsOf = (sql) => sql.values('SELECT id FROM body').map((id) => readBodyText(sql, id));

/** Closes a document, and gives what it was. */
function closed(document) {
  const { sql } = document;
  const layout = sql.rows('SELECT name, pageno, pagetype FROM dbstat');
  const before = { rows: rowsOf(sql), texts: textsOf(sql), outline: outlineOf(document) };
  document.close();
  const pagesOf = (table, type) =>
    layout.filter(({ name, pagetype }) => name === table && pagetype === type).map(({ pageno }) => pageno);
  return { ...before, pagesOf, bytes: readFileSync(document.path) };
}

async function sample(...passwords) {
  const document = await documentWith('Long, Files');
  editNote(document, idOf(document, 'Long'), { body: LONG.toUpperCase() });
  editNote(document, idOf(document, 'Long'), { body: LONG });
  await attach(document, idOf(document, 'Files'), 'picture.png', PICTURE);
  document.transact(null, (tx) => {
    for (let number = 0; number < 60; number++)
      createNote(tx, { parent: ROOT }, { title: `N${number}`, body: `Text ${number}. `.repeat(30) });
  });
  document.sql.connection.exec(`
    INSERT INTO erasure VALUES ('gone', 'blob'); INSERT INTO unknown_part VALUES ('unknown', 'record:1', '{}');
    INSERT INTO draft VALUES ('d', 'owner', 5, '{}'); INSERT INTO preference VALUES ('bookmark 1', '["root"]')`);
  for (const password of passwords) await changePassword(document, password, new Progress());
  return closed(document);
}

/** The rows that the pages alone give. */
async function carved(path, password = null) {
  const sql = blankDatabase();
  sql.connection.exec('PRAGMA foreign_keys = OFF');
  await withPages(path, password, new Progress(), (pages) => carveRows(pages, sql, false, new Progress()));
  return sql;
}

function refusalOf(path, password = null) {
  try {
    Document.open(path, password).close();
  } catch (error) {
    return error;
  }
}

/** Repairs a file whether or not it opens, and sees that it is sound. */
async function repaired(path, password = null) {
  const open = () => Document.open(path, password);
  const refusal = refusalOf(path, password);
  if (refusal) expect(refusal.code).toBe('document-damaged');
  const document = refusal ? (await repairFile(refusal, password, open, new Progress())).document : open();
  if (!refusal) await repairDocument(document, new Progress());
  expect(await problemsOf(document)).toEqual([]);
  return document;
}

let plain;
beforeAll(async () => (plain = await sample()));

test('with the root of the texts zeroed, all 200 come back', async () => {
  const document = await documentWith();
  const files = Array.from({ length: 200 }, (_, number) => [`${number}.md`, `Words of note ${number}. `.repeat(9)]);
  await importPaths(document, [folderWith(Object.fromEntries(files))]);
  const { bytes, texts, rows } = closed(document);
  expect(texts).toHaveLength(200);
  expect(closed(await repaired(fileOf(withoutPage(bytes, 2)))).rows).toEqual(rows);
});

test('the pages of a sound file give its rows, and no others', async () => {
  const document = Document.open(fileOf(plain.bytes));
  document.sql.connection.exec(`
    INSERT INTO lost VALUES ('r', 'revision', 'n', 's', NULL); INSERT INTO sync VALUES ('/f', 'a', '', '[]', NULL)`);
  const { bytes, rows } = closed(document);
  expect(rowsOf(await carved(fileOf(bytes)))).toEqual(rows);
});

test('no further table can be taken for one whose rows are looked for', () => {
  const sql = blankDatabase();
  const tables = sql.rows(
    "SELECT name, ncol, wr FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
  );
  const columnsOf = ({ name, wr }) =>
    sql.rows(
      `SELECT type, "notnull" OR pk AS needed FROM pragma_table_info(?) ORDER BY ${wr ? 'pk = 0, pk, ' : ''}cid`,
      name,
    );
  const fit = (a, b) => a.type === b.type || a.type === 'ANY' || b.type === 'ANY' || !(a.needed || b.needed);
  const areAlike = (a, b) =>
    a.wr === b.wr && a.ncol === b.ncol && columnsOf(a).every((its, at) => fit(its, columnsOf(b)[at]));
  const alike = tables.filter((a) => CARVED_TABLES.includes(a.name) && tables.some((b) => a !== b && areAlike(a, b)));
  expect(alike.map(({ name }) => name).sort()).toEqual(['erasure', 'lost', 'preference', 'sync']);
});

test.each([
  ['a zeroed header', ({ bytes }) => zeroed(bytes, 0, 100)],
  ['a zeroed first page', ({ bytes }) => withoutPage(bytes, 1)],
  ['a zeroed schema page', ({ bytes, pagesOf }) => withoutPage(bytes, pagesOf('sqlite_schema', 'leaf')[0])],
  ['a header that counts too few pages', ({ bytes }) => Buffer.from(bytes).fill(Buffer.of(0, 0, 0, 90), 28, 32)],
  ['the row of an attachment gone', ({ bytes, pagesOf }) => withoutPage(bytes, pagesOf('blob', 'leaf')[0])],
])('no record is lost to %s, and the damaged file is kept', async (_, damage) => {
  const bytes = damage(plain);
  const document = await repaired(fileOf(bytes));
  expect(blobContent(document, noteAt(document, 'Files').attachments[0].blob).equals(PICTURE)).toBe(true);
  expect(closed(document)).toMatchObject({ rows: plain.rows, outline: plain.outline });
  const [, kept, ...more] = readdirSync(dirname(document.path));
  expect([readFileSync(join(dirname(document.path), kept)).equals(bytes), more]).toEqual([true, []]);
});

test('a file cut at any byte gives every text that is still in it', async () => {
  const { below } = seeded(1);
  for (let round = 0; round < 20; round++) {
    const bytes = plain.bytes.subarray(0, below(plain.bytes.length));
    const found = textsOf(await carved(fileOf(bytes))).join('');
    const pieces = plain.texts
      .filter((text) => !text.includes('\n'))
      .concat(
        LONG.split('\n')
          .slice(0, -1)
          .map((line) => `${line}\n`),
      );
    expect(pieces.filter((piece) => !found.includes(piece) && bytes.includes(piece))).toEqual([]);
  }
});

test('a cut file is repaired, and the cut is told', async () => {
  const path = fileOf(plain.bytes.subarray(0, -2 * PAGE - 7));
  const { document, losses, problems } = await repairFile(refusalOf(path), null, Document.open, new Progress());
  expect([problems, losses.at(-1), noteAt(document, 'Long').body]).toEqual([
    [],
    expect.stringContaining('cut off'),
    LONG,
  ]);
  document.close();
});

describe('a long text', () => {
  const pageWith = (words) => Math.floor(plain.bytes.indexOf(words) / PAGE) + 1;
  const partsIn = (sql) =>
    sql
      .rows(
        "SELECT checksum, content FROM body WHERE instr(content, 'quokka') AND typeof(content) = 'text' ORDER BY rowid",
      )
      .map(({ checksum, content }) => ({ content, isWhole: crc32(content) === checksum }));

  test('whose chain breaks keeps its start, which fails the checksum, and its end becomes another', async () => {
    const [start, end] = partsIn(await carved(fileOf(withoutPage(plain.bytes, pageWith('1200 of the quokka')))));
    expect([start.isWhole, LONG.startsWith(start.content.slice(0, -1))]).toEqual([false, true]);
    expect([end.isWhole, LONG.endsWith(end.content)]).toEqual([true, true]);
    expect(Buffer.byteLength(LONG) - Buffer.byteLength(start.content + end.content)).toBeLessThanOrEqual(PAGE);
  });

  test('whose leaf is gone loses only what was in that', async () => {
    const [{ content, isWhole }] = partsIn(
      await carved(fileOf(withoutPage(plain.bytes, pageWith('а 0 of the quokka')))),
    );
    expect([isWhole, LONG.endsWith(content), LONG.length - content.length < PAGE]).toEqual([true, true, true]);
  });

  test('does not take a last page of zeros for its end', async () => {
    const document = await repaired(fileOf(withoutPage(withoutPage(plain.bytes, 3), pageWith('2499 of the quokka'))));
    expect(LONG.startsWith(noteAt(document, 'Long').body.slice(0, -1))).toBe(true);
    document.close();
  });
});

test('the committed part of the WAL counts, and is kept', async () => {
  const document = Document.open(fileOf(plain.bytes));
  addNote(document, { parent: ROOT }, { title: 'Committed', body: 'Yes' });
  addNote(document, { parent: ROOT }, { title: 'Torn', body: 'No' });
  const wal = readFileSync(`${document.path}-wal`).subarray(0, -1);
  document.close();
  const path = fileOf(withoutPage(plain.bytes, 1), { 'a.notex-wal': wal });
  const outcome = await repairFile(refusalOf(path), null, Document.open, new Progress());
  expect(closed(outcome.document).outline).toBe(`${plain.outline}, Committed`);
  expect(readFileSync(`${outcome.kept}-wal`).equals(wal)).toBe(true);
});

test.each([
  ['its header', 0],
  ['no header', 100],
])('deleted text that another program has left in a file with %s does not come back', async (_, length) => {
  const document = Document.open(fileOf(plain.bytes));
  document.sql.connection.exec(`
    PRAGMA secure_delete = OFF; PRAGMA foreign_keys = OFF; DELETE FROM body WHERE content NOT LIKE 'Text 7.%'`);
  const { bytes, texts } = closed(document);
  expect([bytes.includes('Text 30.'), bytes.includes('quokka')]).toEqual([true, true]);
  expect(textsOf(await carved(fileOf(zeroed(bytes, 0, length))))).toEqual(texts);
});

test('an old page does not bring back what was erased since', async () => {
  const document = Document.open(fileOf(plain.bytes));
  document.sql.run(
    "INSERT INTO erasure SELECT id, 'revision' FROM revision WHERE body IN (SELECT id FROM body WHERE typeof(content) = 'blob')",
  );
  const found = textsOf(await carved(fileOf(closed(document).bytes)));
  expect(found.toSorted()).toEqual(plain.texts.filter((text) => text !== LONG.toUpperCase()).sort());
});

test('a file that once was encrypted has shorter pages, which show without a header', async () => {
  const { bytes, rows } = await sample('secret', null);
  expect(rowsOf(await carved(fileOf(withoutPage(bytes, 1))))).toEqual(rows);
});

test.each([100, 18])('a file of format 1 is repaired with %i bytes of its header zeroed', async (length) => {
  const bytes = readFileSync(new URL('../fixtures/format-1/plain.notex', import.meta.url));
  const before = closed(Document.open(fileOf(bytes)));
  const document = await repaired(fileOf(zeroed(bytes, 0, length)));
  expect(closed(document)).toMatchObject({ texts: before.texts, outline: before.outline });
});

describe('an encrypted file', () => {
  let secret;
  beforeAll(async () => (secret = await sample('sécret')));

  test.each([
    ['a zeroed root', (bytes) => withoutPage(bytes, 2)],
    ['a changed first page', (bytes) => zeroed(bytes, 500, 510)],
    ['a cut in a page', (bytes) => bytes.subarray(0, -100)],
  ])('is repaired after %s, and stays encrypted', async (_, damage) => {
    const document = await repaired(fileOf(damage(secret.bytes)), 'sécret'.normalize('NFD'));
    expect(closed(document).texts.toSorted()).toEqual(secret.texts.toSorted());
    expect(tracesIn(dirname(document.path), ['quokka', 'Text 1', 'SQLite format'])).toEqual([]);
  });

  test('has its salt in the WAL too', async () => {
    const document = Document.open(fileOf(secret.bytes), 'sécret');
    addNote(document, { parent: ROOT }, { title: 'Later', body: noise(20_000).toString('hex') });
    const path = fileOf(withoutPage(secret.bytes, 1), { 'a.notex-wal': readFileSync(`${document.path}-wal`) });
    expect(rowsOf(await carved(path, 'sécret'))).toEqual(closed(document).rows);
  });

  test.each([
    ['no password', null, 16, 'needs its password'],
    ['a wrong password', 'wrong', 16, 'Wrong password'],
    ['its salt gone', 'sécret', 0, 'first 16 bytes are lost'],
  ])('with %s is left as it is', async (_, password, from, message) => {
    const path = fileOf(zeroed(secret.bytes, from, 100));
    await expect(repairFile(refusalOf(path), password, Document.open, new Progress())).rejects.toThrow(message);
    expect(readdirSync(dirname(path))).toEqual(['a.notex']);
  });
});

test.each([
  ['nothing', () => '', 'No notes were found'],
  ['text', () => LONG, 'No notes were found'],
  ['only a schema', () => plain.bytes.subarray(0, PAGE), 'No notes were found'],
  ['a cancelled repair', () => withoutPage(plain.bytes, 1), Cancelled],
  ['no right to write', () => withoutPage(plain.bytes, 1), 'read-only'],
])('a file with %s is left as it is', async (_, content, failure) => {
  const path = fileOf(content());
  const progress = new Progress();
  if (failure === Cancelled) progress.cancel();
  if (failure === 'read-only') chmodSync(path, 0o400);
  await expect(repairFile(refusalOf(path), null, Document.open, progress)).rejects.toThrow(failure);
  expect([readdirSync(dirname(path)), readFileSync(path).equals(Buffer.from(content()))]).toEqual([['a.notex'], true]);
});

test('garbage in any page stops nothing, and costs no text on another', async () => {
  const { below, oneOf } = seeded(2);
  const pages = plain.bytes.length / PAGE;
  const bodyPages = ['leaf', 'overflow'].flatMap((type) => plain.pagesOf('body', type));
  const path = fileOf('');
  for (let round = 0; round < 30; round++) {
    const bytes = Buffer.from(plain.bytes);
    const spoilt = Array.from({ length: 30 }, () => 1 + below(pages)).filter(
      (page) => round % 2 || !bodyPages.includes(page),
    );
    for (const start of spoilt.map((page) => (page - 1) * PAGE)) {
      oneOf([
        () => bytes.writeUInt32BE(below(pages), start),
        () => [0, 1, 2, 3].forEach(() => (bytes[start + below(24)] = below(256))),
        () => Array.from({ length: 40 }, () => (bytes[start + below(PAGE)] = below(256))),
        () => bytes.fill(oneOf([0, 2, 10, 13, 255]), start + below(9), start + PAGE),
        () => plain.bytes.copy(bytes, start, ...((from) => [from, from + PAGE])(below(pages * PAGE))),
      ])();
    }
    writeFileSync(path, bytes);
    const sql = await carved(path);
    const ids = sql.values('SELECT id FROM body');
    if (round % 2 === 0) expect(plain.rows[0].filter(({ id }) => !ids.includes(id))).toEqual([]);
    sql.connection.close();
  }
});
