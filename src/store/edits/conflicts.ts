import { chooseValues } from '../../model/merge/disputes.js';
import { chooseSide, hasConflictMarks, markedPassages, type Author } from '../../model/merge/marks.js';
import { mergeSnapshots } from '../../model/merge/merge.js';
import { newBody, sameValue, type Attachment, type NoteId, type Snapshot } from '../../model/note/note.js';
import type { Document } from '../document/document.js';
import { writeNote } from '../document/heads.js';
import type { View } from '../document/view.js';
import { authorOf } from '../records/authors.js';
import { commonAncestor, findRevision, type Revision } from '../records/revisions.js';
import { disputesOf } from './disputes.js';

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
  const way = (side: 'first' | 'second' | 'both', attachments = note.state.attachments): Snapshot => {
    const chosen = chooseSide(text, side);
    const state = chooseValues(note.state, side === 'second' ? 1 : 0, hasConflictMarks(chosen));
    return { state: { ...state, attachments }, body: newBody(chosen) };
  };
  return { first: way('first'), second: way('second', attachmentsOfSecond(view, note)), both: way('both') };
}

/** `seen` is the version that the user chose from. */
export function resolveConflict(document: Document, seen: Revision, chosen: Snapshot): void {
  document.transact({ kind: 'edit', subject: seen.note }, (tx) => {
    writeNote(tx, seen.note, chosen, { base: seen.id });
  });
}

/** Who wrote the first side of a conflict, and who the second: the latest of each device. */
export function sidesOf(view: View, note: Revision): Author[][] {
  const collisions = [
    ...markedPassages(note.body.text()).map((versions) => versions.map(({ author }) => author)),
    ...disputesOf(view, note).map(({ authors }) => authors),
  ];
  return [0, 1].map((side) => {
    const authors = collisions.flatMap((sides) => sides[side] ?? []).sort((a, b) => a.time - b.time);
    // Release 1's marks name nobody, and neither do attachments.
    const head = authors.length === 0 ? findRevision(view.sql, note.state.conflict?.[side] ?? '') : null;
    return head ? [authorOf(view.sql, head)] : [...new Map(authors.map((author) => [author.device, author])).values()];
  });
}
