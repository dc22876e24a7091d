/** Lists a tar file where it lies. Libraries stream it instead, and a note's resources may come in any order. */

import { fstatSync } from 'node:fs';
import { NotexError } from '../../model/errors.js';
import { type Extent, readExtent } from '../extents.js';

export interface TarEntry extends Extent {
  readonly name: string;
}

const BLOCK = 512;
const LONGEST_EXTENDED_HEADER = 1024 * 1024;

export function readWhole(descriptor: number, extent: Extent): Buffer {
  return Buffer.concat([...readExtent(descriptor, extent)]);
}

function textAt(bytes: Buffer, start: number, length: number): string {
  return bytes.toString('utf8', start, start + length).split('\0', 1)[0] ?? '';
}

/** Octal, or for 8 GiB and more, binary behind a set first bit. */
function sizeIn(header: Buffer): number {
  return header[124] === 0x80 ? header.readUIntBE(130, 6) : parseInt(textAt(header, 124, 12).trim() || '0', 8);
}

function isSound(header: Buffer): boolean {
  const sum = header.reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 0x20 : byte), 0);
  return sum === parseInt(textAt(header, 148, 8), 8) && sizeIn(header) >= 0;
}

function nameIn(header: Buffer): string {
  const prefix = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

/** What a pax header (`x`) or a GNU long name (`L`) says of the entry after it. */
function readExtended(type: string, content: Buffer): { name?: string; size?: number } {
  if (type === 'L') return { name: textAt(content, 0, content.length) };
  const size = /^\d+ size=(\d+)$/m.exec(content.toString())?.[1];
  return { name: /^\d+ path=(.*)$/m.exec(content.toString())?.[1], size: size === undefined ? size : Number(size) };
}

/** The regular files; links are never followed. Damage comes as an error among them, and the listing goes on. */
export function* listTar(descriptor: number): Generator<TarEntry | NotexError> {
  const length = fstatSync(descriptor).size;
  const headerAt = (start: number) => readWhole(descriptor, { start, size: BLOCK });
  if (length < BLOCK || !isSound(headerAt(0)))
    throw new NotexError('unreadable', 'It is not a Joplin export, which is a tar file.');
  let extended: ReturnType<typeof readExtended> = {};
  let isLost = false;
  let isEnded = false;
  for (let at = 0; at + BLOCK <= length;) {
    const header = headerAt(at);
    at += BLOCK;
    isEnded = header.every((byte) => byte === 0);
    if (isEnded) continue;
    const wasLost: boolean = isLost;
    isLost = !isSound(header);
    if (isLost && !wasLost)
      yield new NotexError('unreadable', 'It is damaged at byte {at}, and an item is lost.', { at: at - BLOCK });
    if (isLost) continue;

    const type = textAt(header, 156, 1);
    const entry = { name: extended.name ?? nameIn(header), start: at, size: extended.size ?? sizeIn(header) };
    if (at + entry.size > length) break;
    const isExtended = (type === 'x' || type === 'L') && entry.size <= LONGEST_EXTENDED_HEADER;
    extended = isExtended ? readExtended(type, readWhole(descriptor, entry)) : {};
    if (type === '0' || type === '') yield entry;
    at += Math.ceil(entry.size / BLOCK) * BLOCK;
  }
  if (!isEnded) yield new NotexError('unreadable', 'It is cut short, and what was at its end is lost.');
}
