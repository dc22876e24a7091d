import { createHash } from 'node:crypto';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Extent, readExtent } from '../extents.js';

export interface Spooled extends Extent {
  /** The MD5 by which the text of a note refers to it. */
  readonly hash: string;
}

/** The file has no name once it is open, so nothing is left of it however the process ends. */
function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), 'notex-import-'));
  try {
    return openSync(join(folder, 'resources'), 'wx+', 0o600);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Holds the resources of one note on disk: their names come after their content, which may not fit in memory. */
export class Spool {
  private descriptor: number | undefined;
  private start = 0;
  private end = 0;
  private hash = createHash('md5');
  /** Base64 comes in fours, and these wait for the rest of theirs. */
  private carried = '';

  addBase64(text: string): void {
    const digits = this.carried + text.replace(/[^A-Za-z\d+/]+/g, '');
    const whole = digits.length - (digits.length % 4);
    this.write(digits.slice(0, whole));
    this.carried = digits.slice(whole);
  }

  endResource(): Spooled {
    this.write(this.carried);
    const spooled = { start: this.start, size: this.end - this.start, hash: this.hash.digest('hex') };
    [this.start, this.carried, this.hash] = [this.end, '', createHash('md5')];
    return spooled;
  }

  read(resource: Spooled): Iterable<Uint8Array> {
    return this.descriptor === undefined ? [] : readExtent(this.descriptor, resource);
  }

  /** Gives the room to the next note. */
  rewind(): void {
    this.endResource();
    this.start = this.end = 0;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private write(digits: string): void {
    const bytes = Buffer.from(digits, 'base64');
    this.hash.update(bytes);
    for (let at = 0; at < bytes.length;) {
      this.descriptor ??= openNameless();
      at += writeSync(this.descriptor, bytes, at, bytes.length - at, this.end + at);
    }
    this.end += bytes.length;
  }
}
