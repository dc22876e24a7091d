import { posix } from 'node:path';
import { t } from '../../i18n/translate.js';
import { ASSETS_SUFFIX } from '../markdown/paths.js';
import { childrenAtHome, type Tree, type TreeNote } from './tree.js';

// In UTF-16 units, of which each is three bytes at most. Names stay within 255 bytes, and paths within Windows' 260.
const LONGEST_STEM = 64;
const LONGEST_FOLDER = 140;
const LONGEST_PATH = 235;
const LONGEST_EXTENSION = 10;
const DEEPEST_FOLDER = 20;

const UNSAFE = /[/\\:*?"<>|\p{Cc}\p{Cn}\p{Cs}\p{Bidi_Control}\p{Zl}\p{Zp}\ufeff\ufffd]/gu;
/** Devices on Windows, whatever their extension, and what an import passes over. */
const RESERVED = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]|node_modules|__MACOSX)(?= *(?:\.|$))/i;

/** A name that every system takes as it is, and that is not hidden. It may be empty. */
function portable(text: string, length: number): string {
  const cut = text
    .normalize('NFC')
    .trim()
    .slice(0, length)
    .replace(/\p{Cs}$/u, '')
    .trimEnd();
  return cut
    .replace(UNSAFE, '_')
    .replace(/^\.|\.$/g, '_')
    .replace(RESERVED, '$&_');
}

/** Equal for names that some file system cannot tell apart. */
function keyOf(name: string): string {
  return name
    .normalize('NFD')
    .toLowerCase()
    .toUpperCase()
    .replace(/\p{Cf}/gu, '');
}

/** Gives out the names of one folder. */
class Names {
  private readonly taken = new Set<string>();
  private readonly lastNumbers = new Map<string, number>();

  /** A stem that is free with each of `endings`. */
  take(wanted: string, endings: readonly string[]): string {
    const keysOf = (stem: string) => endings.map((ending) => keyOf(stem + ending));
    let stem = wanted;
    let number = this.lastNumbers.get(keyOf(wanted)) ?? 1;
    while (keysOf(stem).some((key) => this.taken.has(key))) stem = `${wanted} (${++number})`;
    if (number > 1) this.lastNumbers.set(keyOf(wanted), number);
    for (const key of keysOf(stem)) this.taken.add(key);
    return stem;
  }
}

export interface NoteFile {
  /** From the top of the export, without `.md`. It is also the folder of the note's list. */
  readonly stem: string;
  /** False where folders would nest too deep: the file is then beside its parent's. */
  readonly isInItsList: boolean;
}

export function nameFiles({ tops }: Tree): Map<TreeNote, NoteFile> {
  const files = new Map<TreeNote, NoteFile>();
  const lists = [{ notes: tops, prefix: '', names: new Names(), isInItsList: true }];
  for (let list = lists.pop(); list; list = lists.pop()) {
    const { prefix, names, isInItsList } = list;
    for (const note of list.notes) {
      const wanted = portable(note.title, LONGEST_STEM) || t('Untitled');
      const stem = prefix + names.take(wanted, ['', '.md', ASSETS_SUFFIX]);
      files.set(note, { stem, isInItsList });
      const notes = childrenAtHome(note);
      if (notes.length === 0) continue;
      const hasRoom = stem.length <= LONGEST_FOLDER && note.depth < DEEPEST_FOLDER;
      if (hasRoom) lists.push({ notes, prefix: `${stem}/`, names: new Names(), isInItsList: true });
      else lists.push({ notes, prefix, names, isInItsList: false });
    }
  }
  return files;
}

/** Gives each attachment of a note its path from the top of the export. */
export function assetNamer({ stem }: NoteFile): (name: string) => string {
  const folder = `${stem}${ASSETS_SUFFIX}/`;
  const names = new Names();
  return (name) => {
    const [extension = ''] = new RegExp(`(?<=.)\\.\\w{1,${LONGEST_EXTENSION}}$`).exec(name) ?? [];
    const room = Math.min(LONGEST_STEM, Math.max(1, LONGEST_PATH - folder.length - extension.length));
    const wanted = portable(name.slice(0, name.length - extension.length), room) || '_';
    return folder + names.take(wanted, [extension]) + extension;
  };
}

/** How the note in `from` names a path of the export. */
export function pathFrom(from: NoteFile, path: string): string {
  return posix.relative(posix.dirname(`/${from.stem}`), `/${path}`);
}
