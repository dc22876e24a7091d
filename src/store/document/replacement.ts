import { chmodSync, closeSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, NotexError } from '../../model/errors.js';
import { replacementPath } from '../db/connection.js';
import type { Document } from './document.js';

/** SQLite gives up its write-ahead journal only for the last connection, and no new one gets past the write lock. */
function lockExclusively(document: Document): void {
  try {
    document.withoutWaiting(() => document.sql.connection.exec('PRAGMA journal_mode = DELETE; BEGIN IMMEDIATE'));
  } catch (error) {
    if (!errorCode(error).startsWith('SQLITE_BUSY')) throw error;
    throw new NotexError('in-use', '{name} is open in another program. Close it there, and try again.', {
      name: document.name,
    });
  }
}

function flushFolder(path: string): void {
  try {
    const folder = openSync(path, 'r');
    try {
      fsyncSync(folder);
    } finally {
      closeSync(folder);
    }
  } catch {
    // Not every file system can do this, and the new file is in place either way.
  }
}

/**
 * Has `write` make a new file, under `password`, that takes the place of the document's in one step. So whenever the
 * program is stopped, the path leads to the whole of one or the other.
 */
export async function replaceFile(
  document: Document,
  password: string | null,
  write: (successor: string) => Promise<void>,
): Promise<void> {
  document.requireWritable();
  const { path } = document;
  const successor = replacementPath(path);
  const clear = () => ['', '-journal', '-wal', '-shm'].forEach((end) => rmSync(successor + end, { force: true }));
  lockExclusively(document);
  try {
    clear();
    await write(successor);
    chmodSync(successor, statSync(path).mode);
    renameSync(successor, path);
  } catch (error) {
    clear();
    document.reopen(document.password);
    throw error;
  }
  flushFolder(dirname(path));
  document.reopen(password);
}
