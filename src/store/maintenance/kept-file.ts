// The damaged file, which is kept beside its successor since other tools may get more out of it.
import { chmodSync, closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { reservePartial } from '../../system/partial-files.js';
import { runScript } from '../../system/script.js';
import { randomId } from '../db/ids.js';
import { writeNewFile } from '../db/new-file.js';

const COPY = `
  try { require('node:fs').copyFileSync(process.argv[1], process.argv[2]); console.log('copied'); } catch ({ code }) { console.log(code); }`;

export function keptPath(path: string): string {
  return `${path}.damaged-${randomId().slice(0, 6)}`;
}

export function inUse(): NotexError {
  return new NotexError('in-use', 'Another program is writing to the document. Close it, and repair again.');
}

/** Gives `work` a private folder beside the document, which goes afterwards. */
export async function withFolderBeside<Result>(
  path: string,
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const partial = reservePartial(dirname(path));
  try {
    mkdirSync(partial.path, { mode: 0o700 });
    return await work(partial.path);
  } finally {
    partial.remove();
  }
}

/** In a process of its own, because closing a file that was read gives up this process's locks on it. */
async function copyInSubprocess(path: string, copy: string, progress: Progress): Promise<void> {
  const code = (await runScript(COPY, [path, copy], '', progress)).trim();
  if (code !== 'copied') throw Object.assign(new Error(code), { code, path });
}

function flushAsPrivate(path: string): void {
  chmodSync(path, 0o600);
  const file = openSync(path, 'r+');
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/**
 * Copies a file that SQLite has open to `kept`, byte for byte and with its WAL, and gives `work` a private folder.
 * The copy goes again if that fails.
 */
export function withKeptCopy(
  path: string,
  kept: string,
  progress: Progress,
  work: (folder: string) => Promise<void>,
): Promise<void> {
  return withFolderBeside(path, async (folder) => {
    // The WAL comes first, so that a checkpoint in between loses nothing.
    const wal = statSync(`${path}-wal`, { throwIfNoEntry: false })?.size ? join(folder, 'wal') : undefined;
    if (wal) await copyInSubprocess(`${path}-wal`, wal, progress);
    await writeNewFile(kept, (partial) =>
      copyInSubprocess(path, partial, progress).then(() => flushAsPrivate(partial)),
    );
    try {
      if (wal) {
        flushAsPrivate(wal);
        renameSync(wal, `${kept}-wal`);
      }
      await work(folder);
    } catch (error) {
      for (const end of ['', '-wal']) rmSync(kept + end, { force: true });
      throw error;
    }
  });
}
