import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Position } from '../../store/replication/position.js';
import { expandPath, ownFile } from '../../system/directories.js';
import { asNumber, asObject, readRemembered, writeJson } from '../../system/json-file.js';

// An automatic backup is a private sync folder that is only written to, named by its document's id.

const STATE_FILE = 'backup.json';

export interface BackupState {
  readonly folder: string;
  /** Where its document was last seen. */
  readonly path: string;
  /** When it was last brought up to date. */
  readonly time: number;
  readonly position: Position;
  /** The size of all its packs, which shows if one has gone. */
  readonly size: number;
  /** The document's `LocalState` as JSON, or in an envelope if the backup is encrypted. */
  readonly local: string;
}

/** The folder that holds the backups, by the setting `backup`. Null if they are turned off. */
export function backupRoot(setting: boolean | string): string | null {
  if (typeof setting === 'string') return expandPath(setting);
  return setting ? ownFile('data', 'backups') : null;
}

/** Undefined if there is none, or it cannot be read. */
export function readBackupState(folder: string): BackupState | undefined {
  const { path, time, position, size, local } = readRemembered(join(folder, STATE_FILE));
  if (typeof path !== 'string' || typeof time !== 'number' || typeof local !== 'string') return undefined;
  return { folder, path, time, position: asObject(position) as unknown as Position, size: asNumber(size, 0), local };
}

export function writeBackupState({ folder, ...state }: BackupState): void {
  writeJson(join(folder, STATE_FILE), state);
}

/** Newest first. With `path`, only those of documents that were last seen there. */
export function listBackups(setting: boolean | string, path?: string): BackupState[] {
  const roots = new Set([backupRoot(setting), backupRoot(true)].filter((root) => root !== null));
  return [...roots]
    .flatMap((root) =>
      statSync(root, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(root).map((name) => join(root, name)) : [],
    )
    .flatMap((folder) => readBackupState(folder) ?? [])
    .filter((state) => path === undefined || state.path === path)
    .sort((a, b) => b.time - a.time);
}
