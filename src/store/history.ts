import { UserError } from '../model/errors.js';
import { sameValue, type NoteId, type Snapshot } from '../model/note.js';
import type { Document } from './document.js';
import { writeNote } from './heads.js';
import { readNote, requireLive } from './notes.js';
import { readRevision, revisionsOf, type Revision, type RevisionId } from './revisions.js';

/** What a reader would notice. Bodies are compared by id, so that listing a history reads no text. */
function looksOf({ state, body }: Snapshot): unknown {
  return { ...state, trashed: null, mentions: null, source: null, body: body.id };
}

/** A note's versions, newest first. Going to the trash and back makes none. */
export function versionsOf({ sql }: Document, id: NoteId): Revision[] {
  const written = revisionsOf(sql, id).filter(
    (revision) => revision.id !== id && revision.state.trashed?.reason !== 'erased',
  );
  const isNew = (revision: Revision, previous?: Revision) =>
    !previous || !sameValue(looksOf(revision), looksOf(previous));
  return written.filter((revision, index) => isNew(revision, written[index - 1])).reverse();
}

/** Makes an earlier version the newest. The ones in between stay in the history. */
export function restoreVersion(document: Document, id: NoteId, version: RevisionId): Revision {
  return document.change({ kind: 'edit', subject: id }, (change) => {
    requireLive(change.sql, id);
    const earlier = readRevision(change.sql, version);
    if (earlier.note !== id) throw new UserError('The version {id} belongs to another note.', { id: version });
    const head = readNote(document, id);
    if (sameValue(looksOf(earlier), looksOf(head))) return head;
    return writeNote(change, id, {
      state: { ...earlier.state, source: head.state.source, trashed: null },
      body: earlier.body,
    });
  });
}
