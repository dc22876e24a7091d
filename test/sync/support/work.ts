// What a user does on one device. Each action gets a word to write, which has never been used.
import { ROOT } from '../../../src/model/note/note.js';
import { Progress } from '../../../src/model/progress.js';
import { childrenOf } from '../../../src/store/derived/graph.js';
import { addAttachments, removeAttachment } from '../../../src/store/edits/attachments.js';
import { decryptNote, encryptNote, lockNote, unlockNote } from '../../../src/store/edits/encryption.js';
import { addNote, editNote, readNote } from '../../../src/store/edits/notes.js';
import { linkNotes, moveNotes } from '../../../src/store/tree/arrange.js';
import { shiftNotes } from '../../../src/store/tree/order.js';
import { removeNotes } from '../../../src/store/tree/removal.js';
import { emptyTrash, readTrash, restoreNotes } from '../../../src/store/tree/trash.js';
import { undoOrRedo } from '../../../src/store/tree/undo.js';
import { NOTE_PASSWORDS } from './words.js';

const MOST_NOTES = 14;
const TASK = { parent: null, position: 'a0', state: 'todo', start: null, end: null, resources: [] };
const progress = () => new Progress();

const change = (edit) => (at) => editNote(at.document, at.id, ({ state, body }) => edit(state, at, body));
const without = (items, random) => items.toSpliced(random.below(items.length), 1);

/** Some contents recur, so that notes and devices share blobs. */
function contentOf({ random, word }): Buffer {
  const kind = random.weighted({ empty: 2, common: 3, own: 4, long: 1 });
  if (kind === 'long') return Buffer.alloc(270_000, random.pick(['long', word]));
  return Buffer.from({ empty: '', common: `common ${random.below(2)}`, own: word }[kind]);
}

async function tryPasswords({ document, id }) {
  for (const password of NOTE_PASSWORDS) {
    await unlockNote(document, id, password, progress()).catch((error) => {
      if (!/Wrong password|is not encrypted/.test(error.message)) throw error;
    });
  }
}

const unlocked = (action) => async (at) => {
  await tryPasswords(at);
  try {
    await action(at);
  } finally {
    lockNote(at.document, at.id);
  }
};

/** Long enough for a text to be stored and sent as a difference. */
const FILLER = `\n${'filler '.repeat(90)}`;

const add = ({ document, list, word, name }) =>
  addNote(document, { parent: list }, { title: name, body: `${word}\n-\n-${/[0-6]end/.test(word) ? FILLER : ''}` });

const ACTIONS = {
  add: [4, add],
  addAbove: [1, ({ document, id, word, name }) => addNote(document, { child: id }, { title: name, body: word })],
  write: [
    12,
    unlocked(
      change((_, { random, word }, body) => {
        const lines = body.text().split('\n');
        return { body: lines.toSpliced(random.below(lines.length + 1), random.below(2), word).join('\n') };
      }),
    ),
  ],
  rename: [3, change((_, { name }) => ({ title: name }))],
  tag: [5, change(({ tags }, { word }) => ({ tags: [...tags, word] }))],
  untag: [1, change(({ tags }, { random }) => ({ tags: without(tags, random) }))],
  addTask: [
    2,
    change(({ tasks }, { word, name }) => ({
      tasks: [...tasks, { ...TASK, id: word, name, priority: 0, completion: 0, cost: null, notes: '' }],
    })),
  ],
  renameTask: [
    2,
    change(({ tasks }, { name }) => ({ tasks: tasks.map((task, at) => (at ? task : { ...task, name })) })),
  ],
  dropTask: [1, change(({ tasks }, { random }) => ({ tasks: without(tasks, random) }))],
  release: [
    2,
    change(({ released }, { random, word }) => ({
      event: { start: '2027-01-01', zone: null, repeat: 'FREQ=DAILY', lead: 0, except: [], also: [] },
      released: [...new Set([...released, `2027-01-0${1 + random.below(9)}`])],
      tags: random.chance(0.1) ? [word] : undefined,
    })),
  ],
  attach: [
    4,
    unlocked((at) => {
      const content = contentOf(at);
      return addAttachments(at.document, at.id, [{ name: at.word, read: () => [content] }], progress());
    }),
  ],
  detach: [
    1,
    unlocked(({ document, id, random }) =>
      removeAttachment(document, id, random.pick(readNote(document, id).state.attachments)?.name ?? ''),
    ),
  ],
  link: [2, ({ document, id, list }) => linkNotes(document, [id], list, progress())],
  move: [5, ({ document, parent, id, list }) => moveNotes(document, [{ parent, id }], { list }, progress())],
  shift: [
    2,
    ({ document, parent, id, random }) => shiftNotes(document, [{ parent, id }], random.pick([-1, 1]), progress()),
  ],
  remove: [
    3,
    ({ document, parent, id, random }) =>
      removeNotes(document, [{ parent, id }], random.pick(['here', 'everywhere']), progress()),
  ],
  restore: [
    2,
    ({ document }) =>
      restoreNotes(
        document,
        readTrash(document, '', 1).map(({ id }) => id),
        progress(),
      ),
  ],
  emptyTrash: [1, ({ document }) => emptyTrash(document, progress())],
  undo: [4, ({ document }) => undoOrRedo(document, 'undo', progress())],
  redo: [1, ({ document }) => undoOrRedo(document, 'redo', progress())],
  encrypt: [
    2,
    unlocked(({ document, id, random }) => encryptNote(document, id, random.pick(NOTE_PASSWORDS), progress())),
  ],
  decrypt: [2, unlocked(({ document, id }) => decryptNote(document, id, progress()))],
};

const WEIGHTS = Object.fromEntries(Object.entries(ACTIONS).map(([name, [weight]]) => [name, weight]));

/** A random action: what it is called, and how to do it. */
export function chooseWork(document, random, number: number) {
  const lists = document.sql.values('SELECT id FROM note WHERE live ORDER BY id');
  const placements = lists.flatMap((parent) => childrenOf(document.sql, parent).map((id) => ({ parent, id })));
  const chosen = placements.length > 0 ? random.weighted(WEIGHTS) : 'add';
  // Few notes, so that the devices keep meeting in the same ones.
  const kind = lists.length > MOST_NOTES && /^add(Above)?$/.test(chosen) ? 'write' : chosen;
  const list = random.chance(0.3) ? ROOT : random.pick(lists);
  const at = {
    document,
    random,
    list,
    ...random.pick(placements),
    word: `word${number}end`,
    name: `title${number}end`,
  };
  return { description: `${kind} ${at.id} ${at.word}`, run: async () => ACTIONS[kind][1](at) };
}
