import { chmodSync, closeSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { replacementPath } from '../db/connection.js';
import { beginAlone } from '../db/locks.js';
import { runInSubprocess } from '../db/subprocess.js';
import type { Document } from './document.js';

export function flushFolder(path: string): void {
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
export function replaceFile(
  document: Document,
  password: string | null,
  progress: Progress,
  write: (successor: string) => Promise<void>,
): Promise<void> {
  const { path, name } = document;
  const successor = replacementPath(path);
  const clear = () => ['', '-journal', '-wal', '-shm'].forEach((end) => rmSync(successor + end, { force: true }));
  return document.rewrite('rewrite', progress, async () => {
    if (!beginAlone(document.sql))
      throw new NotexError('in-use', '{name} is open in another program. Close it there, and try again.', { name });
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
  });
}

/** Writes the file anew, in place. False if a reader in another process keeps old pages in the WAL. */
export function vacuum(document: Document, progress: Progress): Promise<boolean> {
  return document.rewrite('rewrite', progress, async () => {
    await runInSubprocess(document.sql, 'VACUUM', [], progress);
    return document.sql.truncateWal();
  });
}
