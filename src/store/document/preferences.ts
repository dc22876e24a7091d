import type { NoteId } from '../../model/note/note.js';
import { BY_HAND, type ListSort } from '../../model/note/sort.js';
import type { Progress } from '../../model/progress.js';
import type { Document } from './document.js';
import type { View } from './view.js';

// Ways of looking at a document. They are no changes to it, so they are neither undone nor synced,
// and a read-only document keeps them while it is open.

export function readPreference<Value>({ sql, unsavedPreferences }: View, name: string, otherwise: Value): Value {
  const json = unsavedPreferences.get(name) ?? sql.value<string>('SELECT value FROM preference WHERE name = ?', name);
  return json === undefined ? otherwise : (JSON.parse(json) as Value);
}

export function writePreference({ sql, unsavedPreferences }: View, name: string, value: unknown): void {
  const json = JSON.stringify(value);
  if (sql.connection.readonly || sql.connection.memory) unsavedPreferences.set(name, json);
  else sql.run('REPLACE INTO preference (name, value) VALUES (?, ?)', name, json);
}

/** Queues `write`, which sets preferences, and tells the listeners. */
export async function changePreferences(document: Document, write: () => void, progress: Progress): Promise<void> {
  if (document.isReadOnly) write();
  else await document.write(() => document.writeLocal(write), progress);
  document.changes.announce();
}

export function sortOf(view: View, list: NoteId): ListSort {
  return readPreference(view, `sort ${list}`, BY_HAND);
}

export function setSort(view: View, list: NoteId, sort: ListSort): void {
  writePreference(view, `sort ${list}`, sort);
}

export function copySort(source: View, list: NoteId, destination: View, copy: NoteId): void {
  const sort = sortOf(source, list);
  if (sort !== BY_HAND) setSort(destination, copy, sort);
}

/** The path from the root to the bookmarked note. */
export function bookmarkOf(view: View, digit: number): readonly NoteId[] | null {
  return readPreference<NoteId[] | null>(view, `bookmark ${digit}`, null);
}

export function setBookmark(view: View, digit: number, path: readonly NoteId[]): void {
  writePreference(view, `bookmark ${digit}`, path);
}
