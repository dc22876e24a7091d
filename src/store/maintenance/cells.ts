// The b-tree pages and records of SQLite's file format. Any byte may be garbage, so nothing is taken on trust.
import type { SqlValue } from '../db/sql.js';

const PAGE_TYPES = { indexInterior: 2, tableInterior: 5, indexLeaf: 10, tableLeaf: 13 };
const FILE_HEADER_BYTES = 100;
/** An overflow page starts with the number of the next. */
export const POINTER_BYTES = 4;

export interface Cell {
  /** Null in an index, and in a table without one. */
  readonly rowid: number | null;
  /** Of the whole record. */
  readonly size: number;
  /** The part of the record that is in the cell itself. */
  readonly local: Buffer;
  /** The page where the record goes on, or 0. */
  readonly overflow: number;
  /** Where the cell ends in its page. */
  readonly end: number;
}

export type ValueType = 'NULL' | 'INTEGER' | 'REAL' | 'TEXT' | 'BLOB';

export interface Field {
  readonly type: ValueType;
  readonly serial: number;
  /** Where it lies in the record. */
  readonly start: number;
  readonly end: number;
}

/** Reads numbers one after another. One that runs past the end, or is too large to be real, is NaN. */
class Varints {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  next(): number {
    for (let value = 0, count = 0; count < 7 && this.at < this.bytes.length; count++) {
      const byte = this.bytes[this.at++] ?? 0;
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
    return NaN;
  }
}

const headerAt = (number: number) => (number === 1 ? FILE_HEADER_BYTES : 0);

export function isTreePage(number: number, page: Buffer): boolean {
  return Object.values(PAGE_TYPES).includes(page[headerAt(number)] ?? 0);
}

function localSize(size: number, usable: number, isTable: boolean): number {
  const most = isTable ? usable - 35 : Math.floor(((usable - 12) * 64) / 255) - 23;
  if (size <= most) return size;
  const least = Math.floor(((usable - 12) * 32) / 255) - 23;
  const fitting = least + ((size - least) % (usable - POINTER_BYTES));
  return fitting <= most ? fitting : least;
}

/**
 * The cells with a record that a page lists. What lies between them has been deleted, and is not looked at.
 * `page` is shorter than `usable` where the file was cut.
 */
export function cellsOf(number: number, page: Buffer, usable: number): Cell[] {
  const header = headerAt(number);
  const type = page[header];
  if (!isTreePage(number, page) || type === PAGE_TYPES.tableInterior || page.length < header + 12) return [];
  const [isInterior, isTable] = [type === PAGE_TYPES.indexInterior, type === PAGE_TYPES.tableLeaf];
  const listStart = header + (isInterior ? 12 : 8);
  const listEnd = listStart + 2 * page.readUInt16BE(header + 3);
  if (listEnd > Math.min(usable, page.length)) return [];

  const starts = new Set<number>();
  for (let at = listStart; at < listEnd; at += 2) starts.add(page.readUInt16BE(at));
  return [...starts].flatMap((start) => {
    const numbers = new Varints(page, start + (isInterior ? POINTER_BYTES : 0));
    const size = numbers.next();
    const rowid = isTable ? numbers.next() : null;
    const localEnd = numbers.at + localSize(size, usable, isTable);
    const overflows = localEnd - numbers.at < size;
    const end = localEnd + (overflows ? POINTER_BYTES : 0);
    if (start < listEnd || !(size > 0 && end <= usable) || Number.isNaN(rowid)) return [];
    const overflow = overflows && end <= page.length ? page.readUInt32BE(localEnd) : 0;
    return { rowid, size, local: page.subarray(numbers.at, localEnd), overflow, end };
  });
}

const FIXED_SIZES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];

function typeOf(serial: number): ValueType {
  if (serial >= 12) return serial % 2 === 0 ? 'BLOB' : 'TEXT';
  if (serial === 7) return 'REAL';
  return serial === 0 ? 'NULL' : 'INTEGER';
}

/** None unless they add up to the record's size, which garbage hardly ever does. */
export function fieldsOf({ local, size }: Cell): Field[] {
  const numbers = new Varints(local, 0);
  const headerEnd = numbers.next();
  const fields: Field[] = [];
  let end = headerEnd;
  while (numbers.at < headerEnd && end <= size) {
    const [serial, start] = [numbers.next(), end];
    end += serial >= 12 ? Math.floor((serial - 12) / 2) : (FIXED_SIZES[serial] ?? NaN);
    fields.push({ type: typeOf(serial), serial, start, end });
  }
  return numbers.at === headerEnd && end === size ? fields : [];
}

/** `record` must reach to the field's end. */
export function valueOf(record: Buffer, { type, serial, start, end }: Field): SqlValue {
  if (type === 'NULL') return null;
  if (type === 'TEXT') return record.toString('utf8', start, end);
  if (type === 'BLOB') return record.subarray(start, end);
  if (type === 'REAL') return record.readDoubleBE(start);
  if (start === end) return serial - 8;
  return end - start === 8 ? Number(record.readBigInt64BE(start)) : record.readIntBE(start, end - start);
}
