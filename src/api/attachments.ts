import type { Attachment, NoteId, Snapshot } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import type { View } from '../store/document/view.js';
import * as store from '../store/edits/attachments.js';
import { readNote } from '../store/edits/notes.js';
import { readContent } from '../store/encryption/contents.js';
import { isLocked, Locked } from '../store/encryption/seal.js';

export {
  addAttachments,
  attachmentsOf,
  findAttachment,
  readAttachment,
  requireAttachment,
  type Rewrite,
} from '../store/edits/attachments.js';

/** The content of an attachment of one version of a note, which need not be the present one. */
export function readAttachmentOf({ sql }: View, version: Snapshot, attachment: Attachment): Iterable<Uint8Array> {
  return readContent(sql, version, attachment);
}

/** The content stays in the document, for undo and the history. */
export function removeAttachment(
  document: Document,
  note: NoteId,
  name: string,
  progress: Progress,
  rewrite?: store.Rewrite,
): Promise<Attachment> {
  return document.write(() => store.removeAttachment(document, note, name, rewrite), progress);
}

/** Fails for a locked note, which would otherwise seem to have none. */
export function unlockedAttachments(view: View, id: NoteId): readonly Attachment[] {
  const note = readNote(view, id);
  if (isLocked(note)) throw new Locked(note.state.title);
  return note.state.attachments;
}
