import AdmZip from 'adm-zip';
import { readArchive } from '../../src/formats/archive.js';

/** A zip whose directory gives `size` as the size of its last file. */
function zipOf(files, size?) {
  const zip = new AdmZip(undefined, { noSort: true });
  for (const [name, text] of Object.entries(files)) zip.addFile(name, Buffer.from(text));
  const bytes = zip.toBuffer();
  if (size !== undefined) bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
  return bytes;
}

test('files are listed in order, without folders', () => {
  const entries = readArchive(zipOf({ 'я.txt': 'one', 'a/': '', 'a/b': 'two' }));
  expect(Array.from(entries, ([name, entry]) => `${name} ${entry.read()}`)).toEqual(['я.txt one', 'a/b two']);
});

test('an entry past the limit is refused, and the others are read', () => {
  const entries = readArchive(zipOf({ small: 'a', big: 'b' }, 128 * 2 ** 20 + 1));
  expect(() => entries.get('big').read()).toThrow('big is larger than 128 MiB');
  expect(entries.get('small').read().toString()).toBe('a');
});

test('an entry that is larger than it says is damaged', () => {
  const entries = readArchive(zipOf({ liar: 'a'.repeat(100_000) }, 10));
  expect(() => entries.get('liar').read()).toThrow('liar is damaged');
});

test('other files are refused', () => {
  expect(() => readArchive(Buffer.from('plain text'))).toThrow('not a zip archive');
});
