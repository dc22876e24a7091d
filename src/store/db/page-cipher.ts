// The pages of SQLCipher 4, for a file that SQLite itself refuses to read.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { nodeCrypto } from '../../system/built-ins.js';
import type { Passphrase } from './passphrases.js';

export const PAGE_BYTES = 4096;
export const SALT_BYTES = 16;
const IV_BYTES = 16;
const MAC_BYTES = 64;
/** What the cipher keeps for itself at the end of each page. */
export const RESERVED_BYTES = IV_BYTES + MAC_BYTES;
const IV_AT = PAGE_BYTES - RESERVED_BYTES;
const MAC_AT = PAGE_BYTES - MAC_BYTES;
const SAMPLED_PAGES = 256;

/** The file's key, as SQLite derives it. */
function fileKey({ bytes, rawKey }: Passphrase, salt: Uint8Array): Buffer {
  return rawKey ?? nodeCrypto().pbkdf2Sync(bytes, salt, 256_000, 32, 'sha512');
}

const startOf = (number: number) => (number === 1 ? SALT_BYTES : 0);

export class PageCipher {
  private readonly macKey: Buffer;

  constructor(
    private readonly key: Buffer,
    salt: Uint8Array,
  ) {
    const macSalt = Uint8Array.from(salt, (byte) => byte ^ 0x3a);
    this.macKey = nodeCrypto().pbkdf2Sync(this.key, macSalt, 2, 32, 'sha512');
  }

  /** Whether the page was written in this place under this key, and has not changed since. */
  isAuthentic(number: number, page: Buffer): boolean {
    const place = Buffer.alloc(4);
    place.writeUInt32LE(number);
    const mac = nodeCrypto()
      .createHmac('sha512', this.macKey)
      .update(page.subarray(startOf(number), MAC_AT));
    return mac.update(place).digest().equals(page.subarray(MAC_AT));
  }

  /** A changed byte garbles only the 32 around it. */
  decrypt(number: number, page: Buffer): Buffer {
    const start = startOf(number);
    const cipher = nodeCrypto().createDecipheriv('aes-256-cbc', this.key, page.subarray(IV_AT, MAC_AT));
    const plain = Buffer.alloc(PAGE_BYTES);
    cipher.setAutoPadding(false).update(page.subarray(start, IV_AT)).copy(plain, start);
    return plain;
  }
}

/** The numbers of some pages, spread over a file of `count`. */
export function samplePages(count: number): number[] {
  const length = Math.min(count, SAMPLED_PAGES);
  return Array.from({ length }, (_, index) => 1 + Math.floor((index * count) / length));
}

/** The cipher under which any of the pages with these `numbers` is authentic. */
export function findCipher(
  passphrases: readonly Passphrase[],
  numbers: readonly number[],
  read: (number: number) => Buffer,
): PageCipher | undefined {
  const salt = read(1).subarray(0, SALT_BYTES);
  return passphrases
    .map((passphrase) => new PageCipher(fileKey(passphrase, salt), salt))
    .find((cipher) => numbers.some((number) => cipher.isAuthentic(number, read(number))));
}

/** Tells a damaged first page from a wrong password, which SQLite does not. */
export function fitsAnyPage(path: string, passphrase: Passphrase): boolean {
  const file = openSync(path, 'r');
  try {
    const read = (number: number) => {
      const page = Buffer.alloc(PAGE_BYTES);
      readSync(file, page, 0, PAGE_BYTES, (number - 1) * PAGE_BYTES);
      return page;
    };
    return findCipher([passphrase], samplePages(Math.floor(fstatSync(file).size / PAGE_BYTES)), read) !== undefined;
  } finally {
    closeSync(file);
  }
}
