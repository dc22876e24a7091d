import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { looksRandom, PasswordNeeded, WrongPassword } from '../db/connection.js';
import { findCipher, PAGE_BYTES, RESERVED_BYTES, SALT_BYTES, samplePages, type PageCipher } from '../db/page-cipher.js';
import { passphrasesOf } from '../db/passphrases.js';
import { APPLICATION_ID } from '../db/schema.js';
import { cellsOf, fieldsOf, POINTER_BYTES } from './cells.js';
import { isPageSize, RawFile } from './raw-file.js';

/** No document has so many pages. Below it, a pointer starts with a zero byte, as no b-tree page does. */
const PAGE_LIMIT = 2 ** 24;
const HEADER = { pageSize: 16, reserved: 20, pages: 28, firstTrunk: 32, freePages: 36, format: 60, application: 68 };

interface Geometry {
  readonly size: number;
  /** Less than `size` in a file that is encrypted, or once was. */
  readonly usable: number;
}

export interface Page {
  /** Its usable part, or what a cut has left of that. */
  readonly bytes: Buffer;
  /** Encrypted, and changed since. */
  readonly isAltered: boolean;
}

const NO_PAGE: Page = { bytes: Buffer.alloc(0), isAltered: false };

/** The page that follows an overflow page or a trunk of the freelist: 0 for none, and null if it is neither. */
export function nextOf(bytes: Buffer): number | null {
  return bytes.length >= POINTER_BYTES && bytes.readUInt32BE(0) < PAGE_LIMIT ? bytes.readUInt32BE(0) : null;
}

function sampleOf(file: RawFile, size: number): number[] {
  const numbers = file.numbers(size);
  return samplePages(numbers.length).map((place) => numbers[place - 1] ?? 0);
}

/** The header may be garbage, so this goes by where the pages' last cells end. Undefined if there are none. */
function plainGeometry(file: RawFile): Geometry | undefined {
  const header = Buffer.concat([file.read(1, PAGE_BYTES)], HEADER.pages);
  const stated = header.readUInt16BE(HEADER.pageSize);
  const sizes = file.pageSize ? [file.pageSize] : [PAGE_BYTES, stated === 1 ? 65_536 : stated].filter(isPageSize);
  let best: (Geometry & { fits: number }) | undefined;
  for (const size of new Set(sizes)) {
    for (const reserved of new Set([0, RESERVED_BYTES, header.readUInt8(HEADER.reserved)])) {
      const usable = size - reserved;
      const fits = sampleOf(file, size).filter((number) => {
        const cells = cellsOf(number, file.read(number, size), usable);
        return cells.some(({ end }) => end === usable) && cells.every((cell) => fieldsOf(cell).length > 1);
      }).length;
      if (fits > (best?.fits ?? 0)) best = { size, usable, fits };
    }
  }
  return best;
}

/** A plain file has pages that look random too, in its attachments, so ask only where no b-tree is found. */
function looksEncrypted(file: RawFile): boolean {
  return sampleOf(file, PAGE_BYTES).some((number) => looksRandom(file.read(number, PAGE_BYTES)));
}

function startsPlain(file: RawFile): boolean {
  return file.read(1, PAGE_BYTES).toString('latin1', 0, 6) === 'SQLite';
}

function cipherFor(file: RawFile, password: string | null): PageCipher {
  const { path } = file;
  const salt = file.read(1, PAGE_BYTES).subarray(0, SALT_BYTES);
  if (new Set(salt).size < SALT_BYTES / 2) {
    throw new NotexError(
      'unreadable',
      '{path} seems to be encrypted, and its first 16 bytes are lost. Without them no password can decrypt it. Only a backup or a synced device has its notes.',
      { path },
    );
  }
  if (password === null) throw new PasswordNeeded(path);
  const cipher = findCipher(passphrasesOf(password), sampleOf(file, PAGE_BYTES), (number) =>
    file.read(number, PAGE_BYTES),
  );
  if (!cipher) throw new WrongPassword(path);
  return cipher;
}

/** The pages of a document's file, read without SQLite. They are decrypted only in memory. */
export class Pages {
  readonly numbers: readonly number[];
  readonly usable: number;
  private readonly header: Buffer | undefined;

  constructor(
    private readonly file: RawFile,
    private readonly geometry: Geometry,
    private readonly cipher?: PageCipher,
  ) {
    this.numbers = file.numbers(geometry.size);
    this.usable = geometry.usable;
    const first = Buffer.concat([this.read(1).bytes], HEADER.application + 4);
    if (first.readInt32BE(HEADER.application) === APPLICATION_ID) this.header = first;
  }

  get isEncrypted(): boolean {
    return this.cipher !== undefined;
  }

  /** Undefined if the header is lost. */
  stated(field: 'pages' | 'firstTrunk' | 'freePages' | 'format'): number | undefined {
    return this.header?.readUInt32BE(HEADER[field]);
  }

  read(number: number): Page {
    const { cipher, usable } = this;
    const stored = this.file.read(number, this.geometry.size);
    if (!cipher) return { bytes: stored.subarray(0, usable), isAltered: false };
    if (stored.length < PAGE_BYTES) return NO_PAGE;
    return {
      bytes: cipher.decrypt(number, stored).subarray(0, usable),
      isAltered: !cipher.isAuthentic(number, stored),
    };
  }
}

async function withRawFile<Result>(
  path: string,
  progress: Progress,
  work: (file: RawFile) => Result | Promise<Result>,
): Promise<Result> {
  const file = new RawFile(path);
  try {
    await file.readWal(progress);
    return await work(file);
  } finally {
    file.close();
  }
}

/** A quick look at whether a file has the pages of a database. */
export function kindOfPages(path: string, progress: Progress): Promise<'plain' | 'encrypted' | 'none'> {
  return withRawFile(path, progress, (file) => {
    if (plainGeometry(file) || startsPlain(file)) return 'plain';
    return looksEncrypted(file) ? 'encrypted' : 'none';
  });
}

/** Gives `work` the pages of a file that SQLite does not have open. One that is not encrypted ignores the password. */
export function withPages<Result>(
  path: string,
  password: string | null,
  progress: Progress,
  work: (pages: Pages) => Promise<Result>,
): Promise<Result> {
  return withRawFile(path, progress, (file) => {
    const plain = plainGeometry(file);
    if (plain || startsPlain(file) || !looksEncrypted(file))
      return work(new Pages(file, plain ?? { size: PAGE_BYTES, usable: PAGE_BYTES }));
    return work(new Pages(file, { size: PAGE_BYTES, usable: PAGE_BYTES - RESERVED_BYTES }, cipherFor(file, password)));
  });
}
