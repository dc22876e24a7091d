import { join } from 'node:path';
import type { Progress } from '../../model/progress.js';
import { createDatabase, openReader } from '../db/connection.js';
import { tryRead } from '../db/damage.js';
import { formatOf } from '../db/migrations.js';
import type { Sql, SqlValue } from '../db/sql.js';
import type { Document } from '../document/document.js';
import { replaceFile } from '../document/replacement.js';
import { carveRows } from './carve.js';
import { inUse, keptPath, withKeptCopy } from './kept-file.js';
import { withPages } from './pages.js';

type Row = SqlValue[];

/** The rows that a query gives before it meets damage. Returns whether it got to the end. */
async function scan(sql: Sql, query: string, take: (row: Row) => void, progress: Progress): Promise<boolean> {
  const rows = tryRead(() => sql.connection.prepare(query).raw().iterate() as IterableIterator<Row>);
  if (!rows) return false;
  try {
    for (let next = tryRead(() => rows.next()); next; next = tryRead(() => rows.next())) {
      if (next.done) return true;
      take(next.value);
      await progress.advance(0);
    }
    return false;
  } finally {
    rows.return?.();
  }
}

/** Queries for a table's keys: from both ends of the table, and of each of its indexes. */
function keyQueries(model: Sql, table: string, key: readonly string[]): string[] {
  const indexes = model.values<string>('SELECT name FROM pragma_index_list(?)', table).map((index) => ({
    source: `INDEXED BY ${index}`,
    columns: model.values<string>('SELECT name FROM pragma_index_info(?)', index),
  }));
  return [{ source: 'NOT INDEXED', columns: key }, ...indexes].flatMap(({ source, columns }) =>
    ['ASC', 'DESC'].map((way) => {
      const order = columns.map((column) => `${column} ${way}`).join();
      return `SELECT ${key.join()} FROM ${table} ${source} ORDER BY ${order}`;
    }),
  );
}

/** Returns whether the table could be read to its end. */
async function copyTable(from: Sql, to: Sql, table: string, hasRowid: boolean, progress: Progress): Promise<boolean> {
  const columns = to.values<string>('SELECT name FROM pragma_table_info(?)', table);
  const select = `SELECT ${columns.join()} FROM ${table} NOT INDEXED`;
  const insert = `INSERT OR IGNORE INTO ${table} VALUES (${columns.map(() => '?').join()})`;
  const take = (row: Row) => tryRead(() => to.run(insert, ...row));
  if (await scan(from, select, take, progress)) return true;

  // A scan ends at the first bad page. The rows beyond it are fetched one by one, by whatever keys can be found.
  const key = hasRowid ? ['rowid'] : to.values<string>('SELECT name FROM pragma_table_info(?) WHERE pk', table);
  const keys = new Map<string, Row>();
  for (const query of keyQueries(to, table, key)) {
    await scan(from, query, (row) => keys.set(JSON.stringify(row), row), progress);
  }
  const selectOne = `${select} WHERE ${key.map((column) => `${column} = ?`).join(' AND ')}`;
  for (const values of keys.values()) {
    const row = tryRead(() => from.row<Record<string, SqlValue>>(selectOne, ...values));
    if (row) take(Object.values(row));
    await progress.advance(0);
  }
  return false;
}

/** Fills `to` with the rows that SQLite can read, and then with those in the pages of `kept`, a copy of the file. */
async function copyTables(
  from: Sql,
  to: Sql,
  kept: string,
  password: string | null,
  progress: Progress,
): Promise<void> {
  to.connection.exec('PRAGMA foreign_keys = OFF; BEGIN');
  const tables = to.rows<{ name: string; wr: number }>(
    "SELECT name, wr FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
  );
  progress.begin(null);
  const whole = new Set<string>();
  for (const { name, wr } of tables) if (await copyTable(from, to, name, wr === 0, progress)) whole.add(name);
  await withPages(kept, password, progress, (pages) => carveRows(pages, to, whole.has('body'), progress));
  to.run('COMMIT');
  progress.passPointOfNoReturn();
}

/** Copies a database page by page, as one transaction of the file that it is written to. */
async function copyPages(from: Sql, path: string, onceLocked: () => void): Promise<void> {
  const progress = () => {
    onceLocked();
    return 256;
  };
  const { totalPages } = await from.connection.backup(path, { progress });
  // The driver takes a lock that it could not get for the end of the work.
  if (totalPages === 0) throw inUse();
}

function rescueInPlace({ sql, path }: Document, kept: string, progress: Progress): Promise<void> {
  const version = () => sql.value('PRAGMA data_version');
  const versionRead = version();
  const requireUnchanged = () => {
    if (version() !== versionRead) throw inUse();
  };
  return withKeptCopy(path, kept, progress, async (folder) => {
    const sound = createDatabase(join(folder, 'sound'), null, formatOf(sql));
    try {
      await copyTables(sql, sound, kept, null, progress);
      await copyPages(sound, path, requireUnchanged);
    } finally {
      sound.connection.close();
    }
  });
}

/** A damaged page cannot be decrypted, so this file cannot be copied page by page. */
function rescueEncrypted(document: Document, kept: string, progress: Progress): Promise<void> {
  const { path, password } = document;
  return replaceFile(document, password, progress, (successor) =>
    withKeptCopy(path, kept, progress, async () => {
      const sound = createDatabase(successor, password, formatOf(document.sql));
      // After one such page every read fails until the transaction ends, and the document's own holds the lock.
      const damaged = openReader(document.sql);
      try {
        await copyTables(damaged, sound, kept, password, progress);
      } finally {
        damaged.connection.close();
        sound.connection.close();
      }
    }),
  );
}

/**
 * Replaces a file whose structure is damaged by a sound one that has every row that can still be read. Other tools may
 * get more out of the damaged one, so it is kept; the result is its path.
 */
export async function rescueFile(document: Document, progress: Progress): Promise<string> {
  const kept = keptPath(document.path);
  if (document.password !== null) await rescueEncrypted(document, kept, progress);
  else await document.rewrite('repair', progress, () => rescueInPlace(document, kept, progress));
  return kept;
}
