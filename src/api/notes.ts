import { openDisputes } from '../model/merge/disputes.js';
import { cleanTags, sameValue, type NoteId, type NoteState, type Snapshot } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import { fold } from '../model/text/fold.js';
import type { Destination } from '../store/document/batch.js';
import type { Document } from '../store/document/document.js';
import type { View } from '../store/document/view.js';
import * as mentions from '../store/edits/mentions.js';
import * as store from '../store/edits/notes.js';
import { isLocked, openRevision } from '../store/encryption/seal.js';
import { findRow } from '../store/queries/lists.js';
import { readRevision, type Revision, type RevisionId } from '../store/records/revisions.js';

export { randomId } from '../store/db/ids.js';
export type { Destination } from '../store/document/batch.js';
export { disputesOf } from '../store/edits/disputes.js';
export { mentionedBy } from '../store/edits/mentions.js';
export { readNote, type NoteEdit } from '../store/edits/notes.js';
export { countTags, replaceTag, type TagCount } from '../store/edits/tags.js';
export { isLocked } from '../store/encryption/seal.js';
export { mentionOf } from '../store/queries/mention-text.js';
export type { Revision } from '../store/records/revisions.js';

/** An edit that may build on the note as it is when it is written, so that several at once all survive. */
export interface NoteChanges extends store.NoteEdit {
  /** Goes at the end of the text, on a new line. */
  readonly append?: string | undefined;
  readonly addTags?: readonly string[] | undefined;
  readonly removeTags?: readonly string[] | undefined;
}

export interface Saved {
  readonly note: Revision;
  /**
   * What came of a change that was made elsewhere since `base`: there was none, it was merged in, or it collided.
   * `disputed`: there was none, but a field still has two values.
   * `new-note`: the file has been replaced by one without `base`, so the edit is a new note in Inbox.
   */
  readonly merge: 'none' | 'merged' | 'conflict' | 'disputed' | 'new-note';
}

function appended(body: string, text: string): string {
  return body === '' || text === '' || body.endsWith('\n') ? body + text : `${body}\n${text}`;
}

function editOf({ state, body }: Snapshot, { append, addTags = [], removeTags = [], ...edit }: NoteChanges) {
  const unwanted = new Set(cleanTags(removeTags).map(fold));
  const tags = [...(edit.tags ?? state.tags).filter((tag) => !unwanted.has(fold(tag))), ...addTags];
  return { ...edit, tags, body: append === undefined ? edit.body : appended(edit.body ?? body.text(), append) };
}

export function addNote(
  document: Document,
  where: Destination,
  content: store.NoteEdit,
  progress: Progress,
): Promise<Revision> {
  return document.write(() => store.addNote(document, where, content), progress);
}

/** Changes a note. `base` is the revision that the user saw; what has changed since then is merged, not overwritten. */
export async function editNote(
  document: Document,
  id: NoteId,
  changes: NoteChanges,
  progress: Progress,
  base?: Revision,
): Promise<Saved> {
  const note = await document.write(
    () => store.editNote(document, id, (from) => editOf(from, changes), base),
    progress,
  );
  if (note.note !== id) return { note, merge: 'new-note' };
  if (!base || note.id === base.id || note.parents.includes(base.id))
    return { note, merge: openDisputes(note.state).length > 0 ? 'disputed' : 'none' };
  const hasCollided = note.state.conflict !== null && !sameValue(note.state.conflict, base.state.conflict);
  return { note, merge: hasCollided ? 'conflict' : 'merged' };
}

/** Whether `base` is a plain version of a note that is now encrypted. */
export function isEncryptedSince(view: View, base: Revision): boolean {
  return !base.state.encrypted && findRow(view, base.note)?.encrypted === true;
}

/** Whether it is also locked, so that a text made from `base` cannot be kept. */
export function isLockedSince(view: View, base: Revision): boolean {
  return isEncryptedSince(view, base) && isLocked(store.readNote(view, base.note));
}

/** Refuses a note that could not be edited, before the user has put in any work. */
export function requireEditable(document: Document, id: NoteId): void {
  document.requireWritable();
  store.refuseRoot(id);
}

/** One revision of a note, as its reader may see it now. */
export function readVersion(view: View, revision: RevisionId): Revision {
  return openRevision(view, readRevision(view.sql, revision));
}

/** The note that a target in a text means. `bound` are the mentions of the note that has the text. */
export function resolveMention({ sql }: View, bound: NoteState['mentions'], target: string): NoteId | undefined {
  return mentions.resolveMention(sql, bound, target);
}
