import { chmodSync, existsSync, linkSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { createDatabase, isWritable } from '../db/connection.js';
import { tryRead } from '../db/damage.js';
import { FORMAT } from '../db/migrations.js';
import { documentName } from '../document/document.js';
import { flushFolder } from '../document/replacement.js';
import { carveRows } from './carve.js';
import { inUse, keptPath, withFolderBeside } from './kept-file.js';
import { withPages, type Pages } from './pages.js';

export interface Rebuilt {
  /** Where the damaged file now is. */
  readonly kept: string;
  /** It had fewer pages than its header says. */
  readonly wasCut: boolean;
}

/** Changes whenever the file or its WAL does. */
function stampOf(path: string): string {
  const stats = [path, `${path}-wal`].map((file) => statSync(file, { throwIfNoEntry: false }));
  return stats.map((each) => (each?.size ? `${each.ino} ${each.size} ${each.mtimeMs}` : '')).join();
}

async function fill(successor: string, pages: Pages, password: string | null, progress: Progress): Promise<boolean> {
  // Without a header the format is not known, and the latest has a table for every row of an earlier one.
  const format = pages.stated('format') ?? 0;
  const sql = createDatabase(successor, password, format >= 1 && format < FORMAT ? format : FORMAT);
  try {
    sql.connection.exec('PRAGMA foreign_keys = OFF; PRAGMA journal_mode = DELETE; BEGIN');
    const isDocument = await carveRows(pages, sql, false, progress);
    sql.run('COMMIT');
    return isDocument;
  } finally {
    sql.connection.close();
  }
}

/** With links, so that the path leads to one file or the other whenever the program is stopped. */
function swap(path: string, successor: string, kept: string): void {
  const journals = ['-wal', '-journal'].filter((end) => statSync(path + end, { throwIfNoEntry: false })?.size);
  chmodSync(successor, statSync(path).mode);
  for (const end of [...journals, '']) tryRead(() => linkSync(path + end, kept + end));
  for (const end of [...journals, '']) if (!existsSync(kept + end)) renameSync(path + end, kept + end);
  // They would be replayed into the successor.
  for (const end of ['-wal', '-shm', '-journal']) rmSync(path + end, { force: true });
  renameSync(successor, path);
  flushFolder(dirname(path));
}

/**
 * Replaces a file that does not open by a sound one with every row in its pages, which then needs the repair of its
 * records. A file that has no row of a document is left as it is, and the result is null.
 */
export async function rebuildFile(given: string, password: string | null, progress: Progress): Promise<Rebuilt | null> {
  const path = realpathSync(given);
  if (!isWritable(path))
    throw new NotexError('read-only', '{name} is read-only, so it cannot be changed.', { name: documentName(path) });
  const stamp = stampOf(path);
  return withFolderBeside(path, async (folder) => {
    const successor = join(folder, 'sound');
    const found = await withPages(path, password, progress, async (pages) => {
      const isDocument = await fill(successor, pages, pages.isEncrypted ? password : null, progress);
      const last = pages.stated('pages') ?? 0;
      return (
        isDocument && {
          wasCut: pages.numbers.length < last || (last > 0 && pages.read(last).bytes.length < pages.usable),
        }
      );
    });
    if (!found) return null;
    if (stampOf(path) !== stamp) throw inUse();
    progress.passPointOfNoReturn();
    const kept = keptPath(path);
    swap(path, successor, kept);
    return { ...found, kept };
  });
}
