import { readNumber } from '../../src/model/note/numbers.js';
import { Progress } from '../../src/model/progress.js';
import { setSort } from '../../src/store/document/preferences.js';
import { addNote, editNote } from '../../src/store/edits/notes.js';
import { checkDocument } from '../../src/store/maintenance/check.js';
import { findRow } from '../../src/store/queries/lists.js';
import { linkNotes } from '../../src/store/tree/arrange.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { undoOrRedo } from '../../src/store/tree/undo.js';
import { documentWith, idOf, noteAt, outlineOf } from '../support/documents.js';
import { makeHome, notex, notexJson } from '../support/program.js';

async function totalled(outline, functions) {
  const document = await documentWith(outline);
  for (const [title, kind] of Object.entries(functions)) editNote(document, idOf(document, title), { function: kind });
  const totals = () => Object.keys(functions).map((title) => findRow(document, idOf(document, title)).total);
  return { document, totals, id: (title) => idOf(document, title) };
}

test.each([
  ['12', '12'],
  ['-0,50', '-0.5'],
  ['1,250', '1.25'],
  ['1 250,5', '1250.5'],
  ['1,250.5', '1250.5'],
  ['1.250.000', '1250000'],
  ['-0', '0'],
  ['1.2.3', null],
  ['2026-01-01', null],
  ['1e3', null],
  ['', null],
])('"%s" is %s', (typed, number) => expect(readNumber(typed)).toBe(number));

test('each function is exact, and passes over children without a number', async () => {
  const kinds = { S: 'sum', A: 'average', L: 'minimum', H: 'maximum', C: 'count' };
  const { totals } = await totalled(
    Object.keys(kinds)
      .map((title) => `${title}(0.1, 0.2, words)`)
      .join(),
    kinds,
  );
  expect(totals()).toEqual(['0.3', '0.15', '0.1', '0.2', '3']);
});

test('totals nest, and follow edits, additions, deletions and undo', async () => {
  const { document, totals, id } = await totalled('Year(May(10), June(5), 1)', {
    Year: 'sum',
    May: 'sum',
    June: 'sum',
  });
  expect(totals()).toEqual(['16', '10', '5']);
  addNote(document, { parent: id('June') }, { title: '20,5' });
  expect(totals()).toEqual(['36.5', '10', '25.5']);
  setSort(document, id('Year'), { by: 'number', descending: true });
  expect(outlineOf(document)).toBe('Year(June(5, 20,5), May(10), 1)');
  await removeNotes(document, [{ parent: id('May'), id: id('/Year/May/10') }], 'here', new Progress());
  expect(totals()).toEqual(['26.5', '0', '25.5']);
  await undoOrRedo(document, 'undo', new Progress());
  editNote(document, id('/Year/June/5'), { title: 'five' });
  expect([noteAt(document, 'five').number, ...totals()]).toEqual([null, '31.5', '10', '20.5']);
  expect((await checkDocument(document, new Progress())).problems).toEqual([]);
});

test('a total that depends on itself says so, until the loop is broken', async () => {
  const { document, totals, id } = await totalled('Top(A(B(2)))', { Top: 'sum', A: 'sum', B: 'sum' });
  await linkNotes(document, [id('A')], id('B'), new Progress());
  expect(totals()).toEqual(['loop', 'loop', 'loop']);
  expect((await checkDocument(document, new Progress())).problems).toEqual([]);
  await undoOrRedo(document, 'undo', new Progress());
  expect(totals()).toEqual(['2', '2', '2']);
});

test('the command line sets numbers and functions, and refuses what is neither', () => {
  const home = makeHome();
  notexJson(home, ['add', 'Costs', '--function', 'SUM']);
  notexJson(home, ['add', 'Hall', '--parent', 'Costs', '--number', '900,5']);
  expect(notexJson(home, ['show', 'Costs'])).toMatchObject({ function: 'sum', total: '900.5' });
  expect(notex(home, ['edit', 'Hall', '--number', 'lots'])).toMatchObject({ status: 2 });
  expect(notexJson(home, ['edit', 'Hall', '--number', '']).number).toBeNull();
});
