import { jest } from '@jest/globals';
import { ROOT } from '../../src/model/note/note.js';
import { SORT_FIELDS } from '../../src/model/note/sort.js';
import { positionsBefore, writeLink } from '../../src/store/document/links.js';
import { bookmarkOf, setBookmark, setSort } from '../../src/store/document/preferences.js';
import { editNote } from '../../src/store/edits/notes.js';
import { firstWithPrefix, indexInList, readList, readTree, readWholeList } from '../../src/store/queries/lists.js';
import { countRows, documentWith, idOf, openDocument, outlineOf, updateState } from '../support/documents.js';

const NOTES = {
  'part 10': { date: '2026-03-01', created: 5, number: '10', function: null },
  ёж: { date: '2026-01-01', created: 4, number: null, function: 'sum' },
  'Part 2': { date: '2026-03-01', created: 1, number: '9.5', function: null },
  яма: { date: '2025-12-31', created: 2, number: '-1', function: 'average' },
  Еда: { date: '2026-03-01', created: 2, number: null, function: null },
};
const RISING = {
  manual: 'part 10, ёж, Part 2, яма, Еда',
  title: 'Part 2, part 10, Еда, ёж, яма',
  date: 'яма, ёж, part 10, Part 2, Еда',
  created: 'Part 2, яма, Еда, ёж, part 10',
  number: 'ёж, Part 2, part 10, яма, Еда',
  function: 'яма, ёж, part 10, Part 2, Еда',
};
const titles = (rows) => rows.map(({ title }) => title);

describe.each(SORT_FIELDS.flatMap((by) => [false, true].map((descending) => ({ by, descending }))))(
  'sorted by $by, descending: $descending',
  (sort) => {
    const rising = RISING[sort.by].split(', ');
    const expected = sort.descending ? rising.toReversed() : rising;
    let document;

    beforeAll(async () => {
      document = await documentWith(RISING.manual);
      document.transact(null, (tx) => {
        for (const [title, fields] of Object.entries(NOTES)) updateState(tx, idOf(document, title), fields);
      });
      setSort(document, ROOT, sort);
    });

    test('a window can be read from either end and from any row, both ways', () => {
      expect(titles(readWholeList(document, ROOT))).toEqual(expected);
      expect(titles(readList(document, ROOT, null, -1, 2))).toEqual(expected.toReversed().slice(0, 2));
      for (const [index, title] of expected.entries()) {
        const id = idOf(document, title);
        expect(titles(readList(document, ROOT, id, 1, 2))).toEqual(expected.slice(index + 1, index + 3));
        expect(titles(readList(document, ROOT, id, -1, 2))).toEqual(expected.slice(0, index).reverse().slice(0, 2));
        expect(indexInList(document, ROOT, id)).toBe(index);
      }
      const firstPart = expected.find((title) => /^part/i.test(title));
      expect(firstWithPrefix(document, ROOT, 'part')).toBe(idOf(document, firstPart));
    });

    test.each([1, -1])('reading in direction %i seeks in an index and sorts nothing', (direction) => {
      const planFrom = (from) => {
        const rows = jest.spyOn(document.sql, 'rows');
        readList(document, ROOT, from, direction, 2);
        const [query, ...parameters] = rows.mock.lastCall;
        rows.mockRestore();
        const steps = document.sql.rows(`EXPLAIN QUERY PLAN ${query}`, ...parameters);
        return steps.map(({ detail }) => detail).join('\n');
      };
      const fromRow = planFrom(idOf(document, 'ёж'));
      expect(fromRow).toMatch(/INDEX entry_by_\w+ \(parent=\? AND \(.*\)[<>]\(/);
      expect(fromRow + planFrom(null)).not.toMatch(/TEMP B-TREE|SCAN/);
    });
  },
);

test('each list remembers its sort, and a renamed note moves in it', async () => {
  const document = await documentWith('Z(C, A, B), Y(C, A)');
  setSort(document, idOf(document, 'Z'), { by: 'title', descending: false });
  editNote(document, idOf(document, 'A'), { title: 'D' });
  expect(outlineOf(openDocument(document.path))).toBe('Z(B, C, D), Y(C, D)');
});

test('a bookmark is kept, and is no step to undo', async () => {
  const document = await documentWith('A');
  setBookmark(document, 3, [ROOT, idOf(document, 'A')]);
  const reopened = openDocument(document.path);
  expect([bookmarkOf(reopened, 3), bookmarkOf(reopened, 4)]).toEqual([[ROOT, idOf(document, 'A')], null]);
  expect(countRows(document, 'action')).toBe(0);
});

test('a tree lists each note once, through shared notes and loops', async () => {
  const document = await documentWith('A(B(C(A)), C), D(B)');
  expect(Array.from(readTree(document, ROOT), ({ row, depth }) => row.title + depth)).toEqual(['A0', 'B1', 'C2', 'D0']);
});

test('a note fits between two that share a position', async () => {
  const document = await documentWith('A, B, C');
  const [first, second] = [idOf(document, 'A'), idOf(document, 'B')].sort();
  const moved = idOf(document, 'C');
  document.transact(null, (tx) => {
    for (const id of [first, second]) writeLink(tx, ROOT, id, 'a0');
    for (const [id, key] of positionsBefore(tx.sql, ROOT, [moved], second)) writeLink(tx, ROOT, id, key);
  });
  expect(readWholeList(document, ROOT).map(({ id }) => id)).toEqual([first, moved, second]);
});
