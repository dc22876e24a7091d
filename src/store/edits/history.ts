import { NotexError } from '../../model/errors.js';
import { sameValue, type NoteId, type Snapshot } from '../../model/note/note.js';
import { withUnknown } from '../../model/note/unknown.js';
import type { Document } from '../document/document.js';
import { writeNote } from '../document/heads.js';
import type { View } from '../document/view.js';
import { isLocked, Locked, openRevision } from '../encryption/seal.js';
import { deviceOf } from '../records/authors.js';
import { readRevision, revisionsOf, type Revision, type RevisionId } from '../records/revisions.js';
import { readNote, requireLive } from './notes.js';

/** What a reader would notice. Bodies are compared by id, so that listing a history reads no text. */
function looksOf({ state, body }: Snapshot): unknown {
  return { ...state, trashed: null, mentions: null, source: null, body: body.id };
}

/** Restoring a version must neither encrypt a note nor decrypt it, and whoever can read the note can read the version. */
function isOnSameTerms(version: Snapshot, head: Snapshot): boolean {
  return version.state.encrypted === head.state.encrypted && isLocked(version) === isLocked(head);
}

/** A note's versions, newest first. Going to the trash and back makes none. Those of a locked note are locked. */
export function versionsOf(view: View, id: NoteId): Revision[] {
  const head = readNote(view, id);
  const written = revisionsOf(view.sql, id)
    .filter((revision) => revision.id !== id && revision.state.trashed?.reason !== 'erased')
    .map((revision) => openRevision(view, revision))
    .filter((revision) => isOnSameTerms(revision, head));
  const isNew = (revision: Revision, previous?: Revision) =>
    !previous || !sameValue(looksOf(revision), looksOf(previous));
  return written.filter((revision, index) => isNew(revision, written[index - 1])).reverse();
}

export function deviceOfVersion({ sql }: View, { id }: Revision): string | null {
  return deviceOf(sql, id);
}

/** Makes an earlier version the newest. The ones in between stay in the history. */
export function restoreVersion(document: Document, id: NoteId, version: RevisionId): Revision {
  return document.transact({ kind: 'edit', subject: id }, (tx) => {
    requireLive(tx.sql, id);
    const earlier = openRevision(tx, readRevision(tx.sql, version));
    if (earlier.note !== id)
      throw new NotexError('version-not-found', 'The version {id} belongs to another note.', { id: version });
    const head = readNote(tx, id);
    if (isLocked(head)) throw new Locked(head.state.title);
    if (!isOnSameTerms(earlier, head)) {
      throw new NotexError('invalid', 'The version {id} is not encrypted as the note now is.', { id: version });
    }
    // An unknown field that came later stays: the user cannot have meant to remove it.
    const state = withUnknown({ ...earlier.state, unknown: head.state.unknown }, earlier.state.unknown);
    if (sameValue(looksOf({ ...earlier, state }), looksOf(head))) return head;
    const written = writeNote(tx, id, {
      state: { ...state, source: head.state.source, trashed: null },
      body: earlier.body,
    });
    return openRevision(tx, written);
  });
}
