import { LOOP, totalOf, type TotalFunction } from '../../model/note/numbers.js';
import type { Sql } from '../db/sql.js';
import { refreshSortValues } from './entries.js';

function calculate(sql: Sql, key: number, kind: TotalFunction): string | null {
  const values =
    'SELECT iif(note.function IS NULL, note.number, total) FROM entry JOIN note ON note.key = child WHERE parent = ?';
  return totalOf(kind, sql.values(values, key));
}

/** A count does not depend on its children's values. */
function dependants(sql: Sql, key: number): number[] {
  return sql.values(
    "SELECT key FROM entry JOIN note ON note.key = parent WHERE child = ? AND note.function != 'count'",
    key,
  );
}

/** Works out again the totals that this transaction has outdated, each after all that it depends on. */
export function updateTotals(sql: Sql): void {
  const outdated = sql.values<number>('SELECT note FROM untotalled');
  if (outdated.length === 0) return;
  const waitingFor = new Map(outdated.map((key) => [key, 0]));
  for (const key of waitingFor.keys())
    for (const above of dependants(sql, key)) waitingFor.set(above, (waitingFor.get(above) ?? 0) + 1);

  const write = (key: number, total: string | null) => {
    if (sql.run('UPDATE note SET total = ? WHERE key = ? AND total IS NOT ?', total, key, total) > 0)
      refreshSortValues(sql, key);
    waitingFor.delete(key);
  };
  const ready = [...waitingFor].flatMap(([key, count]) => (count === 0 ? [key] : []));
  for (const key of ready) {
    const kind = sql.value<TotalFunction | null>('SELECT function FROM note WHERE key = ?', key);
    write(key, kind ? calculate(sql, key, kind) : null);
    for (const above of dependants(sql, key)) {
      const count = (waitingFor.get(above) ?? 0) - 1;
      waitingFor.set(above, count);
      if (count === 0) ready.push(above);
    }
  }
  for (const key of waitingFor.keys()) write(key, LOOP);
  sql.run('DELETE FROM untotalled');
}

export function countWrongTotals(sql: Sql): number {
  const notes = sql.rows<{ key: number; kind: TotalFunction; total: string | null }>(
    'SELECT key, function AS kind, total FROM note WHERE function IS NOT NULL AND live',
  );
  return notes.filter(({ key, kind, total }) => total !== calculate(sql, key, kind)).length;
}
