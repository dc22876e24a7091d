import { closeSync, fsyncSync, openSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { addressOf } from '../db/connection.js';
import { writeNewFile } from '../db/new-file.js';
import { runInSubprocess } from '../db/subprocess.js';
import type { Document } from '../document/document.js';
import { replaceFile, vacuum } from '../document/replacement.js';

/** With its journal. */
export function sizeOnDisk(path: string): number {
  return [path, `${path}-wal`].reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0);
}

export function summarize({ sql }: Document): { readonly notes: number; readonly modified: number | null } {
  const summary = "SELECT count(*) AS notes, max(modified) AS modified FROM note WHERE live AND id != 'root'";
  return sql.row(summary) ?? { notes: 0, modified: null };
}

/** Writes the document as it is at one moment, whatever is written to it meanwhile. Never replaces a file. */
export async function backUp(document: Document, path: string, progress: Progress): Promise<void> {
  await writeNewFile(resolve(path), (partial) => writeCopy(document, partial, document.password, progress));
}

async function writeCopy(document: Document, path: string, password: string | null, progress: Progress): Promise<void> {
  const file = openSync(path, 'wx', 0o600);
  try {
    await runInSubprocess(document.sql, 'VACUUM INTO ?', [addressOf(path, password)], progress);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Sets or changes the password of the whole document; null removes it. */
export async function changePassword(document: Document, password: string | null, progress: Progress): Promise<void> {
  if (password === '') throw new NotexError('invalid', 'The password is empty.');
  await replaceFile(document, password, progress, (successor) => writeCopy(document, successor, password, progress));
}

/** Gives unused room back to the disk. History, undo and the trash all stay. Returns the sizes in bytes. */
export async function compact(document: Document, progress: Progress): Promise<{ before: number; after: number }> {
  document.requireWritable();
  const before = sizeOnDisk(document.path);
  await vacuum(document, progress);
  return { before, after: sizeOnDisk(document.path) };
}
