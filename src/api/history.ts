import type { NoteId, Snapshot } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import * as conflicts from '../store/edits/conflicts.js';
import * as history from '../store/edits/history.js';
import type { Revision, RevisionId } from '../store/records/revisions.js';

export { conflictedNotes, resolutionsOf, sidesOf } from '../store/edits/conflicts.js';
export { deviceOfVersion, versionsOf } from '../store/edits/history.js';

/** Makes an earlier version the newest. The ones in between stay in the history. */
export function restoreVersion(
  document: Document,
  id: NoteId,
  version: RevisionId,
  progress: Progress,
): Promise<Revision> {
  return document.write(() => history.restoreVersion(document, id, version), progress);
}

/** `seen` is the version that the user chose from. */
export function resolveConflict(
  document: Document,
  seen: Revision,
  chosen: Snapshot,
  progress: Progress,
): Promise<void> {
  return document.write(() => conflicts.resolveConflict(document, seen, chosen), progress);
}
