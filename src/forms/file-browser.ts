import { readdirSync, statSync, type Dirent } from 'node:fs';
import { dirname, join } from 'node:path';
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { abbreviatePath, expandPath } from '../system/directories.js';
import type { Overlays } from '../widgets/overlay.js';
import { matching, pick, type PickerItem } from '../widgets/picker.js';
import { spellBytes } from './wording.js';

export interface Browsing {
  readonly title: string;
  /** A folder, ending in a slash, or a file name to propose. */
  readonly start: string;
  /** What Enter takes: a file that is there, that or a folder, or the name of a file to write. */
  readonly wants: 'file' | 'file or folder' | 'new name';
  /** Files to list before the others. */
  readonly favours?: RegExp;
}

interface Entry {
  readonly path: string;
  readonly isEntered: boolean;
}

const stats = (path: string) => {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
};

export const asFolder = (path: string): string => abbreviatePath(path).replace(/\/?$/, '/');

/** A path typed or pasted after another starts afresh, as `//` and `/~/` can mean nothing else. */
function divide(typed: string): { folder: string; name: string } {
  const path = typed.replace(/^.*\/(?=\/|~\/)/, '').replace(/^~$/, '~/');
  const cut = path.lastIndexOf('/') + 1;
  return { folder: expandPath(path.slice(0, cut)), name: path.slice(cut) };
}

function entriesOf(folder: string, name: string, favours?: RegExp): PickerItem<Entry>[] {
  const itemOf = (entry: Dirent) => {
    const path = join(folder, entry.name);
    const isFolder = entry.isSymbolicLink() ? stats(path)?.isDirectory() === true : entry.isDirectory();
    const detail = () => (isFolder ? '' : spellBytes(stats(path)?.size ?? 0));
    const rank = favours?.test(entry.name) && !isFolder ? 0 : isFolder ? 1 : 2;
    return { value: { path, isEntered: isFolder }, label: entry.name + (isFolder ? '/' : ''), detail, rank };
  };
  const shown = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => (name.startsWith('.') || !entry.name.startsWith('.')) && !/\.notex-(wal|shm)$/.test(entry.name),
  );
  const items = shown
    .map(itemOf)
    .sort((a, b) => a.rank - b.rank || (a.label.toLowerCase() < b.label.toLowerCase() ? -1 : 1));
  const up = { value: { path: dirname(folder), isEntered: true }, label: '../' };
  return matching(folder === up.value.path || (name !== '' && name !== '..') ? items : [up, ...items], name);
}

/** Chooses a path, by typing it, by walking through folders, or both. */
export async function browse(overlays: Overlays, { title, start, wants, favours }: Browsing): Promise<string | null> {
  let trouble = '';
  const items = (typed: string): PickerItem<Entry>[] => {
    const { folder, name } = divide(typed);
    const path = join(folder, name);
    try {
      const entries = entriesOf(folder, name, favours);
      trouble = t('No name in this folder holds that.');
      if (wants === 'file or folder' && name === '')
        return [{ value: { path, isEntered: false }, label: t('This folder') }, ...entries];
      if (wants !== 'new name' || name === '' || stats(path)) return entries;
      return [{ value: { path, isEntered: false }, label: name, detail: t('new file') }, ...entries];
    } catch (error) {
      trouble = describeError(error);
      return [];
    }
  };

  for (let typed = start; ;) {
    const entry = await pick<Entry>(overlays, {
      title,
      typed,
      hint: t('Type or paste a path'),
      get empty() {
        return trouble;
      },
      size: { width: 70, height: 18 },
      items,
      startsAt: ({ path }) => !divide(typed).folder.startsWith(path) || wants === 'file or folder',
      enter: t('Choose, or go into a folder'),
    });
    if (!entry?.isEntered) return entry?.path ?? null;
    // A proposed name comes along into the other folder.
    typed = asFolder(entry.path) + (wants === 'new name' ? divide(start).name : '');
  }
}
