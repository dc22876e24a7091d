import { renameSync, rmSync, statSync } from 'node:fs';
import { t } from '../../i18n/translate.js';
import { randomId } from './ids.js';

/** A WAL of one page, which is what a checkpoint leaves: a stamp, and no change. */
const IDLE_WAL_BYTES = 32 + 24 + 4096;

export function walBytes(path: string): number {
  return statSync(`${path}-wal`, { throwIfNoEntry: false })?.size ?? 0;
}

export function removeWal(path: string): void {
  for (const suffix of ['-shm', '-wal']) rmSync(path + suffix, { force: true });
}

/** Takes the WAL at `path` out of SQLite's way. If it holds changes it is kept, and the result tells the user so. */
export function setWalAside(path: string): (() => string)[] {
  const kept = `${path}.stray-wal-${randomId().slice(0, 6)}`;
  const hasChanges = walBytes(path) > IDLE_WAL_BYTES;
  if (hasChanges) renameSync(`${path}-wal`, kept);
  removeWal(path);
  const notice = () =>
    t('The journal beside {path} belongs to a file that was there before. It was not applied, and is kept as {kept}.', {
      path,
      kept,
    });
  return hasChanges ? [notice] : [];
}
