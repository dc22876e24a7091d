import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { UserError } from '../../model/errors.js';
import { MAX_BODY_BYTES } from '../../model/limits.js';
import type { DiskPath } from './paths.js';

const PIECE_BYTES = 1024 * 1024;
// A file may have become a link or a FIFO since its folder was listed.
const OPEN_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;

function statRegularFile(descriptor: number): Stats {
  const stats = fstatSync(descriptor);
  if (!stats.isFile()) throw new UserError('This is not a regular file.');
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
  throw new UserError('It is larger than {limit} MiB, the limit for a note.', { limit: MAX_BODY_BYTES / 2 ** 20 });
}

/** A note's file, or its first `limit` bytes. One that is too large for a note is refused unread. */
export function readNoteFile(path: DiskPath, limit = Infinity): { bytes: Buffer; stats: Stats } {
  const descriptor = openSync(path, OPEN_FLAGS);
  try {
    const stats = statRegularFile(descriptor);
    checkBodySize(stats.size);
    return { bytes: readUpTo(descriptor, Math.min(stats.size, limit)), stats };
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
