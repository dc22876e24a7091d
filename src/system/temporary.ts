import { closeSync, lstatSync, mkdtempSync, openSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join, resolve } from 'node:path';

const PREFIX = 'notex-opened-';
/** Nothing tells when a desktop program has read its file, so the file gets this long. */
const KEPT_MS = 3_600_000;
const LONGEST_STEM = 50;
const BATCH_CHARACTERS = 65_536;

/** A name that is no path, option or address, and that fits any file system. */
export function safeName(name: string): string {
  const clean = name.replace(/[^\p{L}\p{M}\p{N} ._-]/gu, '_');
  const extension = /^\.\w{1,12}$/.test(extname(clean)) ? extname(clean) : '';
  const stem = clean.slice(0, clean.length - extension.length).replace(/^[ .-]+/, '');
  return (Array.from(stem).slice(0, LONGEST_STEM).join('') || 'file') + extension;
}

/** Makes a private file for another program to read, and returns its path. If `fill` fails, nothing is left. */
export async function writeTemporaryFile(
  name: string,
  fill: (write: (piece: string | Uint8Array) => void) => unknown,
): Promise<string> {
  const folder = mkdtempSync(resolve(tmpdir(), PREFIX));
  try {
    const path = join(folder, safeName(name));
    const file = openSync(path, 'wx', 0o600);
    let batch = '';
    const flush = () => {
      writeFileSync(file, batch);
      batch = '';
    };
    try {
      await fill((piece) => {
        if (typeof piece === 'string') batch += piece;
        if (typeof piece !== 'string' || batch.length >= BATCH_CHARACTERS) flush();
        if (typeof piece !== 'string') writeFileSync(file, piece);
      });
      flush();
    } finally {
      closeSync(file);
    }
    return path;
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}

function isStale(folder: string): boolean {
  const status = lstatSync(folder, { throwIfNoEntry: false });
  if (!status?.isDirectory() || status.uid !== process.getuid?.()) return false;
  const inside = readdirSync(folder).map((name) => lstatSync(join(folder, name)));
  return [status, ...inside].every(({ mtimeMs }) => Date.now() - mtimeMs > KEPT_MS);
}

/** Removes the files of any run of notex that have had their time, and were not changed in it. */
export function removeOldTemporaryFiles(): void {
  for (const name of readdirSync(tmpdir())) {
    const folder = join(tmpdir(), name);
    if (name.startsWith(PREFIX) && isStale(folder)) rmSync(folder, { recursive: true, force: true });
  }
}
