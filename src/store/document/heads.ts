import { NotexError } from '../../model/errors.js';
import type { Author } from '../../model/merge/marks.js';
import { MERGE_VERSION, mergeSnapshots } from '../../model/merge/merge.js';
import { sameSnapshot, type NoteId, type Snapshot, type Trashed } from '../../model/note/note.js';
import { deviceName } from '../../system/device.js';
import { derivedId, randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { project } from '../derived/projection.js';
import { authorOfText, recordDevice } from '../records/authors.js';
import { compressBody } from '../records/body-chains.js';
import {
  commonAncestor,
  commonAncestors,
  findRevision,
  insertRevision,
  readRevision,
  splitIds,
  type Revision,
  type RevisionId,
} from '../records/revisions.js';
import type { Transaction } from './view.js';

export function headsOf(sql: Sql, id: NoteId): RevisionId[] {
  return splitIds(sql.value<string>('SELECT heads FROM note WHERE id = ?', id) ?? '');
}

/** The note as it is now, whether live or in the trash. */
export function readHead(sql: Sql, id: NoteId): Revision {
  const [head] = headsOf(sql, id);
  if (head === undefined) throw new NotexError('note-not-found', 'There is no note with the id {id}.', { id });
  return readRevision(sql, head);
}

const MOST_AUTHORS = 20;

/**
 * What both sides were made from, and the revisions that went into it. Three devices that merge in different orders
 * leave several latest ancestors. Against only one of them, the text of the others would count as added twice.
 */
function baseOf(sql: Sql, note: NoteId, heads: readonly RevisionId[], other: RevisionId) {
  const [first, ...others] = commonAncestors(sql, note, heads, [other]).map((id) => findRevision(sql, id));
  if (!first) return { base: null, ids: '' };
  let base = first;
  const [joined, roots] = [[first.id], [] as RevisionId[]];
  for (const next of others) {
    const root = next && findRevision(sql, commonAncestor(sql, note, joined, [next.id]) ?? '');
    if (!root || [root, base, next].some(({ state }) => state.encrypted)) continue;
    base = { ...base, body: mergeSnapshots(root, base, next).body };
    joined.push(next.id);
    roots.push(root.id);
  }
  return { base, ids: [...joined, ...roots].join(' ') };
}

/** Merges a note's heads in id order, and makes the result the note. Heads with equal content write nothing. */
export function mergeHeads(sql: Sql, revisions: readonly Revision[]): Revision {
  const [first, ...others] = revisions.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  if (!first) throw new Error('A note needs a head');
  let head = first;
  let heads = [first.id];
  const bodies = new Set(revisions.map(({ body }) => body.id));
  for (const other of others) {
    const parents = [...heads, other.id].sort();
    if (sameSnapshot(head, other)) {
      heads = parents;
      continue;
    }
    const { base, ids } = baseOf(sql, head.note, heads, other.id);
    const sides = [head, other] as const;
    const [authors, latest]: [Author[], Author[]] = [[], []];
    const { state, body } = mergeSnapshots(base, ...sides, (side, passage) => {
      // Looking one up may read several texts, so past a limit each side keeps its last.
      if (authors.length < MOST_AUTHORS) authors.push((latest[side] = authorOfText(sql, sides[side], passage)));
      return latest[side];
    });
    // An erasure can hide an author from one device, and one id must never have two contents.
    const id = derivedId(...parents, ids, String(MERGE_VERSION), ...authors.map((author) => JSON.stringify(author)));
    head = insertRevision(sql, { id, note: head.note, parents, time: Math.max(head.time, other.time), state, body });
    heads = [id];
    bodies.add(head.body.id);
  }
  project(sql, head, heads);
  // A body that went into a merge is superseded without ever having been current.
  for (const body of bodies) if (body !== head.body.id) compressBody(sql, body, head.body.id);
  return head;
}

export interface WriteOptions {
  /** The revision that the content was made from. If the note has moved on since, the two are merged. */
  readonly base?: RevisionId | undefined;
  /** For what was written earlier or elsewhere, as an import was. Such a revision records no device. */
  readonly time?: number | undefined;
  /** The id for the new revision, for a caller that will build on it rather than on the merge. */
  readonly revision?: RevisionId | undefined;
  /** Without this, a plain text cannot be written over an encrypted one. */
  readonly decrypts?: boolean;
}

const devices = new WeakMap<Transaction, string>();

/** The setting is read once in a transaction. */
function deviceIn(tx: Transaction): string {
  const name = devices.get(tx) ?? deviceName();
  devices.set(tx, name);
  return name;
}

/** The one way that a note changes: a new revision. Returns the note as it then is. */
export function writeNote(tx: Transaction, id: NoteId, given: Snapshot, options: WriteOptions = {}): Revision {
  const next = given.state.seal?.seal(given) ?? given;
  const { sql } = tx;
  const { base, time = tx.time, revision = randomId() } = options;
  const heads = headsOf(sql, id);
  const isStale = base !== undefined && !heads.includes(base);
  const uncovers = !next.state.encrypted && !options.decrypts && next.state.trashed?.reason !== 'erased';
  if (uncovers && heads.length > 0 && sql.value('SELECT encrypted FROM note WHERE id = ?', id) === 1) {
    throw new NotexError('note-locked', '"{title}" is encrypted, so it was left as it is.', {
      title: next.state.title,
    });
  }
  const parents = isStale ? [base] : heads;
  const written = insertRevision(sql, { id: revision, note: id, parents, time, state: next.state, body: next.body });
  if (options.time === undefined) recordDevice(sql, written.id, deviceIn(tx));
  const rivals = isStale ? heads.map((head) => readRevision(sql, head)) : [];
  // An edit brings back a note that was deleted meanwhile, though its list may be gone.
  if (rivals.some((rival) => rival.state.trashed)) tx.maybeOrphans.add(id);
  const head = mergeHeads(sql, [written, ...rivals]);
  tx.undoLog?.recordNote(id, heads[0] ?? null, head.id);
  return head;
}

/** Puts a note in the trash, or takes it out. That is no change to the note itself, so its time stays. */
export function setTrashed(tx: Transaction, id: NoteId, trashed: Trashed | null): void {
  const { state, body, time } = readHead(tx.sql, id);
  writeNote(tx, id, { state: { ...state, trashed }, body }, { time });
}
