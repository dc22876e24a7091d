import { sameValue, type Snapshot } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { fold } from '../../model/text/fold.js';
import type { Sql, SqlValue } from '../db/sql.js';
import { readRevision, splitIds } from '../records/revisions.js';
import { occurrenceRows } from './event-rows.js';
import { mentionRows } from './mention-rows.js';
import { taskRows } from './task-rows.js';

/** Fills one table that holds rows for each live note, by that note's key in its column `note`. */
interface Indexer {
  readonly table: string;
  /** Raise it whenever a note would give other rows. Each document then fills the table again, once. */
  readonly version: number;
  readonly columns: readonly string[];
  rows(head: Snapshot): readonly (readonly SqlValue[])[];
}

const INDEXERS: readonly Indexer[] = [
  {
    table: 'tag',
    version: 1,
    columns: ['folded', 'name'],
    // Of two spellings that a merge has left, the first is shown.
    rows: ({ state }) => [...new Map(state.tags.toReversed().map((tag) => [fold(tag), tag]))],
  },
  {
    table: 'task',
    version: 1,
    columns: ['place', 'outline', 'start', 'due', 'resources', 'content'],
    rows: ({ state }) => taskRows(state),
  },
  {
    table: 'occurrence',
    version: 1,
    columns: ['released', 'name', 'all_day', 'at', 'remind'],
    rows: ({ state }) => occurrenceRows(state),
  },
  {
    table: 'mention',
    version: 1,
    columns: ['target'],
    rows: (head) => [...new Set(mentionRows(head))].map((target) => [target]),
  },
];

export const INDEXED_TABLES: readonly string[] = INDEXERS.map(({ table }) => table);

const rowsOf = (indexer: Indexer, head: Snapshot) => (head.state.trashed ? [] : indexer.rows(head));

function insertRows(sql: Sql, indexer: Indexer, key: number, head: Snapshot): void {
  const { table, columns } = indexer;
  for (const row of rowsOf(indexer, head)) {
    sql.run(`INSERT INTO ${table} (note, ${columns.join()}) VALUES (?${', ?'.repeat(columns.length)})`, key, ...row);
  }
}

/** Writes a note's rows in every table, in place of those that it had unless it is new. */
export function indexNote(sql: Sql, key: number, head: Snapshot, isNew: boolean): void {
  for (const indexer of INDEXERS) {
    if (!isNew) sql.run(`DELETE FROM ${indexer.table} WHERE note = ?`, key);
    insertRows(sql, indexer, key, head);
  }
}

export function isNoteIndexed(sql: Sql, key: SqlValue, head: Snapshot): boolean {
  const sorted = (rows: readonly unknown[]) => rows.map((row) => JSON.stringify(row)).sort();
  return INDEXERS.every((indexer) => {
    const stored = sql.rows<object>(`SELECT ${indexer.columns.join()} FROM ${indexer.table} WHERE note = ?`, key);
    return sameValue(sorted(stored.map(Object.values)), sorted(rowsOf(indexer, head)));
  });
}

function outdatedIndexers(sql: Sql): Indexer[] {
  return INDEXERS.filter(
    ({ table, version }) => sql.value('SELECT version FROM indexer WHERE name = ?', table) !== version,
  );
}

export function hasOutdatedTables(sql: Sql): boolean {
  return outdatedIndexers(sql).length > 0;
}

/** Records that the tables are as this version fills them. */
export function recordIndexers(sql: Sql): void {
  for (const { table, version } of INDEXERS) sql.run('REPLACE INTO indexer VALUES (?, ?)', table, version);
}

/** Fills again each table that another version of its indexer has filled. */
export async function rebuildOutdatedTables(sql: Sql, progress: Progress): Promise<void> {
  const outdated = outdatedIndexers(sql);
  if (outdated.length === 0) return;
  for (const { table } of outdated) sql.run(`DELETE FROM ${table}`);
  const notes = sql.rows<{ key: number; heads: string }>('SELECT key, heads FROM note WHERE live');
  progress.begin(notes.length);
  for (const { key, heads } of notes) {
    const head = readRevision(sql, splitIds(heads)[0] ?? '');
    for (const indexer of outdated) insertRows(sql, indexer, key, head);
    await progress.advance();
  }
  recordIndexers(sql);
}
