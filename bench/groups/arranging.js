import assert from 'node:assert';
import {
  addNote,
  childrenOf,
  copyNotes,
  Document,
  linkNotes,
  moveNotes,
  Progress,
  removeNotes,
  ROOT,
  shiftNotes,
  undoOrRedo,
} from '../dist/product.cjs';
import { flatList } from '../support/shapes.js';
import { figure } from '../support/table.js';
import { inTurns, median, medians, timed } from '../support/timing.js';

const SINGLE = { sizes: [100_000, 1000], rounds: 51 };
const BULK = { sizes: [10_000, 1000], rounds: 3 };

/** A document with one long list, and an empty one beside it. */
function openList(context, size) {
  const document = Document.open(context.copy(flatList(size)));
  const [list] = childrenOf(document.sql, ROOT);
  const notes = childrenOf(document.sql, list).map((id) => ({ parent: list, id }));
  const shelf = addNote(document, { parent: ROOT }, { title: 'Shelf' }).note;
  // Each round works on another part of the list.
  const spread = (round) => notes[Math.floor(((round + 0.5) * size) / SINGLE.rounds)];
  return { document, list, notes, shelf, spread };
}

const newNote = ({ document, shelf }) => addNote(document, { parent: shelf }, { title: 'New' }).note;

/** Each prepares a round, and gives the work to time. */
const ONE_NOTE = {
  'Link a note into'(place) {
    const id = newNote(place);
    return (progress) => linkNotes(place.document, [id], place.list, progress);
  },
  'Move a note into the middle of'(place, round) {
    const placement = { parent: place.shelf, id: newNote(place) };
    const target = { list: place.list, beside: { id: place.spread(round).id, side: 1 } };
    return (progress) => moveNotes(place.document, [placement], target, progress);
  },
  'Shift a note one step in'({ document, spread }, round) {
    return (progress) => shiftNotes(document, [spread(round)], -1, progress);
  },
  'Move a note out of'({ document, spread, shelf }, round) {
    return (progress) => moveNotes(document, [spread(round)], { list: shelf }, progress);
  },
};

const ALL_NOTES = {
  move: ({ document, notes, shelf }, progress) => moveNotes(document, notes, { list: shelf }, progress),
  copy: ({ document, notes, shelf }, progress) =>
    copyNotes(document, notes, 'trees', document, { list: shelf }, progress),
  delete: ({ document, notes }, progress) => removeNotes(document, notes, 'here', progress),
};

/** The time that work takes, and the longest that it goes without a turn for keys and frames, its commit included. */
async function withPauses(work) {
  const turns = [performance.now()];
  await work(new Progress(() => turns.push(performance.now())));
  turns.push(performance.now());
  return { ms: turns.at(-1) - turns[0], pause: Math.max(...turns.slice(1).map((time, index) => time - turns[index])) };
}

async function oneNote(context) {
  const places = SINGLE.sizes.map((size) => openList(context, size));
  const [large, small] = SINGLE.sizes.map(figure);
  for (const [name, prepare] of Object.entries(ONE_NOTE)) {
    const measure = (place) => (round) => {
      const work = prepare(place, round);
      return timed(async () => assert(await work(new Progress()), `${name}: nothing was done`));
    };
    const [value, baseline] = await medians(SINGLE.rounds, places.map(measure));
    const row = { name: `${name} a list of ${large}`, value, unit: 'ms', budget: { times: 2 } };
    context.report({ ...row, baseline: { name: `a list of ${small}`, value: baseline } });
  }
  for (const { document } of places) document.close();
}

async function allNotes(context) {
  const [large, small] = BULK.sizes;
  for (const [name, work] of Object.entries(ALL_NOTES)) {
    const measure = (size) => async () => {
      const place = openList(context, size);
      const { document, list } = place;
      const done = await withPauses((progress) => work(place, progress));
      const undone = await withPauses((progress) => undoOrRedo(document, 'undo', progress));
      assert.equal(childrenOf(document.sql, list).length, size, `The ${name} was not undone`);
      document.close();
      return [done, undone];
    };
    const samples = await inTurns(BULK.rounds, BULK.sizes.map(measure));
    for (const [stage, what] of [`Bulk ${name}`, `Undo of bulk ${name}`].entries()) {
      const figuresOf = (key) => samples.map((rounds) => median(rounds.map((round) => round[stage][key])));
      const [[ms, smallMs], [pause, smallPause]] = ['ms', 'pause'].map(figuresOf);
      context.report({
        name: `${what}, per note of ${figure(large)}`,
        value: (1000 * ms) / large,
        unit: 'µs',
        baseline: { name: `per note of ${figure(small)}`, value: (1000 * smallMs) / small },
        budget: { times: 2 },
      });
      const baseline = { name: `${figure(small)} notes`, value: smallPause };
      context.report({ name: `${what}, longest pause, ${figure(large)} notes`, value: pause, unit: 'ms', baseline });
    }
  }
}

export default async function arranging(context) {
  await oneNote(context);
  await allNotes(context);
}
