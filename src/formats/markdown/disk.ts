import {
  accessSync,
  closeSync,
  constants,
  type Dirent,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  type Stats,
} from 'node:fs';
import { NotexError } from '../../model/errors.js';
import { MAX_BODY_BYTES } from '../../model/note/limits.js';
import type { DiskPath } from './paths.js';

export type Listed = Pick<Dirent<DiskPath>, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;
export type FileTimes = Pick<Stats, 'mtimeMs' | 'birthtimeMs'>;

/** Where a collection's files are: on the disk, or in a zip. */
export interface Files {
  list(folder: DiskPath): readonly Listed[];
  /** A note's file, or its first `limit` bytes. One that is too large for a note is refused unread. */
  readNote(path: DiskPath, limit?: number): { bytes: Buffer; times: FileTimes };
  read(path: DiskPath): Iterable<Uint8Array>;
  readWhole(path: DiskPath): Buffer;
  requireReadable(path: DiskPath): void;
}

/** By how much a file with front matter may be larger than the largest body. */
export const FRONT_MATTER_ROOM = 4 * 1024 * 1024;
const PIECE_BYTES = 1024 * 1024;
// A file may have become a link or a FIFO since its folder was listed.
const OPEN_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

function statRegularFile(descriptor: number): Stats {
  const stats = fstatSync(descriptor);
  if (!stats.isFile()) throw new NotexError('unreadable', 'This is not a regular file.');
  return stats;
}

function readUpTo(descriptor: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  let filled = 0;
  while (filled < size) {
    const count = readSync(descriptor, bytes, filled, size - filled, null);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

export function checkBodySize(bytes: number): void {
  if (bytes <= MAX_BODY_BYTES) return;
  throw new NotexError('too-large', 'It is larger than {limit} MiB, the limit for a note.', {
    limit: MAX_BODY_BYTES / 2 ** 20,
  });
}

function startsWithRule(descriptor: number): boolean {
  const start = Buffer.alloc(3);
  readSync(descriptor, start, 0, start.length, 0);
  return start.toString() === '---';
}

function readNote(path: DiskPath, limit = Infinity): { bytes: Buffer; times: FileTimes } {
  const descriptor = openSync(path, OPEN_FLAGS);
  try {
    const stats = statRegularFile(descriptor);
    if (stats.size > MAX_BODY_BYTES) checkBodySize(stats.size - (startsWithRule(descriptor) ? FRONT_MATTER_ROOM : 0));
    return { bytes: readUpTo(descriptor, Math.min(stats.size, limit)), times: stats };
  } finally {
    closeSync(descriptor);
  }
}

export function* readInPieces(path: DiskPath): Generator<Uint8Array> {
  const descriptor = openSync(path, OPEN_FLAGS);
  try {
    for (let left = statRegularFile(descriptor).size; left > 0; left -= PIECE_BYTES) {
      yield readUpTo(descriptor, Math.min(left, PIECE_BYTES));
    }
  } finally {
    closeSync(descriptor);
  }
}

function list(path: DiskPath): Listed[] {
  const listed = readdirSync(path, { withFileTypes: true });
  const garbled = listed.some((item) => item.name.includes('\ufffd'));
  return garbled ? readdirSync(path, { withFileTypes: true, encoding: 'buffer' }) : listed;
}

export const DISK: Files = {
  list,
  readNote,
  read: readInPieces,
  readWhole: (path) => Buffer.concat([...readInPieces(path)]),
  requireReadable: (path) => accessSync(path, constants.R_OK),
};
