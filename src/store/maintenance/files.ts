import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { addressOf, openDatabase } from '../db/connection.js';
import { tryRead } from '../db/damage.js';
import { randomId } from '../db/ids.js';
import { beginAlone } from '../db/locks.js';
import { writeNewFile } from '../db/new-file.js';
import { runInSubprocess } from '../db/subprocess.js';
import { documentName, type Document } from '../document/document.js';
import { newIdentity, readIdentity, writeIdentity, type Identity } from '../document/identity.js';
import { replaceFile, vacuum } from '../document/replacement.js';
import { shrinkHistory } from './shrink-history.js';

/** With its journal. */
export function sizeOnDisk(path: string): number {
  return [path, `${path}-wal`].reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0);
}

/** Writes the document as it is at one moment, whatever is written to it meanwhile, and marks that as a copy. Never replaces a file. */
export async function backUp(
  document: Document,
  path: string,
  progress: Progress,
  identity: Identity = { ...(readIdentity(document.sql) ?? newIdentity(document.path)), role: 'backup' },
): Promise<void> {
  document.followFile();
  await writeNewFile(resolve(path), (partial) => writeCopy(document, partial, document.password, identity, progress));
}

/** Writes an open document back to the path from which it has been deleted. */
export function writeBack(document: Document, progress: Progress): Promise<void> {
  return document.putBack(progress, () => {
    mkdirSync(dirname(document.path), { recursive: true });
    return backUp(document, document.path, progress, readIdentity(document.sql) ?? newIdentity(document.path));
  });
}

async function writeCopy(
  document: Document,
  path: string,
  password: string | null,
  identity: Identity,
  progress: Progress,
): Promise<void> {
  if (document.loss && document.sql.connection.memory) throw document.loss;
  const file = openSync(path, 'wx', 0o600);
  try {
    const target = addressOf(path, password);
    // Another process cannot reach a file that has lost its name.
    if (!document.loss) await runInSubprocess(document.sql, 'VACUUM INTO ?', [target], progress);
    else document.sql.run('VACUUM INTO ?', target);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
  const { sql } = openDatabase(path, password);
  try {
    writeIdentity(sql, identity);
  } finally {
    sql.connection.close();
  }
}

/** Sets or changes the password of the whole document; null removes it. */
export async function changePassword(document: Document, password: string | null, progress: Progress): Promise<void> {
  if (password === '') throw new NotexError('invalid', 'The password is empty.');
  await replaceFile(document, password, progress, (successor) => {
    const identity = { ...(readIdentity(document.sql) ?? newIdentity(document.path)), generation: randomId() };
    return writeCopy(document, successor, password, identity, progress);
  });
  document.hasErased = true;
}

/** Packs old history, and gives unused room back to the disk. History, undo and the trash all stay. Returns the sizes in bytes. */
export async function compact(document: Document, progress: Progress): Promise<{ before: number; after: number }> {
  document.requireWritable();
  const before = sizeOnDisk(document.path);
  await document.transactInSteps('rewrite', progress, ({ sql }) => shrinkHistory(sql, progress));
  await vacuum(document, progress);
  return { before, after: sizeOnDisk(document.path) };
}

/** Why a file is kept beside a document. It is the word in its name. */
const KEPT_KINDS = ['damaged', 'replaced', 'restored', 'before-sync', 'stray-wal'] as const;

export function keptPath(path: string, kind: (typeof KEPT_KINDS)[number]): string {
  return `${path}.${kind}-${randomId().slice(0, 6)}`;
}

/** The earlier states of a document that notex has kept beside it. No erasure reaches them. */
export function keptCopies(path: string): string[] {
  return readdirSync(dirname(path))
    .map((name) => join(dirname(path), name))
    .filter((file) => KEPT_KINDS.some((kind) => file.startsWith(`${path}.${kind}-`)) && !/-(wal|shm)$/.test(file));
}

/** Puts the finished file `staged` at `path`. Returns where the one that was there is kept, with its WAL. */
export function swapIn(staged: string, path: string): string | null {
  const kept = keptPath(path, 'replaced');
  const wasThere = existsSync(path);
  for (const suffix of ['', '-wal', '-journal'])
    if (existsSync(path + suffix)) renameSync(path + suffix, kept + suffix);
  rmSync(`${path}-shm`, { force: true });
  renameSync(staged, path);
  return wasThere ? kept : null;
}

/** Refuses a file that another program has open, if it opens well enough to tell. */
export function refuseOpenElsewhere(path: string, password: string | null): void {
  const { sql } = tryRead(() => openDatabase(path, password)) ?? {};
  if (!sql) return;
  try {
    if (sql.connection.readonly || tryRead(() => beginAlone(sql)) !== false) return;
  } finally {
    sql.connection.close();
  }
  throw new NotexError('in-use', '{name} is open in another program. Close it there, and try again.', {
    name: documentName(path),
  });
}
