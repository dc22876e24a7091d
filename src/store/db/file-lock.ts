import type { Progress } from '../../model/progress.js';
import { addressOf, connect } from './connection.js';
import { isBusy } from './locks.js';

const PAUSE_MS = 30;

/** Runs `work` while no other holder of the lock at `path` does. The lock is SQLite's, so a killed process gives it up. */
export async function withFileLock<Result>(
  path: string,
  progress: Progress,
  work: () => Promise<Result>,
): Promise<Result> {
  const connection = connect(addressOf(path, null), { timeout: 0 });
  try {
    for (;;) {
      try {
        connection.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
        break;
      } catch (error) {
        if (!isBusy(error)) throw error;
      }
      await progress.waitFor(new Promise((resolve) => setTimeout(resolve, PAUSE_MS)));
    }
    return await work();
  } finally {
    connection.close();
  }
}
