import type { NoteId } from '../../model/note/note.js';
import { LOOP } from '../../model/note/numbers.js';
import type { Sql } from '../db/sql.js';

/** Sorts after every real position. */
export const ADOPTED_POSITION = '~';

export const KEY_OF_ID = '(SELECT key FROM note WHERE id = ?)';

/** SQL for a note's number or total, as a number; null if it has none. */
export function valueOf(note: string): string {
  return `CAST(iif(${note}.function IS NULL, ${note}.number, nullif(${note}.total, '${LOOP}')) AS REAL)`;
}

// Notes without a number or a function sort after those with one.
const SORT_VALUES = `
  child.title_key, child.date, child.created, coalesce(${valueOf('child')}, 1e308), coalesce(child.function, '~')`;

/** The entries that the links call for. */
export const ENTRIES_OF_LINKS = `
  SELECT parent.key, child.key, child.id, link.position, ${SORT_VALUES}, 0
  FROM link CROSS JOIN note parent ON parent.id = link.parent CROSS JOIN note child ON child.id = link.child
  WHERE link.present AND parent.live AND child.live`;

function insertFromLinks(condition: string): string {
  return `
    INSERT INTO entry ${ENTRIES_OF_LINKS} AND ${condition}
    ON CONFLICT DO UPDATE SET position = excluded.position, adopted = 0`;
}

const FROM_ONE_LINK = insertFromLinks('link.parent = ? AND link.child = ?');
const FROM_LINKS_TO = insertFromLinks('link.child = ?');
const FROM_LINKS_FROM = insertFromLinks('link.parent = ?');

export function addEntry(sql: Sql, parent: NoteId, child: NoteId): void {
  sql.run(FROM_ONE_LINK, parent, child);
}

export function removeEntry(sql: Sql, parent: NoteId, child: NoteId): void {
  sql.run(`DELETE FROM entry WHERE parent = ${KEY_OF_ID} AND child = ${KEY_OF_ID}`, parent, child);
}

export function addEntries(sql: Sql, id: NoteId): void {
  sql.run(FROM_LINKS_TO, id);
  sql.run(FROM_LINKS_FROM, id);
}

export function removeEntries(sql: Sql, key: number): void {
  sql.run('DELETE FROM entry WHERE child = ?', key);
  sql.run('DELETE FROM entry WHERE parent = ?', key);
}

export function refreshSortValues(sql: Sql, key: number): void {
  sql.run(
    `UPDATE entry SET (title_key, date, created, number, function) =
       (SELECT ${SORT_VALUES} FROM note child WHERE child.key = entry.child)
     WHERE child = ?`,
    key,
  );
}

/** Shows `child` in a list that no link puts it in. */
export function adopt(sql: Sql, parent: NoteId, child: NoteId): void {
  sql.run(
    `INSERT INTO entry SELECT ${KEY_OF_ID}, child.key, child.id, ?, ${SORT_VALUES}, 1 FROM note child WHERE child.id = ?`,
    ...[parent, ADOPTED_POSITION, child],
  );
}
