import fc from 'fast-check';
import { setSort } from '../../src/api/lists.js';
import { Ticks } from '../../src/forms/lists/marks.js';
import { TreeForm } from '../../src/forms/lists/tree.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { isListed, isLive } from '../../src/store/derived/graph.js';
import { appendLink } from '../../src/store/document/links.js';
import { createNote } from '../../src/store/edits/notes.js';
import { readWholeList } from '../../src/store/queries/lists.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { documentWith } from '../support/documents.js';

const context = { slot: { host: { say: () => undefined } }, ticks: new Ticks() };
const pick = (items, number) => items[number % items.length];
const pathOf = (row) => [...row.branch.path, row.note.id].join('/');

const any = fc.nat(99);
const step = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(fc.constant('open'), any) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('move'), fc.integer({ min: -9, max: 9 })) },
  fc.tuple(fc.constant('close'), any),
  fc.tuple(fc.constant('link'), any, any),
  fc.tuple(fc.constant('unlink'), any),
  fc.tuple(fc.constant('reverse'), any),
);

/** Any link but one from a note to itself, so notes get shared and loops form. */
function link(document, ids, parentNumber, childNumber) {
  const [parent, child] = [pick(ids, parentNumber), pick(ids, childNumber)];
  const { sql } = document;
  if (child === ROOT || child === parent || isListed(sql, parent, child)) return;
  if (isLive(sql, parent) && isLive(sql, child)) document.transact(null, (tx) => appendLink(tx, parent, child));
}

/** The paths of all rows, by plain recursion. */
function listing(document, open, path = ROOT) {
  return readWholeList(document, path.split('/').at(-1)).flatMap(({ id }) => {
    const own = `${path}/${id}`;
    return [own, ...(open.has(own) ? listing(document, open, own) : [])];
  });
}

/** The paths of all rows, read `count` at a time from one end. */
function walk(tree, direction, count) {
  const rows = [];
  for (let more = true; more && rows.length < 1000;) {
    const next = tree.beyond(rows.at(-1) ?? null, direction, count);
    expect(next.length).toBeLessThanOrEqual(count);
    rows.push(...next);
    more = next.length === count;
  }
  return rows.map(pathOf);
}

async function agreesWithListing(parents, links, height, count, steps) {
  const document = await documentWith();
  const ids = [ROOT];
  document.transact(null, (tx) => {
    for (const number of parents) ids.push(createNote(tx, { parent: pick(ids, number) }, { title: 'Note' }).note);
  });
  for (const [parent, child] of links) link(document, ids, parent, child);
  const tree = new TreeForm(context, document);
  document.changes.listen(() => tree.reload());
  tree.list.resize(height);
  tree.reload();
  const open = new Set();
  let rows = listing(document, open);
  const goTo = (path) => tree.goTo({ document, path: path.split('/') });
  const isWhole = (path) => path.split('/').every((id, at, all) => at === 0 || isListed(document.sql, all[at - 1], id));

  const actions = {
    open(number) {
      const path = pick(rows, number);
      goTo(path);
      tree.forward();
      const isLoop = new Set(path.split('/')).size < path.split('/').length;
      if (!isLoop) open.add(path);
    },
    close(number) {
      const path = pick(rows, number);
      goTo(path);
      tree.back();
      open.delete(path);
    },
    move(distance) {
      const at = rows.indexOf(pathOf(tree.current)) + distance;
      tree.list.moveBy(distance);
      expect(pathOf(tree.current)).toBe(rows[Math.max(0, Math.min(at, rows.length - 1))]);
    },
    link: (parent, child) => link(document, ids, parent, child),
    async unlink(number) {
      const [parent, id] = pick(rows, number).split('/').slice(-2);
      await removeNotes(document, [{ parent, id }], 'here', new Progress());
      for (const path of open) if (!isWhole(path)) open.delete(path);
    },
    reverse: (number) => setSort(document, pick(ids, number), { by: 'manual', descending: true }, new Progress()),
  };
  for (const [name, ...values] of steps) {
    await actions[name](...values);
    rows = listing(document, open);
    expect(walk(tree, 1, count)).toEqual(rows);
    expect(walk(tree, -1, count).reverse()).toEqual(rows);
    if (rows.length === 0) break;
    const top = rows.indexOf(pathOf(tree.current)) - tree.list.line;
    expect(tree.list.rows.map(pathOf)).toEqual(rows.slice(top, top + height));
    const siblings = readWholeList(document, tree.current.parent).map(({ id }) => id);
    expect(tree.footer).toBe(`${siblings.indexOf(tree.current.note.id) + 1}/${siblings.length}`);
  }
  document.close();
}

test('the rows of a tree with shared notes and loops are those of a recursive listing, in both directions', async () => {
  const some = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });
  const small = fc.integer({ min: 1, max: 8 });
  const graph = [some(any, 2, 10), some(fc.tuple(any, any), 0, 15)];
  const property = fc.asyncProperty(...graph, small, small, some(step, 10, 40), agreesWithListing);
  await fc.assert(property, { seed: 1, numRuns: 50 });
});
