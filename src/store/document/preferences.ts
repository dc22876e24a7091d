import type { NoteId } from '../../model/note/note.js';
import { BY_HAND, type ListSort } from '../../model/note/sort.js';
import type { Document } from './document.js';

// Ways of looking at a document. They are no changes to it, so they are neither undone nor synced,
// and a read-only document keeps them while it is open.
const unsaved = new WeakMap<Document, Map<string, string>>();

export function readPreference<Value>(document: Document, name: string, otherwise: Value): Value {
  const json =
    unsaved.get(document)?.get(name) ?? document.sql.value<string>('SELECT value FROM preference WHERE name = ?', name);
  return json === undefined ? otherwise : (JSON.parse(json) as Value);
}

export function writePreference(document: Document, name: string, value: unknown): void {
  const json = JSON.stringify(value);
  if (document.isReadOnly) unsaved.set(document, new Map(unsaved.get(document)).set(name, json));
  else document.sql.run('REPLACE INTO preference (name, value) VALUES (?, ?)', name, json);
  document.announceChange();
}

export function sortOf(document: Document, list: NoteId): ListSort {
  return readPreference(document, `sort ${list}`, BY_HAND);
}

export function setSort(document: Document, list: NoteId, sort: ListSort): void {
  writePreference(document, `sort ${list}`, sort);
}

export function copySort(source: Document, list: NoteId, destination: Document, copy: NoteId): void {
  const sort = sortOf(source, list);
  if (sort !== BY_HAND) setSort(destination, copy, sort);
}

/** The path from the root to the bookmarked note. */
export function bookmarkOf(document: Document, digit: number): readonly NoteId[] | null {
  return readPreference<NoteId[] | null>(document, `bookmark ${digit}`, null);
}

export function setBookmark(document: Document, digit: number, path: readonly NoteId[]): void {
  writePreference(document, `bookmark ${digit}`, path);
}
