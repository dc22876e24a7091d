import fc from 'fast-check';
import { Progress } from '../../src/model/progress.js';
import { addNote, editNote } from '../../src/store/edits/notes.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { emptyTrash, readTrash, restoreNotes } from '../../src/store/tree/trash.js';
import { nextStep, undoOrRedo } from '../../src/store/tree/undo.js';
import { attach, problemsOf } from '../support/documents.js';
import { documentOf, hitsOf } from '../support/search.js';
import { note, query, title } from './generate.js';
import { expectAsScanned, readNotes } from './plain-scan.js';

const travel = (way) => (document) => nextStep(document, way) && undoOrRedo(document, way, new Progress());

const CHANGES = {
  add: (document, _id, fields) => addNote(document, { parent: 'root' }, fields),
  edit: (document, id, fields) => editNote(document, id, fields),
  rename: (document, id, fields) => editNote(document, id, { title: fields.title }),
  clear: (document, id) => editNote(document, id, { body: '' }),
  attach: (document, id, fields) => attach(document, id, `${fields.title.replaceAll('\n', ' ')}.pdf`, 'content'),
  remove: (document, id) => removeNotes(document, [{ parent: 'root', id }], 'everywhere', new Progress()),
  restore: (document) => {
    const [last] = readTrash(document);
    return last && restoreNotes(document, [last.id], new Progress());
  },
  undo: travel('undo'),
  redo: travel('redo'),
  empty: (document) => emptyTrash(document, new Progress()),
};

test.each([1, 2, 3])('search finds what a plain scan finds, after each change (seed %d)', async (seed) => {
  const document = await documentOf(fc.sample(note, { seed, numRuns: 40 }));
  const step = fc.tuple(
    fc.constantFrom(...Object.keys(CHANGES), 'edit', 'remove', 'undo'),
    fc.nat(),
    note,
    fc.array(query, { minLength: 12, maxLength: 12 }),
  );
  let notes = readNotes(document);
  const counts = [];
  for (const [change, which, fields, queries] of fc.sample(step, { seed, numRuns: 50, unbiased: true })) {
    const changed = notes[which % notes.length];
    await CHANGES[change](document, changed.id, fields);
    notes = readNotes(document);
    // Some terms come from the note as it was, and some from all notes as they are.
    queries.forEach((make, index) =>
      counts.push(expectAsScanned(document, notes, make(index < 4 ? [changed] : notes))),
    );
  }
  expect(counts.filter((count) => count > 0).length).toBeGreaterThan(counts.length / 2);
  expect(await problemsOf(document)).toEqual([]);
});

describe('no query is an error', () => {
  const PIECES = [
    ...'"“”„«»-#:,=^~[]()*+|\\/%_\'{}$?. \n\0\ud800\u0301Я目😀',
    ...'title: text: file: tag: in: is: date: created: changed: number: .. 2026 -02 -31 1e999 0000'.split(' '),
    ...'AND OR NOT NEAR( body: task ka __proto__ constructor'.split(' '),
  ];
  let document;
  beforeAll(async () => (document = await documentOf(fc.sample(note, { seed: 4, numRuns: 20 }))));

  function expectDistinctHits(typed) {
    const hits = hitsOf([document], typed);
    expect(new Set(hits.map((hit) => hit.note.id)).size).toBe(hits.length);
    for (const hit of hits.slice(0, 2)) expect(hit.snippet().isWellFormed()).toBe(true);
  }

  test('of any signs', () => {
    const typed = fc.oneof(
      { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 12 }) },
      fc.string({ unit: 'binary' }),
      title,
    );
    fc.assert(fc.property(typed, expectDistinctHits), { seed: 4, numRuns: 2000 });
  });

  test.each([
    ['', 'a', 100_000],
    ['#', 'a', 100_000],
    ['"', 'ka ', 30_000],
    ['text:=', '目', 50_000],
    ['', '"', 100_000],
    ['title:[', '.', 100_000],
    ['number:', '1', 100_000],
    ['date:', '1-', 50_000],
    ['tag:', 'a,', 5000],
    ['in:', '/a', 2000],
    ['', 'a ', 1000],
    ['', '-q ', 1000],
    ['', 'a.e ', 1000],
  ])('%s and %j, %d times', (start, piece, count) => expectDistinctHits(start + piece.repeat(count)));
});
