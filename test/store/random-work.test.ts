import fc from 'fast-check';
import { NotexError } from '../../src/model/errors.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { childrenOf, walk } from '../../src/store/derived/graph.js';
import { setSort } from '../../src/store/document/preferences.js';
import { restoreVersion, versionsOf } from '../../src/store/edits/history.js';
import { addNote, editNote, readNote } from '../../src/store/edits/notes.js';
import { linkNotes, moveNotes } from '../../src/store/tree/arrange.js';
import { copyNotes } from '../../src/store/tree/copy.js';
import { shiftNotes } from '../../src/store/tree/order.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { emptyTrash, readTrash, restoreNotes } from '../../src/store/tree/trash.js';
import { nextStep, undoOrRedo } from '../../src/store/tree/undo.js';
import { countRows, documentWith, openDocument, problemsOf, recordsOf } from '../support/documents.js';
import { Model, Refused } from './support/model.js';

const START = 'A(B(C), D, E(C)), F(G(F)), H';
const MOST_NOTES_TO_COPY_FROM = 40;
const SORTS = {
  ascending: { by: 'manual', descending: false },
  descending: { by: 'manual', descending: true },
  title: { by: 'title', descending: false },
};

const liveIds = ({ sql }) => sql.values('SELECT id FROM note WHERE live ORDER BY key');
const pick = (items, number) => items[number % items.length];
const pickSome = (items, numbers) => [...new Set(numbers.map((number) => pick(items, number)))];

/** What a user could see of the store, and of the model. */
function viewOf(document) {
  const note = (id) => {
    const { state, body } = readNote(document, id);
    return [id, { title: state.title, body: body.text(), children: childrenOf(document.sql, id) }];
  };
  const trash = readTrash(document).map(({ id, wasChosen }) => [id, wasChosen]);
  return { notes: Object.fromEntries(liveIds(document).map(note)), trash: Object.fromEntries(trash) };
}

function viewOfModel(model) {
  const note = (id) => {
    const { title, body } = model.notes.get(id);
    return [id, { title, body, children: model.children(id) }];
  };
  const trash = model.trash.map((id) => [id, model.notes.get(id).trashed.chosen]);
  return { notes: Object.fromEntries(model.live.map(note)), trash: Object.fromEntries(trash) };
}

/** Turns random numbers into an operation that makes sense: a call of the store, and the same for the model. */
function operationOf(document, { kind, picks, at, near, option }) {
  const { sql } = document;
  const progress = new Progress();
  const live = liveIds(document);
  const all = live.flatMap((parent) => childrenOf(sql, parent).map((id) => ({ parent, id })));
  const trash = sql.values('SELECT id FROM note WHERE trash_order IS NOT NULL ORDER BY key');
  const list = pick(live, at);
  const neighbour = pick(childrenOf(sql, list), near);
  const side = near % 2 === 0 ? 1 : -1;
  const target = neighbour && option % 4 > 0 ? { list, beside: { id: neighbour, side } } : { list };
  const siblings = all.filter(({ parent }) => parent === list);
  const chosen = pickSome(/reorder|shift/.test(kind) && siblings.length > 0 ? siblings : all, picks);
  const ids = chosen.map((placement) => placement?.id);
  const step = (work) => (model, result) => model.step(() => work(model, result));

  if (kind === 'undo' || kind === 'redo')
    return [() => undoOrRedo(document, kind, progress), (model) => model.travel(kind)];
  if (kind === 'emptyTrash') return [() => emptyTrash(document, progress)];
  if (kind === 'restore' && trash.length > 0) {
    const some = pickSome(trash, picks);
    return [() => restoreNotes(document, some, progress), step((model) => model.restore(some))];
  }
  switch (all.length > 0 ? kind : 'add') {
    case 'sort': {
      const sort = pick(['ascending', 'descending', 'descending', 'title'], option);
      return [() => setSort(document, list, SORTS[sort]), (model) => model.sorts.set(list, sort)];
    }
    case 'edit': {
      const content = { title: `Title ${near}`, body: `Line ${option}\n` };
      return [() => editNote(document, ids[0], content), step((model) => model.edit(ids[0], content))];
    }
    case 'restoreVersion': {
      const { id, state, body } = pick(versionsOf(document, ids[0]), option);
      const content = { title: state.title, body: body.text() };
      return [() => restoreVersion(document, ids[0], id), step((model) => model.edit(ids[0], content))];
    }
    case 'link':
      return [() => linkNotes(document, ids, list, progress), step((model) => model.link(ids, list))];
    case 'move':
    case 'reorder':
      return [() => moveNotes(document, chosen, target, progress), step((model) => model.move(chosen, target))];
    case 'shift':
      return [() => shiftNotes(document, chosen, side, progress), step((model) => model.shift(chosen, side))];
    case 'copy': {
      const depth = live.length > MOST_NOTES_TO_COPY_FROM ? 'notes' : pick(['notes', 'trees', 'branches'], option);
      return [
        () => copyNotes(document, chosen, depth, document, target, progress),
        step((model) => {
          model.copy(chosen, depth, target);
          nameCopies(model, document, list);
        }),
      ];
    }
    case 'here':
    case 'everywhere':
      return [() => removeNotes(document, chosen, kind, progress), step((model) => model.remove(chosen, kind))];
    default:
      return [
        () => addNote(document, { parent: list }, { title: `New ${near}` }),
        step((model, { note }) => model.add(note, list, `New ${near}`)),
      ];
  }
}

/** Gives each of the model's new copies the id that the store has in the same place. */
function nameCopies(model, document, list) {
  const named = [list];
  for (const parent of named) {
    for (const [index, id] of childrenOf(document.sql, parent).entries()) {
      const copy = model.children(parent)[index];
      if (!copy?.startsWith('copy of ')) continue;
      model.rename(copy, id);
      named.push(id);
    }
  }
}

/** Runs a call of the store, and sees that a refusal has written nothing. */
async function outcomeOf(document, call) {
  const before = recordsOf(document);
  try {
    return { result: await call(), refused: false };
  } catch (error) {
    if (!(error instanceof NotexError)) throw error;
    expect(recordsOf(document)).toEqual(before);
    return { refused: true, message: error.message };
  }
}

function expectAllReachable(document) {
  const reached = [...walk([ROOT], (id) => childrenOf(document.sql, id))];
  expect(reached.sort()).toEqual(liveIds(document).sort());
}

async function travelToEnd(document, way, afterEach = () => undefined) {
  while (nextStep(document, way)) {
    await undoOrRedo(document, way, new Progress());
    afterEach();
  }
}

async function startingDocument() {
  const document = await documentWith(START);
  document.sql.connection.pragma('synchronous = OFF');
  return document;
}

const KINDS = 'add edit restoreVersion sort link move reorder shift copy here everywhere restore undo redo'.split(' ');
const stories = (kinds) =>
  fc.array(
    fc.record({
      kind: fc.constantFrom(...kinds),
      picks: fc.array(fc.nat(999), { minLength: 1, maxLength: 3 }),
      at: fc.nat(999),
      near: fc.nat(999),
      option: fc.nat(11),
      who: fc.constantFrom('here', 'here', 'other process', 'outside'),
    }),
    { maxLength: 50, size: 'max' },
  );

test('random work matches a plain model, and can all be undone and redone', async () => {
  const story = async (steps) => {
    const document = await startingDocument();
    const start = viewOf(document);
    const model = new Model();
    for (const [id, note] of Object.entries(start.notes))
      model.notes.set(id, { ...structuredClone(note), trashed: null });

    for (const step of steps) {
      const [inStore, inModel] = operationOf(document, step);
      const { result, refused } = await outcomeOf(document, inStore);
      if (refused) expect(() => inModel(model)).toThrow(Refused);
      else inModel(model, result);
      expect(viewOf(document)).toEqual(viewOfModel(model));
      expectAllReachable(document);
      expect(countRows(document, 'entry WHERE adopted')).toBe(0);
    }
    await travelToEnd(document, 'redo', () => model.travel('redo'));
    await travelToEnd(document, 'undo');
    expect(viewOf(document)).toEqual(start);
    await travelToEnd(document, 'redo');
    expect(viewOf(document)).toEqual(viewOfModel(model));
    expect(await problemsOf(document)).toEqual([]);
    document.close();
  };
  await fc.assert(fc.asyncProperty(stories([...KINDS, 'restore', 'undo']), story), { seed: 3, numRuns: 40 });
});

test('emptying the trash and changes from elsewhere never hide a note, nor block undo', async () => {
  const story = async (steps) => {
    const document = await startingDocument();
    const other = openDocument(document.path);
    // What arrives from outside, as by sync, is no step of this copy's undo.
    const outside = openDocument(document.path);
    const begin = outside.begin.bind(outside);
    outside.begin = (sql) => begin(sql, null);
    const writers = { here: document, 'other process': other, outside };

    for (const step of steps) {
      const [call] = operationOf(writers[step.who], step);
      const { message = '' } = await outcomeOf(document, call);
      expect(message).not.toMatch(/damaged|no longer in/);
      expectAllReachable(document);
    }
    for (const way of ['undo', 'redo']) await travelToEnd(document, way, () => expectAllReachable(document));
    expect(await problemsOf(document)).toEqual([]);
    for (const writer of Object.values(writers)) writer.close();
  };
  await fc.assert(fc.asyncProperty(stories([...KINDS, 'emptyTrash', 'undo']), story), { seed: 3, numRuns: 30 });
});
