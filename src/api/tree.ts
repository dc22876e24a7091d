import { ROOT, type NoteId } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import type { BatchResult, Placement } from '../store/document/batch.js';
import type { Document } from '../store/document/document.js';
import { copyNotes, transferNotes } from '../store/tree/copy.js';
import { removeNotes, type Removal } from '../store/tree/removal.js';

export type { BatchResult, Placement } from '../store/document/batch.js';
export { colorNotes } from '../store/edits/colors.js';
export { linkNotes } from '../store/tree/arrange.js';
export { copyNotes, transferNotes, type CopyDepth } from '../store/tree/copy.js';
export { shiftNotes, type Target } from '../store/tree/order.js';
export { planRemoval, removeNotes, type Removal, type RemovalScope } from '../store/tree/removal.js';

/** Moves a note from all its lists to the trash, with what hangs only on it. */
export function deleteNote(document: Document, id: NoteId, progress: Progress): Promise<Removal> {
  // It leaves every list, so it makes no difference which is named.
  return removeNotes(document, [{ id, parent: ROOT }], 'everywhere', progress);
}

/** Copies a note with all below it to the end of a list, and returns the copy. */
export async function copyTree(
  source: Document,
  id: NoteId,
  destination: Document,
  list: NoteId,
  progress: Progress,
): Promise<NoteId> {
  // For one tree it makes no difference which list it is taken from.
  return arrivalOf(await copyNotes(source, [{ id, parent: ROOT }], 'trees', destination, { list }, progress));
}

/** Moves a note with all below it to the end of a list, and returns it. In another document it has a new id. */
export async function moveTree(
  source: Document,
  placement: Placement,
  destination: Document,
  list: NoteId,
  progress: Progress,
): Promise<NoteId> {
  return arrivalOf(await transferNotes(source, [placement], destination, { list }, progress));
}

function arrivalOf({ first }: BatchResult): NoteId {
  if (first === null) throw new Error('No note has arrived');
  return first;
}
