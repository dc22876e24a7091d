import type { NoteId } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';

/** Texts whose revisions are gone, other than those that wait for them. */
export const UNNAMED_BODIES =
  "body WHERE NOT EXISTS (SELECT 1 FROM revision WHERE revision.body = body.id) AND id NOT IN (SELECT id FROM lost WHERE kind = 'body')";

/** A revision or a blob that damage has taken from this file, or a body whose revision it has taken. */
export interface Lost {
  readonly id: string;
  readonly kind: 'revision' | 'blob' | 'body';
  readonly note: NoteId;
  /** The revision that a repair wrote to show the note meanwhile. */
  readonly standIn: string | null;
  /** What the user is told for as long as it is missing. */
  readonly message: string | null;
}

export function recordLost(sql: Sql, { id, kind, note, standIn, message }: Lost): void {
  sql.run('INSERT OR IGNORE INTO lost VALUES (?, ?, ?, ?, ?)', id, kind, note, standIn, message);
}

export function readLost(sql: Sql): Lost[] {
  return sql.rows('SELECT id, kind, note, stand_in AS standIn, message FROM lost ORDER BY rowid');
}

export function hasLost(sql: Sql): boolean {
  return sql.value('SELECT 1 FROM lost') !== undefined;
}

export function isLost(sql: Sql, id: string): boolean {
  return sql.value('SELECT 1 FROM lost WHERE id = ?', id) !== undefined;
}

export function lossMessages(sql: Sql): string[] {
  return [...new Set(readLost(sql).flatMap(({ message }) => message ?? []))];
}
