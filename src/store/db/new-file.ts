import { existsSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, NotexError } from '../../model/errors.js';
import { publishNew, refuseExisting } from '../../system/new-name.js';
import { reservePartial } from '../../system/partial-files.js';

const JOURNAL_SUFFIXES = ['-wal', '-shm', '-journal'];

/** Has `write` make a database under another name, so that `path` is never there half written, nor replaced. */
export async function writeNewFile(path: string, write: (partial: string) => unknown): Promise<void> {
  const staleJournals = JOURNAL_SUFFIXES.map((suffix) => path + suffix).filter((journal) => existsSync(journal));
  refuseExisting(path);
  if (!existsSync(dirname(path)))
    throw new NotexError('file-not-found', 'There is no folder {path}.', { path: dirname(path) });
  // What a deleted document of this name left behind would be replayed into the new one.
  for (const journal of staleJournals) rmSync(journal, { force: true });

  const { path: partial, remove } = reservePartial(dirname(path));
  try {
    await write(partial);
    publishNew(partial, path);
  } catch (error) {
    if (errorCode(error) !== '' && error instanceof Error && 'path' in error) error.path = path;
    throw error;
  } finally {
    remove();
  }
}
