import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { childrenOf } from '../derived/graph.js';
import type { Document } from '../document/document.js';
import type { View } from '../document/view.js';
import { afterCopying, removeNotes } from './removal.js';

/** The root stands for all the notes in it. */
export function topsOf(view: View, ids: readonly NoteId[]): NoteId[] {
  return [...new Set(ids.flatMap((id) => (id === ROOT ? childrenOf(view.sql, id) : [id])))];
}

/** Sends branches to the trash, once they are safe in the document named `copiedTo`. */
export function removeCopiedBranches(
  document: Document,
  ids: readonly NoteId[],
  copiedTo: string,
  progress: Progress,
): Promise<void> {
  const placements = topsOf(document, ids).map((id) => ({ parent: ROOT, id }));
  return afterCopying(document, copiedTo, progress, () => removeNotes(document, placements, 'everywhere', progress));
}
