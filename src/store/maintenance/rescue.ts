import { closeSync, copyFileSync, linkSync, openSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { reservePartial } from '../../system/partial-files.js';
import { createDatabase, openReader } from '../db/connection.js';
import { tryRead } from '../db/damage.js';
import { randomId } from '../db/ids.js';
import { formatOf } from '../db/migrations.js';
import { writeNewFile } from '../db/new-file.js';
import type { Sql, SqlValue } from '../db/sql.js';
import type { Document } from '../document/document.js';
import { replaceFile } from '../document/replacement.js';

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

async function copyTable(from: Sql, to: Sql, table: string, hasRowid: boolean, progress: Progress): Promise<void> {
  const columns = to.values<string>('SELECT name FROM pragma_table_info(?)', table);
  const select = `SELECT ${columns.join()} FROM ${table} NOT INDEXED`;
  const insert = `INSERT OR IGNORE INTO ${table} VALUES (${columns.map(() => '?').join()})`;
  const take = (row: Row) => tryRead(() => to.run(insert, ...row));
  if (await scan(from, select, take, progress)) return;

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
}

async function copyTables(from: Sql, to: Sql, progress: Progress): Promise<void> {
  to.connection.exec('PRAGMA foreign_keys = OFF; BEGIN');
  const tables = to.rows<{ name: string; wr: number }>(
    "SELECT name, wr FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
  );
  progress.begin(null);
  for (const { name, wr } of tables) await copyTable(from, to, name, wr === 0, progress);
  to.run('COMMIT');
  progress.passPointOfNoReturn();
}

/** Copies a database page by page, as one transaction of the file that it is written to. */
async function copyPages(from: Sql, path: string, onceLocked?: () => void): Promise<void> {
  const progress = () => {
    onceLocked?.();
    return 256;
  };
  const { totalPages } = await from.connection.backup(path, { progress });
  // The driver takes a lock that it could not get for the end of the work.
  if (totalPages === 0) throw inUse();
}

function inUse(): NotexError {
  return new NotexError('in-use', 'Another program is writing to the document. Close it, and repair again.');
}

async function rescueInPlace({ sql, path }: Document, kept: string, progress: Progress): Promise<void> {
  const version = () => sql.value('PRAGMA data_version');
  const versionRead = version();
  const scratch = reservePartial(dirname(path));
  let sound: Sql | undefined;
  try {
    const fresh = (sound = createDatabase(scratch.path, null, formatOf(sql)));
    await copyTables(sql, fresh, progress);
    await writeNewFile(kept, (partial) => {
      closeSync(openSync(partial, 'wx', 0o600));
      return copyPages(sql, partial);
    });
    const requireUnchanged = () => {
      if (version() !== versionRead) throw inUse();
    };
    await copyPages(fresh, path, requireUnchanged).catch((error: unknown) => {
      rmSync(kept, { force: true });
      throw error;
    });
  } finally {
    sound?.connection.close();
    scratch.remove();
  }
}

/** A damaged page cannot be decrypted, so this file cannot be copied page by page. */
function rescueEncrypted(document: Document, kept: string, progress: Progress): Promise<void> {
  return replaceFile(document, document.password, progress, async (successor) => {
    const sound = createDatabase(successor, document.password, formatOf(document.sql));
    // After one such page every read fails until the transaction ends, and the document's own holds the lock.
    const damaged = openReader(document.sql);
    try {
      await copyTables(damaged, sound, progress);
    } finally {
      damaged.connection.close();
      sound.connection.close();
    }
    await writeNewFile(kept, (partial) => linkOrCopy(document.path, partial));
  });
}

/** A link if it can be, because closing a file that was read gives up this process's locks on it. */
function linkOrCopy(path: string, copy: string): void {
  try {
    linkSync(path, copy);
  } catch {
    copyFileSync(path, copy);
  }
}

/**
 * Replaces a file whose structure is damaged by a sound one that has every row that can still be read. Other tools may
 * get more out of the damaged one, so it is kept; the result is its path.
 */
export async function rescueFile(document: Document, progress: Progress): Promise<string> {
  const kept = `${document.path}.damaged-${randomId().slice(0, 6)}`;
  if (document.password !== null) await rescueEncrypted(document, kept, progress);
  else await document.rewrite('repair', progress, () => rescueInPlace(document, kept, progress));
  return kept;
}
