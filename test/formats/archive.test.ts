import AdmZip from 'adm-zip';
import { createHash } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import ZipStream from 'zip-stream';
import { readArchive } from '../../src/formats/archive.js';
import { makeHome, notexJson } from '../support/program.js';

const MIB = 2 ** 20;
const [FLAGS, CHECKSUM, SIZE] = [8, 16, 24];

function saved(bytes) {
  const path = join(makeHome(), 'a.zip');
  writeFileSync(path, bytes);
  return path;
}

/** A zip whose directory has `value` in one field of its last file. */
function zipOf(files, field?, value?) {
  const zip = new AdmZip(undefined, { noSort: true });
  for (const [name, text] of Object.entries(files)) zip.addFile(name, Buffer.from(text));
  const bytes = zip.toBuffer();
  if (field !== undefined) bytes.writeUInt32LE(value, bytes.lastIndexOf('PK\x01\x02') + field);
  return saved(bytes);
}

const contentsOf = (path) => Array.from(readArchive(path), ([name, entry]) => `${name} ${entry.read()}`);

test('files are listed in order, without folders', () => {
  expect(contentsOf(zipOf({ 'я.txt': 'one', 'a/': '', 'a/b': 'two', c: '' }))).toEqual(['я.txt one', 'a/b two', 'c ']);
});

test('zip64 is read, with a comment and a long directory', async () => {
  const zip = new ZipStream({ forceZip64: true, comment: 'A comment', store: true });
  const bytes = buffer(zip);
  const names = Array.from({ length: 300 }, (_, index) => String(index).padEnd(1000, 'n'));
  for (const name of names) await new Promise((resolve) => zip.entry(name.slice(0, 3), { name }, resolve));
  zip.finalize();
  expect(contentsOf(saved(await bytes))).toEqual(names.map((name) => `${name} ${name.slice(0, 3)}`));
});

test('a size and a place are taken from the zip64 field', () => {
  const zip = new AdmZip();
  const field = Buffer.from('9999' + '0000' + '0100' + '1000' + '0300000000000000' + '0000000000000000', 'hex');
  zip.addFile('a'.padEnd(1 + field.length), Buffer.from('one'));
  const bytes = zip.toBuffer();
  const record = bytes.subarray(bytes.lastIndexOf('PK\x01\x02'));
  // The blanks of the name make room for the field.
  record.writeUInt16LE(1, 28);
  record.writeUInt16LE(field.length, 30);
  record.fill(0xff, SIZE, SIZE + 4).fill(0xff, 42, 46);
  field.copy(record, 47);
  expect(contentsOf(saved(bytes))).toEqual(['a one']);
});

test('an entry past the limit is not read into memory, and the others are', () => {
  const entries = readArchive(zipOf({ small: 'a', big: 'b' }, SIZE, 128 * MIB + 1));
  expect(() => entries.get('big').read()).toThrow('big is larger than 128 MiB');
  expect(entries.get('small').read().toString()).toBe('a');
});

test('an attachment past that limit is imported whole', () => {
  const film = Buffer.alloc(129 * MIB + 1, 'frame');
  const home = makeHome();
  notexJson(home, ['import', zipOf({ 'Trip.md': '[film](film.bin)', 'film.bin': film })]);
  expect(notexJson(home, ['attach', 'ls', '/Trip'])).toMatchObject([{ name: 'film.bin', size: film.length }]);
});

test.each([4 * MIB + 1, 5 * MIB])('%d bytes come in pieces as they were', (size) => {
  const content = createHash('shake128', { outputLength: size }).digest().fill('text', MIB);
  const pieces = [...readArchive(zipOf({ content })).get('content').pieces()];
  expect(pieces.length).toBeGreaterThan(1);
  expect(Buffer.concat(pieces).equals(content)).toBe(true);
});

test.each([
  ['larger than it says', 100_000, SIZE, 10],
  ['large, and larger than it says', 6 * MIB, SIZE, 5 * MIB],
  ['smaller than it says', 10, SIZE, 11],
  ['at odds with its checksum', 10, CHECKSUM, 1],
])('an entry that is %s is damaged', (_, size, field, value) => {
  const entries = readArchive(zipOf({ liar: 'a'.repeat(size) }, field, value));
  expect(() => entries.get('liar').read()).toThrow('liar is damaged');
});

test('an entry with a password says so', () => {
  expect(() => contentsOf(zipOf({ secret: 'a' }, FLAGS, 1))).toThrow('secret is protected by a password');
});

test.each(['', 'plain text', 'PK\x05\x06'.padEnd(22, '\x01')])('the file %j is refused', (text) => {
  expect(() => readArchive(saved(text))).toThrow('not a zip archive');
});

test('no descriptor stays open after a fault, or after reading only a part', () => {
  const [path, other] = [zipOf({ good: 'a', bad: 'b' }, CHECKSUM, 1), saved('text')];
  const before = readdirSync('/dev/fd').length;
  const [first] = readArchive(path).get('good').pieces();
  expect(first).toHaveLength(1);
  expect(() => contentsOf(path)).toThrow('bad is damaged');
  expect(() => readArchive(other)).toThrow('not a zip archive');
  expect(readdirSync('/dev/fd')).toHaveLength(before);
});
