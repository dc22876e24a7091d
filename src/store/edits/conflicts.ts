import { chooseValues } from '../../model/merge/disputes.js';
import { chooseSide } from '../../model/merge/merge-text.js';
import { mergeSnapshots } from '../../model/merge/merge.js';
import {
  newBody,
  sameValue,
  type Attachment,
  type NoteId,
  type NoteState,
  type Snapshot,
} from '../../model/note/note.js';
import type { Document } from '../document/document.js';
import { writeNote } from '../document/heads.js';
import type { View } from '../document/view.js';
import { commonAncestor, findRevision, type Revision } from '../records/revisions.js';

export function conflictedNotes({ sql }: View, limit: number): NoteId[] {
  return sql.values('SELECT id FROM note WHERE conflict AND live LIMIT ?', limit);
}

/** Both files of a collision stay, so the sides differ only in which has the name. Merging the other way round shows that. */
function attachmentsOfSecond({ sql }: View, { note, state }: Revision): readonly Attachment[] {
  const [first, second] = (state.conflict ?? []).map((id) => findRevision(sql, id));
  if (!first || !second || state.encrypted) return state.attachments;
  const base = findRevision(sql, commonAncestor(sql, note, [first.id], [second.id]) ?? '');
  const isUnchanged = sameValue(state.attachments, mergeSnapshots(base, first, second).state.attachments);
  return isUnchanged ? mergeSnapshots(base, second, first).state.attachments : state.attachments;
}

/** The note as it would be with each side of its conflict, and with both. All that did merge is in each. */
export function resolutionsOf(view: View, note: Revision): Record<'first' | 'second' | 'both', Snapshot> {
  const text = note.body.text();
  const way = (side: 'first' | 'second' | 'both', state: NoteState) => ({
    state,
    body: newBody(chooseSide(text, side)),
  });
  const first = chooseValues(note.state, 0);
  const second = { ...chooseValues(note.state, 1), attachments: attachmentsOfSecond(view, note) };
  return { first: way('first', first), second: way('second', second), both: way('both', first) };
}

/** `seen` is the version that the user chose from. */
export function resolveConflict(document: Document, seen: Revision, chosen: Snapshot): void {
  document.transact({ kind: 'edit', subject: seen.note }, (tx) => {
    writeNote(tx, seen.note, chosen, { base: seen.id });
  });
}

/** When each side was written. Undefined for one that has been erased since. */
export function timesOfSides({ sql }: View, { state }: Revision): (number | undefined)[] {
  return (state.conflict ?? []).map((id) => findRevision(sql, id)?.time);
}
