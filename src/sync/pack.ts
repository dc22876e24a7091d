import { NotexError } from '../model/errors.js';
import type { SyncRecord } from '../model/note/records.js';
import type { Progress } from '../model/progress.js';
import { randomId } from '../store/db/ids.js';
import { nodeCrypto, nodeZlib } from '../system/built-ins.js';
import { decrypt, encrypt, type Key } from '../system/cipher.js';
import { asObject } from '../system/json-file.js';
import { decodeRecord, encodeRecord } from './record-json.js';

// A pack is a line of JSON, and then frames: each a length of four bytes and that many bytes, encrypted if the folder is.
// Within a frame, `R` is followed by deflated lines of JSON, and `C` by one line of JSON and a chunk's bytes.

export const SYNC_FORMAT = 2;
/** A pack is taken in as one transaction, for which other writers wait. */
export const FULL_PACK_BYTES = 4 * 1024 * 1024;
const FRAME_CHARACTERS = 256 * 1024;
const MOST_FRAME_BYTES = 480 * 1024 * 1024;
const HASHED_AT_ONCE = 512 * 1024;
const LINE_FEED = 10;

export async function hashInSteps(bytes: Uint8Array, progress: Progress): Promise<string> {
  const hash = nodeCrypto().createHash('sha256');
  for (let at = 0; at < bytes.length; at += HASHED_AT_ONCE) {
    hash.update(bytes.subarray(at, at + HASHED_AT_ONCE));
    await progress.advance(0);
  }
  return hash.digest('hex');
}

export class NewerFormat extends NotexError {
  constructor(format: number) {
    super(
      'newer-format',
      'The sync folder was written by a newer notex (format {format}). Update notex on this device.',
      { format },
    );
  }
}

/** The fields of a marker or of a pack's header. Null if the text is no such thing. */
export function readHeading(text: string, what: 'sync folder' | 'pack'): Readonly<Record<string, unknown>> | null {
  let fields;
  try {
    fields = asObject(JSON.parse(text));
  } catch {
    return null;
  }
  if (fields.notex !== what || typeof fields.format !== 'number') return null;
  if (fields.format > SYNC_FORMAT) throw new NewerFormat(fields.format);
  return fields;
}

export class PackWriter {
  size = 0;
  private readonly header: string;
  private readonly parts: Buffer[] = [];
  private lines = '';
  private frames = 0;

  constructor(private readonly key: Key | null) {
    // The nonce gives every pack a name of its own, so that replacing one never deletes its replacement.
    this.header = JSON.stringify({ notex: 'pack', format: SYNC_FORMAT, key: key?.recipe ?? '', nonce: randomId() });
    this.parts.push(Buffer.from(`${this.header}\n`));
  }

  add(record: SyncRecord): void {
    if (record.kind === 'chunk') {
      this.flush();
      return this.addFrame(Buffer.concat([Buffer.from(`C${encodeRecord(record)}\n`), record.content]));
    }
    this.lines += `${encodeRecord(record)}\n`;
    if (this.lines.length >= FRAME_CHARACTERS) this.flush();
  }

  finish(): Buffer {
    this.flush();
    return Buffer.concat(this.parts);
  }

  private flush(): void {
    if (this.lines !== '')
      this.addFrame(Buffer.concat([Buffer.from('R'), nodeZlib().deflateRawSync(this.lines, { level: 1 })]));
    this.lines = '';
  }

  private addFrame(plain: Buffer): void {
    const frame = this.key ? encrypt(this.key, plain, `${this.header}${this.frames++}`) : plain;
    const length = Buffer.alloc(4);
    length.writeUInt32BE(frame.length);
    this.parts.push(length, frame);
    this.size += frame.length;
  }
}

export class PackReader {
  /** Of the key that it is under; empty if it is plain. */
  readonly recipe: string;
  private readonly header: string;

  constructor(private readonly bytes: Buffer) {
    this.header = bytes.toString('latin1', 0, Math.min(1000, bytes.indexOf(LINE_FEED)));
    const key = readHeading(this.header, 'pack')?.key;
    if (typeof key !== 'string') throw new Error('A pack has no header');
    this.recipe = key;
  }

  /** Whether `key` is the right one, judged by the first frame. */
  opensWith(key: Key): boolean {
    const [first] = this.frames();
    return first !== undefined && decrypt(key, first, `${this.header}0`) !== null;
  }

  *records(key: Key | null): Generator<SyncRecord> {
    let number = 0;
    for (const frame of this.frames()) {
      const plain = key ? decrypt(key, frame, `${this.header}${number++}`) : frame;
      if (!plain) throw new Error('A frame fails its authentication');
      for (const value of valuesIn(plain)) yield decodeRecord(value);
    }
  }

  private *frames(): Generator<Buffer> {
    const { bytes } = this;
    for (let at = this.header.length + 1; at < bytes.length; at += 4 + bytes.readUInt32BE(at)) {
      yield bytes.subarray(at + 4, at + 4 + bytes.readUInt32BE(at));
    }
  }
}

function valuesIn(frame: Buffer): unknown[] {
  if (frame.toString('latin1', 0, 1) === 'C') {
    const end = frame.indexOf(LINE_FEED);
    const head = asObject(JSON.parse(frame.toString('utf8', 1, end)));
    if (head.kind !== 'chunk') throw new Error('A frame of bytes holds no chunk');
    return [{ ...head, content: frame.subarray(end + 1) }];
  }
  const lines = nodeZlib().inflateRawSync(frame.subarray(1), { maxOutputLength: MOST_FRAME_BYTES }).toString();
  return lines
    .split('\n')
    .filter(Boolean)
    .map((line): unknown => JSON.parse(line));
}
