import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { childrenOf } from '../../src/store/derived/graph.js';
import { readTree } from '../../src/store/queries/lists.js';
import { moveNotes } from '../../src/store/tree/arrange.js';
import { copyNotes, transferNotes } from '../../src/store/tree/copy.js';
import { shiftNotes } from '../../src/store/tree/order.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { countTrash, readTrash, restoreNotes } from '../../src/store/tree/trash.js';
import { undoOrRedo } from '../../src/store/tree/undo.js';
import { countRows, documentWith, doubleParents, idOf, placementAt, problemsOf } from '../support/documents.js';

const MOST_STATEMENTS_PER_NOTE = 100;

const numbered = (count) => Array.from({ length: count }, (_, index) => `N${index}`);
const chain = (length, last = '') => numbered(length).join('(') + last + ')'.repeat(length - 1);
const sizeOf = (document, top = ROOT) => [...readTree(document, top)].length;

/** Gives a runner that fails any work whose number of statements is out of proportion to `size`. */
function linearIn(size, ...documents) {
  let left = Infinity;
  for (const { sql } of documents) {
    const prepared = sql.prepared.bind(sql);
    sql.prepared = (text) => {
      if (--left === 0) throw new Error('Too many statements');
      return prepared(text);
    };
  }
  return async (work) => {
    left = size * MOST_STATEMENTS_PER_NOTE;
    const result = await work(new Progress());
    left = Infinity;
    return result;
  };
}

test.each([
  ['a chain 10,000 deep', chain(9999), 10_000],
  ['a loop', chain(300, '(Top)'), 301],
  ['twenty levels of double parents', doubleParents(20), 41],
])('%s is copied, moved, deleted, restored and undone in linear time', async (_, outline, size) => {
  const [document, other] = [await documentWith(`Top(${outline}), Shelf`), await documentWith()];
  const run = linearIn(size, document, other);
  const [top, shelf] = [placementAt(document, 'Top'), idOf(document, 'Shelf')];
  const links = countRows(document, 'entry');
  const undo = () => run((progress) => undoOrRedo(document, 'undo', progress));

  const copied = await run((progress) => copyNotes(document, [top], 'trees', document, { list: shelf }, progress));
  expect([copied.done, sizeOf(document, shelf), countRows(document, 'entry')]).toEqual([size, size, 2 * links - 1]);
  await undo();

  await run((progress) => moveNotes(document, [top], { list: shelf }, progress));
  expect(sizeOf(document, shelf)).toBe(size);
  await undo();

  await run((progress) => transferNotes(document, [top], other, { list: ROOT }, progress));
  expect([sizeOf(document), countTrash(document), sizeOf(other)]).toEqual([1, size, size]);
  const deepestFirst = readTrash(document).map(({ id }) => id);
  const restoration = await run((progress) => restoreNotes(document, deepestFirst, progress));
  expect(restoration).toEqual({ restored: size, inInbox: 0 });

  await run((progress) => removeNotes(document, [top], 'everywhere', progress));
  expect(countTrash(document)).toBe(size);
  await undo();
  expect([sizeOf(document), countTrash(document), countRows(document, 'entry')]).toEqual([size + 1, 0, links]);
  expect(await problemsOf(document)).toEqual([]);
});

describe('with every note of a long chain chosen', () => {
  const LENGTH = 1000;
  async function chosenChain() {
    const document = await documentWith(chain(LENGTH));
    const ids = [...readTree(document, ROOT)].map(({ row }) => row.id);
    const placements = ids.map((id, index) => ({ parent: ids[index - 1] ?? ROOT, id }));
    return { document, ids, placements, run: linearIn(LENGTH, document) };
  }

  test('a move to its bottom is refused in linear time', async () => {
    const { document, ids, placements, run } = await chosenChain();
    const moving = run((progress) => moveNotes(document, placements, { list: ids.at(-1) }, progress));
    await expect(moving).rejects.toThrow('"N0" cannot be moved into its own branch.');
  });

  test('it is copied once, and flattened and undone, in linear time', async () => {
    const { document, placements, run } = await chosenChain();
    const upwards = placements.toReversed();
    await run((progress) => copyNotes(document, upwards, 'branches', document, { list: ROOT }, progress));
    expect([childrenOf(document.sql, ROOT).length, sizeOf(document)]).toEqual([2, 2 * LENGTH]);
    await run((progress) => moveNotes(document, upwards, { list: ROOT }, progress));
    expect(childrenOf(document.sql, ROOT)).toHaveLength(LENGTH + 1);
    await run((progress) => undoOrRedo(document, 'undo', progress));
    expect(childrenOf(document.sql, ROOT)).toHaveLength(2);
  });

  test('restoring all but its top puts one note in Inbox', async () => {
    const { document, ids, placements, run } = await chosenChain();
    await run((progress) => removeNotes(document, placements, 'here', progress));
    const restoration = await run((progress) => restoreNotes(document, ids.slice(1).reverse(), progress));
    expect(restoration).toEqual({ restored: LENGTH - 1, inInbox: 1 });
  });
});

test.each([1, -1])('shifting a long run by %i keeps its positions short', async (direction) => {
  const document = await documentWith(`First, ${numbered(1000).join()}, Last`);
  const run = childrenOf(document.sql, ROOT).slice(1, -1);
  const placements = run.map((id) => ({ parent: ROOT, id }));
  expect(await shiftNotes(document, placements, direction, new Progress())).toBe(1000);
  expect(childrenOf(document.sql, ROOT).slice(1 + direction, 1001 + direction)).toEqual(run);
  expect(document.sql.value('SELECT max(length(position)) FROM link')).toBeLessThan(8);
});
