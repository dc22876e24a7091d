import { errorCode } from '../../model/errors.js';
import type { Sql } from './sql.js';

export const BUSY_TIMEOUT_MS = 5000;

export function isBusy(error: unknown): boolean {
  return errorCode(error).startsWith('SQLITE_BUSY');
}

/** Runs `work`, which fails at once with a busy error where SQLite would wait for another process. */
export function withoutWaiting<Result>({ connection }: Sql, work: () => Result): Result {
  connection.exec('PRAGMA busy_timeout = 0');
  try {
    return work();
  } finally {
    connection.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
  }
}

/**
 * Begins a transaction if no other connection has the file open, and returns whether it did. SQLite gives up its WAL
 * only for the last connection, and no new one gets past the write lock. The caller turns the WAL on again.
 */
export function beginAlone(sql: Sql): boolean {
  try {
    withoutWaiting(sql, () => sql.connection.exec('PRAGMA journal_mode = DELETE; BEGIN IMMEDIATE'));
  } catch (error) {
    if (isBusy(error)) return false;
    throw error;
  }
  // Another process may have opened the file between those two statements.
  const isAlone = sql.connection.pragma('journal_mode', { simple: true }) === 'delete';
  if (!isAlone) sql.rollBack();
  return isAlone;
}
