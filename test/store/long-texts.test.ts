import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { matcherOf, parseQuery } from '../../src/model/query/query.js';
import { fold } from '../../src/model/text/fold.js';
import { isVocabularyWhole } from '../../src/store/derived/indexing.js';
import { addNote } from '../../src/store/edits/notes.js';
import { Search } from '../../src/store/search/hits.js';
import { importNotes } from '../../src/store/tree/import.js';
import { documentWith } from '../support/documents.js';
import { titlesFound } from '../support/search.js';

async function importBodies(document, bodies: string[], prefix = '') {
  const stream = bodies.map((body, index) => {
    const title = `${prefix}${index}`;
    return { kind: 'note', note: { source: title, parents: [], title, body } };
  });
  await importNotes(document, stream, ROOT, new Progress());
}

test('a text read in pieces matches as it does whole, wherever a piece ends', async () => {
  const endings = [
    'мои\u0306 дом',
    '#tag',
    '#tags',
    '#tag-x',
    '#tag- x',
    '𐐀#tag',
    '😀#tag',
    `one${' \n'.repeat(900)}two`,
    'one two x',
    'Über',
  ];
  // The first piece ends after 1,024 bytes, and each ending is moved across that place.
  const bodies = endings.flatMap((ending) =>
    [' ', '.'].flatMap((filler) => Array.from({ length: 26 }, (_, shift) => filler.repeat(1000 + shift) + ending)),
  );
  const document = await documentWith();
  await importBodies(document, bodies);
  for (const typed of [
    '"мой дом"',
    '"мои дом"',
    '#tag',
    '"one two"',
    'text:="one two"',
    'text:^one',
    'text:^two',
    '.uber',
    '-"one two"',
  ]) {
    const [condition] = parseQuery(typed);
    const passes = (body: string) => matcherOf(condition)(fold(body)) !== condition.isNegated;
    const expected = bodies.flatMap((body, index) => (passes(body) ? [String(index)] : []));
    expect([typed, titlesFound(document, typed).sort()]).toEqual([typed, expected.sort()]);
  }
});

test('a long note has a snippet of a hit at its end, and keeps its place among the hits', async () => {
  const document = await documentWith();
  const bodies = {
    before: 'crème, brûlée',
    long: `${'слово word '.repeat(30_000)}Crème, brûlée`,
    after: 'creme, brulee',
  };
  for (const [title, body] of Object.entries(bodies)) addNote(document, { parent: ROOT }, { title, body });
  const search = new Search([document], parseQuery('"reme, brul"'));
  search.advance(Infinity);
  expect(titlesFound(document, '"reme, brul"')).toEqual(['after', 'long', 'before']);
  expect(search.snippetOf(search.hitAt(1))).toMatch(/^….* word Crème, brûlée$/);
});

test('a large import keeps the earlier words findable by their parts, and adds its own', async () => {
  const document = await documentWith();
  await importBodies(document, ['Videokamera'], 'old');
  await importBodies(document, [
    ...Array.from({ length: 300 }, (_, index) => `serial${index}x`),
    `${'a'.repeat(90)}kamera`,
  ]);
  expect(titlesFound(document, 'kamera').sort()).toEqual(['300', 'old0']);
  expect(titlesFound(document, 'al299x')).toEqual(['299']);
  expect(await isVocabularyWhole(document.sql, new Progress())).toBe(true);
});

test('a word or a phrase in more notes than one step takes is found in them all', async () => {
  const document = await documentWith();
  await importBodies(
    document,
    Array.from({ length: 10_050 }, (_, index) => (index % 2 === 0 ? 'here everywhere' : 'everywhere here')),
  );
  const counts = ['rywhere', '"ere every"', '"here here every"'].map((typed) => {
    const search = new Search([document], parseQuery(typed));
    search.advance(Infinity);
    return search.count;
  });
  expect(counts).toEqual([10_050, 5025, 0]);
});
