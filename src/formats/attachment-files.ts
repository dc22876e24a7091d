import {
  closeSync,
  existsSync,
  fsyncSync,
  lstatSync,
  openSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { errorCode, NotexError } from '../model/errors.js';
import type { Attachment, NoteId } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from '../store/document/document.js';
import { addAttachments, readAttachment, type Rewrite } from '../store/edits/attachments.js';
import { publishNew } from '../system/new-name.js';
import { reservePartial } from '../system/partial-files.js';
import { readInPieces } from './markdown/disk.js';

const LONGEST_NAME_BYTES = 240;
const LONGEST_EXTENSION = 16;

interface Transfer {
  readonly document: Document;
  readonly note: NoteId;
  /** Every document that this process has open. */
  readonly open: readonly Document[];
}

/** Closing a second descriptor on a database or its journal would drop SQLite's locks, and replacing one would lose it. */
function refuseOpenDocument(path: string, open: readonly Document[]): void {
  const file = statSync(path, { bigint: true });
  const isSame = (other: string) => {
    const stats = statSync(other, { bigint: true, throwIfNoEntry: false });
    return stats?.dev === file.dev && stats.ino === file.ino;
  };
  if (!open.some((document) => ['', '-wal', '-shm'].some((suffix) => isSame(document.path + suffix)))) return;
  throw new NotexError(
    'not-allowed',
    '{path} belongs to a document that is open now. Use another file, such as a backup.',
    { path },
  );
}

/** Gives the size. */
function requirePlainFile(path: string, open: readonly Document[]): number {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new NotexError('unreadable', '{path} is a folder, not a file.', { path });
  if (!stats.isFile()) throw new NotexError('unreadable', '{path} is not a regular file.', { path });
  refuseOpenDocument(path, open);
  return stats.size;
}

/** Attaches the files at these absolute paths, all or none. */
export async function attachFiles(
  { document, note, open }: Transfer,
  paths: readonly string[],
  progress: Progress,
  rewrite?: Rewrite,
): Promise<Attachment[]> {
  progress.begin(paths.reduce((sum, path) => sum + requirePlainFile(path, open), 0));
  const files = paths.map((path) => ({ name: basename(path), read: () => readInPieces(realpathSync(path)) }));
  return addAttachments(document, note, files, progress, rewrite);
}

/** An attachment's name as the name of a file, which cannot lead out of its folder. */
export function fileNameFor(name: string): string {
  const safe = name.replace(/[/\\\p{Cc}]/gu, '_').replace(/^\.{0,2}$/, '$&_');
  const extension = extname(safe).slice(0, LONGEST_EXTENSION);
  if (Buffer.byteLength(safe) <= LONGEST_NAME_BYTES) return safe;
  const start = Buffer.from(safe).subarray(0, LONGEST_NAME_BYTES - Buffer.byteLength(extension));
  // As a stream, so that a character that was cut in two is left out.
  return new TextDecoder().decode(start, { stream: true }) + extension;
}

function refuseExisting(path: string): void {
  if (!lstatSync(path, { throwIfNoEntry: false })) return;
  throw new NotexError('would-overwrite', '{path} already exists.', { path });
}

async function writePieces(path: string, mode: number, pieces: Iterable<Uint8Array>, progress: Progress) {
  const descriptor = openSync(path, 'wx', mode);
  try {
    for (const piece of pieces) {
      writeFileSync(descriptor, piece);
      await progress.advance(piece.length);
    }
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes an attachment to an absolute path, where it appears whole or not at all. */
export async function saveAttachment(
  { document, note, open }: Transfer,
  attachment: Attachment,
  path: string,
  progress: Progress,
  { force = false } = {},
): Promise<void> {
  const isThere = existsSync(path);
  if (isThere) requirePlainFile(path, open);
  if (!force) refuseExisting(path);
  if (!existsSync(dirname(path)))
    throw new NotexError('file-not-found', 'There is no folder {path}.', { path: dirname(path) });
  const target = isThere ? realpathSync(path) : path;
  const { path: partial, remove } = reservePartial(dirname(target));
  try {
    progress.begin(attachment.size);
    // A private file that is replaced stays private.
    const permissions = isThere ? statSync(path).mode & 0o777 : 0o666;
    await document.reading((view) =>
      writePieces(partial, permissions, readAttachment(view, note, attachment), progress),
    );
    if (force) renameSync(partial, target);
    else publishNew(partial, target, refuseExisting);
  } catch (error) {
    if (errorCode(error) !== '' && error instanceof Error && 'path' in error) error.path = path;
    throw error;
  } finally {
    remove();
  }
}
