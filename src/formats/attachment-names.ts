import { posix } from 'node:path';
import { nameKey } from './markdown/paths.js';

/** The types whose extension is not simply their second half. */
const EXTENSIONS = new Map([
  ['image/jpeg', 'jpg'],
  ['image/svg+xml', 'svg'],
  ['audio/mpeg', 'mp3'],
  ['text/plain', 'txt'],
  ['video/quicktime', 'mov'],
  ['application/msword', 'doc'],
]);

/** A name for a file that another program kept with little or none, by which other programs can open it. */
export function fileNameOf(written: string, mediaType: string, knownExtension = ''): string {
  const [, kind, subtype] = /^(image|audio|video)?\w*\/(?:x-)?([a-z\d]{2,4}$)?/.exec(mediaType) ?? [];
  const extension = knownExtension || (EXTENSIONS.get(mediaType) ?? subtype);
  const name = written || (kind ?? 'file');
  return extension && !/\.[a-z\d]{1,8}$/i.test(name) ? `${name}.${extension}` : name;
}

/** Keeps the names of one note's attachments apart: `a.png`, `a-2.png`. */
export class AttachmentNames {
  /** For each name in use, the last number tried for a namesake. */
  private readonly namesakes = new Map<string, number>();

  reserve(name: string): void {
    if (!this.namesakes.has(nameKey(name))) this.namesakes.set(nameKey(name), 1);
  }

  take(wanted: string): string {
    const { name: stem, ext } = posix.parse(wanted);
    let name = wanted;
    let number = this.namesakes.get(nameKey(wanted)) ?? 1;
    while (this.namesakes.has(nameKey(name))) name = `${stem}-${++number}${ext}`;
    this.namesakes.set(nameKey(name), 1).set(nameKey(wanted), number);
    return name;
  }
}
