import { sameValue, type NoteState } from '../../model/note/note.js';
import { fixedTime, isDate, type Occurrence } from '../../model/time/event-time.js';
import { earliestOpen, isOccurrence, leadOf } from '../../model/time/event.js';
import type { Sql, SqlValue } from '../db/sql.js';

/** A note's rows in the table `occurrence`, in the order of its primary key. */
function occurrenceRows(state: NoteState): (string | number)[][] {
  if (state.trashed !== null) return [];
  const row = (released: number, name: Occurrence, lead: number) => {
    const at = fixedTime(name);
    return [released, name, Number(isDate(name)), at, at - lead];
  };
  const open = earliestOpen(state);
  const released = Array.isArray(state.released) ? [...new Set(state.released.filter(isOccurrence))].sort() : [];
  return [
    ...(state.event && isOccurrence(open) ? [row(0, open, leadOf(state.event))] : []),
    ...released.map((name) => row(1, name, 0)),
  ];
}

export function projectEvent(sql: Sql, key: number, state: NoteState): void {
  for (const row of occurrenceRows(state)) sql.run('INSERT INTO occurrence VALUES (?, ?, ?, ?, ?, ?)', key, ...row);
}

export function isEventProjected(sql: Sql, key: SqlValue, state: NoteState): boolean {
  const query = 'SELECT released, name, all_day, at, remind FROM occurrence WHERE note = ? ORDER BY released, name';
  return sameValue(sql.rows<object>(query, key).map(Object.values), occurrenceRows(state));
}
