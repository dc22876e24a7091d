import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Progress } from '../../model/progress.js';

const WAL = { magic: 0x377f0682, headerBytes: 32, frameHeaderBytes: 24 };

function readAt(file: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(file, bytes, 0, length, position));
}

export function isPageSize(size: number): boolean {
  return size >= 512 && size <= 65_536 && (size & (size - 1)) === 0;
}

/** The running checksum of a WAL. */
class Checksum {
  private first = 0;
  private second = 0;

  constructor(private readonly isLittleEndian: boolean) {}

  add(bytes: Buffer): this {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < bytes.length; at += 8) {
      this.first = (this.first + words.getUint32(at, this.isLittleEndian) + this.second) >>> 0;
      this.second = (this.second + words.getUint32(at + 4, this.isLittleEndian) + this.first) >>> 0;
    }
    return this;
  }

  isAt(bytes: Buffer, at: number): boolean {
    return bytes.readUInt32BE(at) === this.first && bytes.readUInt32BE(at + 4) === this.second;
  }
}

/**
 * A database's pages as they are stored, with the committed frames of its WAL laid over them. Closing it drops every
 * lock that this process has on the file, so it must not be one that SQLite has open.
 */
export class RawFile {
  /** Known only if the WAL has a commit. */
  pageSize: number | undefined;
  private readonly file: number;
  private wal: number | undefined;
  /** Where the WAL has the latest of each page. */
  private readonly frames = new Map<number, number>();
  /** Pages past the size of the last commit are left over from before the file shrank. */
  private lastPage = Infinity;

  constructor(readonly path: string) {
    this.file = openSync(path, 'r');
  }

  async readWal(progress: Progress): Promise<void> {
    if (!existsSync(`${this.path}-wal`)) return;
    const wal = (this.wal = openSync(`${this.path}-wal`, 'r'));
    const header = readAt(wal, 0, WAL.headerBytes);
    if (header.length < WAL.headerBytes || (header.readUInt32BE(0) & ~1) !== WAL.magic) return;
    const pageSize = header.readUInt32BE(8);
    const checksum = new Checksum(header.readUInt32BE(0) === WAL.magic);
    if (!isPageSize(pageSize) || !checksum.add(header.subarray(0, 24)).isAt(header, 24)) return;

    const uncommitted = new Map<number, number>();
    const frameBytes = WAL.frameHeaderBytes + pageSize;
    for (let at = WAL.headerBytes; ; at += frameBytes) {
      const frame = readAt(wal, at, frameBytes);
      if (frame.length < frameBytes || !frame.subarray(8, 16).equals(header.subarray(16, 24))) return;
      if (!checksum.add(frame.subarray(0, 8)).add(frame.subarray(WAL.frameHeaderBytes)).isAt(frame, 16)) return;
      uncommitted.set(frame.readUInt32BE(0), at + WAL.frameHeaderBytes);
      if (frame.readUInt32BE(4) > 0) {
        for (const [number, position] of uncommitted) this.frames.set(number, position);
        uncommitted.clear();
        [this.pageSize, this.lastPage] = [pageSize, frame.readUInt32BE(4)];
      }
      await progress.advance(0);
    }
  }

  /** The numbers of all pages that are there, if only in part. */
  numbers(pageSize: number): number[] {
    const length = Math.min(Math.ceil(fstatSync(this.file).size / pageSize), this.lastPage);
    const onlyInWal = [...this.frames.keys()].filter((number) => number > length && number <= this.lastPage);
    return Array.from({ length }, (_, index) => index + 1).concat(onlyInWal.sort((a, b) => a - b));
  }

  /** Short or empty where the file was cut. */
  read(number: number, pageSize: number): Buffer {
    if (number < 1 || number > this.lastPage) return Buffer.alloc(0);
    const position = this.frames.get(number);
    return this.wal === undefined || position === undefined
      ? readAt(this.file, (number - 1) * pageSize, pageSize)
      : readAt(this.wal, position, pageSize);
  }

  close(): void {
    closeSync(this.file);
    if (this.wal !== undefined) closeSync(this.wal);
  }
}
