import fc from 'fast-check';
import { createNote } from '../../src/store/edits/notes.js';
import { documentWith } from '../support/documents.js';
import { hitsOf } from '../support/search.js';
import { note, query } from './generate.js';
import { containing, dated, expectAsScanned, not, readNotes, startingWith, tagged } from './plain-scan.js';

// More than are ranked, sorted or read at once.
const COUNT = 5400;

/** Search goes by ranges of up to 20,000 keys. With these between its thirds, ranges of each length end among the notes. */
const ERASED = [8200, 7300, 0];

/** Rows such as erased notes leave, which are far quicker to make so. */
function addErasedRows({ sql }, count) {
  const columns = sql.values("SELECT name FROM pragma_table_info('note') WHERE name NOT IN ('key', 'id', 'live')");
  sql.run(`
    WITH RECURSIVE counter (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM counter WHERE n < ${count})
    INSERT INTO note (id, live, ${columns})
    SELECT 'erased ${count} ' || n, 0, ${columns} FROM counter, note WHERE id = 'root' AND n > 0`);
}

let document;
let notes;

beforeAll(async () => {
  const varied = fc.sample(note, { seed: 5, numRuns: 500, unbiased: true });
  const fields = Array.from({ length: COUNT }, (_, number) => {
    const { title, body, ...others } = varied[number % varied.length];
    const common = `${number % 3 === 0 ? 'every third' : 'third of every'} w${number}x ${number % 900 === 0 ? 'rare' : ''}`;
    return { ...others, title: `Note ${title}`, body: `${body} ${common}` };
  });
  document = await documentWith();
  for (const count of ERASED) {
    const third = fields.splice(0, COUNT / 3);
    document.transact(null, (tx) => third.forEach((one) => createNote(tx, { parent: 'root' }, one)));
    addErasedRows(document, count);
  }
  notes = readNotes(document);
});

test.each([
  ['no condition', [], COUNT],
  ['every title', [containing('note')], COUNT],
  ['every title, but for a word', [containing('note'), not(containing('rare'))], COUNT - 6],
  ['a word in every text', [containing('every')], COUNT],
  ['a part of it', [containing('ver')], COUNT],
  ['a part of thousands of words', [containing('w', 'text')], COUNT],
  ['a part of many words, in few notes', [containing('rare'), containing('0x')], 6],
  ['two words', [containing('third'), containing('every')], COUNT],
  ['a common phrase', [containing('every third')], COUNT / 3],
  ['a phrase with open ends', [containing('ird of ev')], (COUNT / 3) * 2],
  ['a phrase that ends in any of thousands of words', [containing('of every w')], (COUNT / 3) * 2],
  ['a phrase that starts in any of them', [containing('x rare')], 6],
  ['without a phrase', [not(containing('every third'))], (COUNT / 3) * 2],
  ['the oldest note', [containing('w0x')], 1],
  ['the newest note', [containing(`w${COUNT - 1}x`)], 1],
  ['the start of each title', [startingWith('no', 'title')], COUNT],
  ['filters', [dated('2026-01-01', '2026-12-31'), not(tagged(['none']))], COUNT],
])('each hit comes once: %s', (_name, conditions, count) => {
  expect(expectAsScanned(document, notes, conditions)).toBe(count);
});

test('random queries find what a plain scan finds', () => {
  for (const make of fc.sample(query, { seed: 5, numRuns: 50, unbiased: true })) {
    expectAsScanned(document, notes, make(notes));
  }
});

test('hits from all stages are sorted as one list', () => {
  const sort = { by: 'date', descending: true };
  expectAsScanned(document, notes, [containing('e')], sort);
  const dates = hitsOf([document], 'e', sort).map((hit) => hit.note.date);
  expect(dates).toEqual(dates.toSorted().reverse());
});
