import { isUtf8 } from 'node:buffer';
import { sep } from 'node:path';
import { NotexError } from '../../model/errors.js';
import { MAX_IMPORT_DEPTH } from '../../model/note/limits.js';
import { decodeText } from '../../system/text/decode.js';

/** Bytes only where a name is not valid UTF-8, which a string could not hold. */
export type DiskPath = string | Buffer;

export const NOTE_EXTENSION = /\.(?:md|markdown|mdown|txt)$/i;
/** An export keeps the attachments of `Plan.md` in `Plan.assets`. */
export const ASSETS_SUFFIX = '.assets';

export function withoutNoteExtension(name: string): string {
  return name.replace(NOTE_EXTENSION, '');
}

/** The form in which names are compared: case and Unicode composition differ between systems. */
export function nameKey(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

export function isPassedOver(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules' || name === '__MACOSX';
}

export function tooDeep(path: string): NotexError {
  return new NotexError(
    'too-large',
    'Cannot import {path}: its folders nest deeper than the limit of {limit} levels.',
    {
      path,
      limit: MAX_IMPORT_DEPTH,
    },
  );
}

function withSeparator(folder: string): string {
  return folder.endsWith(sep) ? folder : folder + sep;
}

export function isInside(root: string, path: string): boolean {
  return path === root || path.startsWith(withSeparator(root));
}

/** Whether the import of the folder `root` comes to `path` on its own. */
export function isImportedWith(root: string, path: string, isFolder: boolean): boolean {
  if (path === root || !isInside(root, path)) return false;
  const names = path.slice(withSeparator(root).length).split(sep);
  return (isFolder || NOTE_EXTENSION.test(path)) && !names.some(isPassedOver);
}

export function childPath(folder: DiskPath, name: DiskPath): DiskPath {
  if (typeof folder === 'string' && typeof name === 'string') return withSeparator(folder) + name;
  const bytes = Buffer.concat([Buffer.from(folder), Buffer.from(sep), Buffer.from(name)]);
  return isUtf8(bytes) ? bytes.toString() : bytes;
}

export function readableName(name: DiskPath): string {
  if (typeof name === 'string') return name;
  try {
    return decodeText(name).text;
  } catch {
    return name.toString();
  }
}

export function sourceOf(path: DiskPath): string {
  if (typeof path === 'string') return `file:${path}`;
  const escaped = path.toString('latin1').replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  return `file:${escaped}`;
}
