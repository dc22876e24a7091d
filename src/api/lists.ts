import type { NoteId } from '../model/note/note.js';
import type { ListSort } from '../model/note/sort.js';
import type { Progress } from '../model/progress.js';
import * as graph from '../store/derived/graph.js';
import * as titles from '../store/derived/titles.js';
import type { Document } from '../store/document/document.js';
import * as preferences from '../store/document/preferences.js';
import type { View } from '../store/document/view.js';

export { bookmarkOf, sortOf } from '../store/document/preferences.js';
export {
  findRow,
  findRows,
  firstWithPrefix,
  indexInList,
  readList,
  readTree,
  readWholeList,
  type Direction,
  type NoteRow,
} from '../store/queries/lists.js';
export { repairPath, shortestPath, type Path } from '../store/queries/paths.js';
export { pathOf } from '../store/queries/references.js';
export { inListOrder } from '../store/tree/order.js';

export const isLive = ({ sql }: View, id: NoteId): boolean => graph.isLive(sql, id);

export const isListed = ({ sql }: View, parent: NoteId, child: NoteId): boolean => graph.isListed(sql, parent, child);

/** Oldest first. */
export const parentsOf = ({ sql }: View, id: NoteId): NoteId[] => graph.parentsOf(sql, id);

/** Live notes whose titles hold every word of `typed`; those that start with it come first. */
export function notesWithTitlePart({ sql }: View, typed: string, limit: number): NoteId[] {
  return titles.notesWithTitlePart(sql, typed, limit);
}

export function setSort(document: Document, list: NoteId, sort: ListSort, progress: Progress): Promise<void> {
  return preferences.changePreferences(document, () => preferences.setSort(document, list, sort), progress);
}

export function setBookmark(
  document: Document,
  digit: number,
  path: readonly NoteId[],
  progress: Progress,
): Promise<void> {
  return preferences.changePreferences(document, () => preferences.setBookmark(document, digit, path), progress);
}
