import { NotexError } from '../../model/errors.js';
import type { IncomingAttachment } from '../../model/note/incoming.js';
import { fileNameKey, takeUnusedName } from '../../model/note/namesakes.js';
import { ROOT, type Attachment, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Document } from '../document/document.js';
import { writeNote } from '../document/heads.js';
import type { View } from '../document/view.js';
import { keyToWrite, readContent, storeContent } from '../encryption/contents.js';
import { isLocked, Locked } from '../encryption/seal.js';
import { applyEdit, readNote, requireLive } from './notes.js';

/** Changes the note's text in the same step, to show the attachments that came or no longer those that went. */
export type Rewrite = (body: string, attachments: readonly Attachment[]) => string;

export function attachmentsOf(view: View, note: NoteId): readonly Attachment[] {
  return readNote(view, note).state.attachments;
}

export function findAttachment(attachments: readonly Attachment[], name: string): Attachment | undefined {
  return (
    attachments.find((each) => each.name === name) ??
    attachments.find((each) => fileNameKey(each.name) === fileNameKey(name))
  );
}

export function requireAttachment(view: View, note: NoteId, name: string): Attachment {
  const head = readNote(view, note);
  const { attachments, title } = head.state;
  if (isLocked(head)) throw new Locked(title);
  const found = findAttachment(attachments, name);
  if (!found)
    throw new NotexError('attachment-not-found', '"{title}" has no attachment named "{name}".', { title, name });
  return found;
}

/** The one way out for an attachment's content. Each piece is read when it is asked for. */
export function readAttachment(view: View, note: NoteId, attachment: Attachment): Iterable<Uint8Array> {
  return readContent(view.sql, readNote(view, note), attachment);
}

function* counted(pieces: Iterable<Uint8Array>, progress: Progress): Generator<Uint8Array> {
  for (const piece of pieces) {
    progress.done += piece.length;
    yield piece;
  }
}

/** Attaches all of `files` or none, as one step. A name that is taken gets a number. Progress counts bytes. */
export async function addAttachments(
  document: Document,
  note: NoteId,
  files: readonly IncomingAttachment[],
  progress: Progress,
  rewrite?: Rewrite,
): Promise<Attachment[]> {
  if (note === ROOT)
    throw new NotexError('not-allowed', 'The root only holds the top list, and cannot have attachments.');
  return document.transactInSteps({ kind: 'edit', subject: note }, progress, async (tx) => {
    requireLive(tx.sql, note);
    const head = readNote(tx, note);
    const key = keyToWrite(head);
    const earlier = head.state.attachments;
    const taken = new Set(earlier.map(({ name }) => fileNameKey(name)));
    const added: Attachment[] = [];
    for (const file of files) {
      const name = takeUnusedName(file.name.normalize('NFC'), taken);
      added.push(await storeContent(tx.sql, key, name, counted(file.read(), progress), progress));
    }
    const edit = { attachments: [...earlier, ...added], body: rewrite?.(head.body.text(), added) };
    writeNote(tx, note, applyEdit(tx.sql, head, edit));
    return added;
  });
}

/** The content stays in the document, for undo and the history. */
export function removeAttachment(document: Document, note: NoteId, name: string, rewrite?: Rewrite): Attachment {
  return document.transact({ kind: 'edit', subject: note }, (tx) => {
    requireLive(tx.sql, note);
    const removed = requireAttachment(tx, note, name);
    const head = readNote(tx, note);
    const attachments = head.state.attachments.filter((each) => each.name !== removed.name);
    writeNote(tx, note, applyEdit(tx.sql, head, { attachments, body: rewrite?.(head.body.text(), [removed]) }));
    return removed;
  });
}
