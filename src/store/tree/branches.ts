import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { childrenOf } from '../derived/graph.js';
import type { Document } from '../document/document.js';
import { removeNotes } from './removal.js';

/** The root stands for all the notes in it. */
export function topsOf(document: Document, ids: readonly NoteId[]): NoteId[] {
  return [...new Set(ids.flatMap((id) => (id === ROOT ? childrenOf(document.sql, id) : [id])))];
}

/** Sends branches to the trash, once they are safe in another document. Returns how many notes went. */
export async function removeBranches(document: Document, ids: readonly NoteId[], progress: Progress): Promise<number> {
  const placements = topsOf(document, ids).map((id) => ({ parent: ROOT, id }));
  return (await removeNotes(document, placements, 'everywhere', progress)).trashed.size;
}
