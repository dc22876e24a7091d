/**
 * What SQLite3MultipleCiphers takes for the key itself, and not for a passphrase: 32 bytes, or 48 with the salt. It
 * matches bytes, and does not look at the last of `x'…'`.
 */
const RAW_KEY =
  /^(?:raw:(?:(?<hex>[\da-fA-F]{64})(?:[\da-fA-F]{32})?|(?<bytes>.{32})(?:.{16})?)|[xX]'(?<quoted>[\da-fA-F]{64})(?:[\da-fA-F]{32})?.)$/s;

/** Goes before a password that is spelled like a raw key. */
const ESCAPE = 'text:';

export interface Passphrase {
  /** What SQLite is given, and derives the file's key from. */
  readonly bytes: Buffer;
  /** The file's key, where SQLite reads it from `bytes` and derives none. */
  readonly rawKey?: Buffer;
}

/** The passphrases that a file with this password may be under. New files get the first; release 1 used the last. */
export function passphrasesOf(password: string): [Passphrase, ...Passphrase[]] {
  const bytes = Buffer.from(password.normalize('NFC'));
  const raw = RAW_KEY.exec(bytes.toString('latin1'))?.groups;
  if (!raw) return [{ bytes }];
  const rawKey = raw.bytes ? Buffer.from(raw.bytes, 'latin1') : Buffer.from(raw.hex ?? raw.quoted ?? '', 'hex');
  return [{ bytes: Buffer.concat([Buffer.from(ESCAPE), bytes]) }, { bytes, rawKey }];
}
