import { generateKeyBetween, generateNKeysBetween } from 'fractional-indexing';
import type { KnownList, NoteId } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';
import { addEntry, ADOPTED_POSITION, KEY_OF_ID, removeEntry } from '../derived/entries.js';
import type { Transaction } from './view.js';

/** Null when the link was removed, and undefined when there never was one. */
export function linkPosition(sql: Sql, parent: NoteId, child: NoteId): string | null | undefined {
  return sql.value('SELECT iif(present, position, NULL) FROM link WHERE parent = ? AND child = ?', parent, child);
}

/** What a deletion records of a note's links. `coming` has the heads that lists are about to get. */
export function knownLists(sql: Sql, id: NoteId, coming?: ReadonlyMap<NoteId, string>): KnownList[] {
  return sql
    .rows<{ parent: NoteId; clock: number; heads: string | null }>(
      `SELECT parent, presence_clock AS clock, (SELECT heads FROM note WHERE id = parent AND present) AS heads
       FROM link WHERE child = ?`,
      id,
    )
    .map(({ parent, clock, heads }) => [parent, clock, heads === null ? '' : (coming?.get(parent) ?? heads)]);
}

/** The one way that a link changes: it gets a position, or null to remove it. Only what changes moves its clock. */
export function writeLink(tx: Transaction, parent: NoteId, child: NoteId, position: string | null): void {
  const { sql } = tx;
  const before = linkPosition(sql, parent, child) ?? null;
  if (position === null) {
    sql.run(
      'UPDATE link SET present = 0, presence_clock = presence_clock + 1 WHERE parent = ? AND child = ? AND present',
      ...[parent, child],
    );
    removeEntry(sql, parent, child);
  } else {
    sql.run(
      `INSERT INTO link (parent, child, present, presence_clock, position, order_clock) VALUES (?, ?, 1, 1, ?, 1)
       ON CONFLICT DO UPDATE SET
         present = 1, presence_clock = presence_clock + (NOT present),
         position = excluded.position, order_clock = order_clock + (position != excluded.position)`,
      ...[parent, child, position],
    );
    addEntry(sql, parent, child);
  }
  if (before === position) return;
  tx.undoLog?.recordLink(parent, child, before, position);
  tx.commit.addLink(parent, child);
}

// Positions come from links rather than entries, so that a note in the trash keeps its place to itself.
function positionBelow(sql: Sql, parent: NoteId, limit: string): string | null {
  return sql.value<string>('SELECT max(position) FROM link WHERE parent = ? AND position < ?', parent, limit) ?? null;
}

export function appendLink(tx: Transaction, parent: NoteId, child: NoteId): void {
  const last = positionBelow(tx.sql, parent, ADOPTED_POSITION);
  writeLink(tx, parent, child, generateKeyBetween(last, null));
}

/** New positions that put `children`, in order, just before `next`; at the end of the list if that is null. */
export function positionsBefore(
  sql: Sql,
  parent: NoteId,
  children: readonly NoteId[],
  next: NoteId | null,
): Map<NoteId, string> {
  const upper = (next === null ? null : linkPosition(sql, parent, next)) ?? null;
  // Two devices can give two notes one position. Nothing fits between those, so the earlier ones move down too.
  const tied = sql.values<NoteId>(
    `SELECT child_id FROM entry WHERE parent = ${KEY_OF_ID} AND position = ? AND child_id < ? ORDER BY child_id`,
    ...[parent, upper, next],
  );
  const placed = [...tied.filter((id) => !children.includes(id)), ...children];
  const keys = generateNKeysBetween(positionBelow(sql, parent, upper ?? ADOPTED_POSITION), upper, placed.length);
  return new Map(placed.map((id, index) => [id, keys[index] ?? '']));
}
