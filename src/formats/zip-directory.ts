/** The list at the end of a zip file, as PKWARE's APPNOTE lays it out. Libraries that read it in place are asynchronous. */

import { fstatSync } from 'node:fs';
import { NotexError } from '../model/errors.js';
import { readExtent } from './extents.js';

export interface ZipRecord {
  readonly name: string;
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  /** Of the header that comes before its content. */
  readonly offset: number;
}

const END = { mark: 'PK\x05\x06', bytes: 22 };
const LOCATOR_64 = { mark: 'PK\x06\x07', bytes: 20 };
const END_64 = { mark: 'PK\x06\x06', bytes: 56 };
const RECORD = { mark: 'PK\x01\x02', bytes: 46 };
const HEADER = { mark: 'PK\x03\x04', bytes: 30 };
const LONGEST_COMMENT = 0xffff;
const ZIP64_FIELD = 1;
/** In place of a number that is in the zip64 field. */
const TOO_LARGE = 0xffffffff;

const notZip = () => new NotexError('unreadable', 'This is not a zip archive, or it is damaged.');
const bytesAt = (descriptor: number, start: number, size: number) =>
  Buffer.concat([...readExtent(descriptor, { start, size })]);
const isMarked = (bytes: Buffer, at: number, mark: string) => bytes.toString('latin1', at, at + mark.length) === mark;
const readLong = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at));

function readPart(descriptor: number, start: number, { mark, bytes }: typeof END): Buffer {
  const part = bytesAt(descriptor, start, bytes);
  if (!isMarked(part, 0, mark)) throw notZip();
  return part;
}

function findDirectory(descriptor: number): { start: number; size: number } {
  const { size } = fstatSync(descriptor);
  const length = Math.min(size, LOCATOR_64.bytes + END.bytes + LONGEST_COMMENT);
  const tail = bytesAt(descriptor, size - length, length);
  const end = length < END.bytes ? -1 : tail.lastIndexOf(END.mark, length - END.bytes, 'latin1');
  if (end < 0) throw notZip();
  const locator = end - LOCATOR_64.bytes;
  if (locator < 0 || !isMarked(tail, locator, LOCATOR_64.mark)) {
    return { start: tail.readUInt32LE(end + 16), size: tail.readUInt32LE(end + 12) };
  }
  const end64 = readPart(descriptor, readLong(tail, locator + 8), END_64);
  return { start: readLong(end64, 48), size: readLong(end64, 40) };
}

function zip64Field(extra: Buffer): Buffer {
  let at = 0;
  while (extra.readUInt16LE(at) !== ZIP64_FIELD) at += 4 + extra.readUInt16LE(at + 2);
  return extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
}

function recordOf(bytes: Buffer): ZipRecord {
  const nameEnd = RECORD.bytes + bytes.readUInt16LE(28);
  let longs = 0;
  // The zip64 field has only the numbers that need it, in the order in which they are asked for below.
  const numberAt = (at: number) =>
    bytes.readUInt32LE(at) === TOO_LARGE
      ? readLong(zip64Field(bytes.subarray(nameEnd)), 8 * longs++)
      : bytes.readUInt32LE(at);
  return {
    name: bytes.toString('utf8', RECORD.bytes, nameEnd),
    isEncrypted: (bytes.readUInt16LE(8) & 1) === 1,
    method: bytes.readUInt16LE(10),
    checksum: bytes.readUInt32LE(16),
    size: numberAt(24),
    packedSize: numberAt(20),
    offset: numberAt(42),
  };
}

function* recordsIn(pieces: Iterable<Buffer>): Generator<ZipRecord> {
  let rest: Buffer = Buffer.alloc(0);
  for (const piece of pieces) {
    rest = Buffer.concat([rest, piece]);
    while (rest.length >= RECORD.bytes) {
      if (!isMarked(rest, 0, RECORD.mark)) throw notZip();
      const length = RECORD.bytes + rest.readUInt16LE(28) + rest.readUInt16LE(30) + rest.readUInt16LE(32);
      if (length > rest.length) break;
      yield recordOf(rest.subarray(0, length));
      rest = rest.subarray(length);
    }
  }
  if (rest.length > 0) throw notZip();
}

export function readDirectory(descriptor: number): ZipRecord[] {
  try {
    return [...recordsIn(readExtent(descriptor, findDirectory(descriptor)))];
  } catch {
    throw notZip();
  }
}

export function readPacked(descriptor: number, { offset, packedSize }: ZipRecord): Iterable<Buffer> {
  const header = readPart(descriptor, offset, HEADER);
  const start = offset + HEADER.bytes + header.readUInt16LE(26) + header.readUInt16LE(28);
  return readExtent(descriptor, { start, size: packedSize });
}
