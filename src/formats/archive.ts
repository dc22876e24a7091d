import { closeSync, constants, openSync } from 'node:fs';
import { Inflate } from 'pako';
import { NotexError } from '../model/errors.js';
import { MAX_ARCHIVE_ENTRY_BYTES } from '../model/note/limits.js';
import { nodeZlib } from '../system/built-ins.js';
import { readDirectory, readPacked, type ZipRecord } from './zip-directory.js';

const STORED = 0;
const DEFLATED = 8;
/** Node's own inflater is faster, but can only wait for a stream, and so gets what is small enough to take whole. */
const WHOLE_BYTES = 4 * 2 ** 20;
/** This much can grow a thousandfold. */
const STEP_BYTES = 8 * 1024;
// The file may have become a FIFO since it was checked.
const OPEN_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

function* inflateInSteps(pieces: Iterable<Buffer>): Generator<Uint8Array> {
  const inflater = new Inflate({ raw: true });
  const ready: Uint8Array[] = [];
  inflater.onData = (piece) => ready.push(piece);
  for (const piece of pieces) {
    for (let at = 0; at < piece.length && !inflater.ended; at += STEP_BYTES) {
      inflater.push(piece.subarray(at, at + STEP_BYTES));
      yield* ready.splice(0);
    }
  }
}

function unpack(descriptor: number, record: ZipRecord): Iterable<Uint8Array> {
  const { method, size, packedSize } = record;
  const packed = readPacked(descriptor, record);
  if (method === STORED || packedSize === 0) return packed;
  if (Math.max(size, packedSize) > WHOLE_BYTES) return inflateInSteps(packed);
  return [nodeZlib().inflateRawSync(Buffer.concat([...packed]), { maxOutputLength: size + 1 })];
}

/** A file in a zip. The zip is open only while it is being read. */
export class ArchiveEntry {
  constructor(
    private readonly path: string,
    private readonly record: ZipRecord,
  ) {}

  /** As the archive spells it. Anyone may have written it, so it is never a path on disk. */
  get name(): string {
    return this.record.name;
  }

  /** Unpacked. */
  get size(): number {
    return this.record.size;
  }

  requireReadable(): void {
    const { name, isEncrypted, method } = this.record;
    if (isEncrypted) throw new NotexError('unreadable', '{name} is protected by a password in its archive.', { name });
    if (method !== STORED && method !== DEFLATED) throw this.damaged();
  }

  /** Content of any size. Damage may show only after the last piece. */
  *pieces(): Generator<Uint8Array> {
    this.requireReadable();
    const descriptor = openSync(this.path, OPEN_FLAGS);
    let [size, checksum] = [0, 0];
    try {
      for (const piece of unpack(descriptor, this.record)) {
        size += piece.length;
        // An entry cannot get past a limit by lying about its size.
        if (size > this.size) break;
        if (piece.length > 0) checksum = nodeZlib().crc32(piece, checksum);
        yield piece;
      }
    } catch {
      throw this.damaged();
    } finally {
      closeSync(descriptor);
    }
    if (size !== this.size || checksum !== this.record.checksum) throw this.damaged();
  }

  /** All of it in memory. */
  read(): Buffer {
    if (this.size > MAX_ARCHIVE_ENTRY_BYTES) {
      throw new NotexError('too-large', '{name} is larger than {limit} MiB, the limit for a file in an archive.', {
        name: this.name,
        limit: MAX_ARCHIVE_ENTRY_BYTES / 2 ** 20,
      });
    }
    const bytes = Buffer.allocUnsafe(this.size);
    let filled = 0;
    for (const piece of this.pieces()) {
      bytes.set(piece, filled);
      filled += piece.length;
    }
    return bytes;
  }

  private damaged(): NotexError {
    return new NotexError('unreadable', '{name} is damaged in its archive, or packed in an unknown way.', {
      name: this.name,
    });
  }
}

/** The files of a zip archive by name, in its own order. Only their list is kept in memory. */
export function readArchive(path: string): Map<string, ArchiveEntry> {
  const descriptor = openSync(path, OPEN_FLAGS);
  try {
    const files = readDirectory(descriptor).filter(({ name }) => !/[/\\]$/.test(name));
    return new Map(files.map((record) => [record.name, new ArchiveEntry(path, record)]));
  } finally {
    closeSync(descriptor);
  }
}
