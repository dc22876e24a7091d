import { readSync } from 'node:fs';
import { NotexError } from '../model/errors.js';

/** A stretch of an open file. */
export interface Extent {
  readonly start: number;
  readonly size: number;
}

const PIECE_BYTES = 256 * 1024;

export function* readExtent(descriptor: number, { start, size }: Extent): Generator<Buffer> {
  for (let at = 0; at < size;) {
    const piece = Buffer.allocUnsafe(Math.min(size - at, PIECE_BYTES));
    const count = readSync(descriptor, piece, 0, piece.length, start + at);
    if (count === 0) throw new NotexError('unreadable', 'The file is cut short.');
    yield piece.subarray(0, count);
    at += count;
  }
}
