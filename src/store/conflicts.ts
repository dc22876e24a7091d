import { UserError } from '../model/errors.js';
import { chooseSide } from '../model/merge-text.js';
import { mergeSnapshots } from '../model/merge.js';
import { newBody, sameValue, type NoteId, type NoteState, type Snapshot } from '../model/note.js';
import type { Document } from './document.js';
import { readHead, writeNote } from './heads.js';
import { commonAncestor, findRevision, type Revision } from './revisions.js';

const COLLIDING = [
  'title',
  'date',
  'color',
  'background',
  'number',
  'function',
  'event',
  'tasks',
  'attachments',
] as const;

export function conflictedNotes({ sql }: Document, limit: number): NoteId[] {
  return sql.values('SELECT id FROM note WHERE conflict AND live LIMIT ?', limit);
}

/** The fields in which the second side lost, unless they have been changed since. Merging the other way round shows them. */
function fieldsOfSecond({ sql }: Document, { note, state }: Revision): Partial<NoteState> {
  const [first, second] = (state.conflict ?? []).map((id) => findRevision(sql, id));
  if (!first || !second) return {};
  const base = findRevision(sql, commonAncestor(sql, note, [first.id], [second.id]) ?? '');
  const [kept, other] = [mergeSnapshots(base, first, second).state, mergeSnapshots(base, second, first).state];
  const lost = COLLIDING.filter(
    (name) => sameValue(state[name], kept[name]) && !(state.encrypted && name === 'attachments'),
  );
  return Object.fromEntries(lost.map((name) => [name, other[name]]));
}

/** The text holds both its versions, and both attachments stay. Any other field's second value is only in the history. */
export function requireHistoryErasable(document: Document, id: NoteId): void {
  const head = readHead(document.sql, id);
  const second = { ...head.state, ...fieldsOfSecond(document, head) };
  if (COLLIDING.every((name) => name === 'attachments' || sameValue(head.state[name], second[name]))) return;
  throw new UserError('"{title}" has a conflict, and encrypting would erase one of its versions. Settle it first.', {
    title: head.state.title,
  });
}

/** The note as it would be with each side of its conflict, and with both. All that did merge is in each. */
export function waysToSettle(document: Document, note: Revision): Record<'first' | 'second' | 'both', Snapshot> {
  const text = note.body.text();
  const way = (side: 'first' | 'second' | 'both', fields: Partial<NoteState> = {}) => ({
    state: { ...note.state, ...fields, conflict: null },
    body: newBody(chooseSide(text, side)),
  });
  return { first: way('first'), second: way('second', fieldsOfSecond(document, note)), both: way('both') };
}

/** `seen` is the version that the user chose from. */
export function settleConflict(document: Document, seen: Revision, chosen: Snapshot): void {
  document.change({ kind: 'edit', subject: seen.note }, (change) => {
    writeNote(change, seen.note, chosen, { base: seen.id });
  });
}

/** When each side was written. Undefined for one that has been erased since. */
export function timesOfSides({ sql }: Document, { state }: Revision): (number | undefined)[] {
  return (state.conflict ?? []).map((id) => findRevision(sql, id)?.time);
}
