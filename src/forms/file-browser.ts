import { readdirSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { abbreviatePath, expandPath } from '../system/directories.js';
import type { Overlays } from '../widgets/overlay.js';
import { matching, pick, type PickerItem } from '../widgets/picker.js';
import { formatBytes } from './wording.js';

export interface Browsing {
  readonly title: string;
  /** A folder, ending in a slash, or a file name to propose. */
  readonly start: string;
  /** What Enter takes: a file that is there, that or a folder, or the name of a file to write. */
  readonly wants: 'file' | 'folder' | 'file or folder' | 'new name';
  /** Files to list before the others. */
  readonly favours?: RegExp;
  /** Added to a new name that does not end in it. */
  readonly extension?: string;
  /** Takes typed text for an address on another machine, if it is one. */
  readonly remote?: (typed: string) => string | undefined;
}

interface Entry {
  readonly path: string;
  /** A folder to go into, a file that is in the way of a new one, or the answer. */
  readonly role: 'folder' | 'taken' | 'answer';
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

function itemOf(path: string, role: Entry['role'], label = basename(path)): PickerItem<Entry> {
  const isFolder = role === 'folder';
  return {
    value: { path, role },
    label: isFolder ? `${label}/` : label,
    isDimmed: role === 'taken',
    completion: isFolder ? asFolder(path) : abbreviatePath(path),
    detail: () => (isFolder ? '' : role === 'taken' ? t('exists already') : formatBytes(stats(path)?.size ?? 0)),
  };
}

function entriesOf(folder: string, name: string, { wants, favours }: Browsing): PickerItem<Entry>[] {
  const ranked = (entry: Dirent) => {
    const path = join(folder, entry.name);
    const isFolder = entry.isSymbolicLink() ? stats(path)?.isDirectory() === true : entry.isDirectory();
    const rank = isFolder ? 1 : favours?.test(entry.name) ? 0 : 2;
    return { ...itemOf(path, isFolder ? 'folder' : wants === 'new name' ? 'taken' : 'answer'), rank };
  };
  const shown = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => (name.startsWith('.') || !entry.name.startsWith('.')) && !/\.notex-(wal|shm)$/.test(entry.name),
  );
  const items = shown
    .map(ranked)
    .sort((a, b) => a.rank - b.rank || (a.label.toLowerCase() < b.label.toLowerCase() ? -1 : 1));
  const hasUp = folder !== dirname(folder) && (name === '' || name === '..');
  return matching(hasUp ? [itemOf(dirname(folder), 'folder', '..'), ...items] : items, name);
}

function offersFor(typed: string, browsing: Browsing): PickerItem<Entry>[] {
  const { wants, start, extension = '' } = browsing;
  // An address can be typed straight after the folder that was proposed.
  const added = start.endsWith('/') && typed.startsWith(start) && !stats(expandPath(typed));
  const address = browsing.remote?.(added ? typed.slice(start.length) : typed);
  if (address !== undefined)
    return [{ value: { path: address, role: 'answer' }, label: address, detail: t('over SSH') }];
  const { folder, name } = divide(typed);
  const isNaming = wants === 'new name' && name !== '' && name !== '..';
  // A name that was only proposed hides nothing, so that the user can still walk to another folder.
  const entries = entriesOf(folder, isNaming && name === divide(start).name ? '' : name, browsing);
  if (wants === 'folder' && name !== '' && !stats(join(folder, name))) {
    return [...entriesOf(folder, name, browsing), { ...itemOf(join(folder, name), 'answer'), detail: t('new folder') }];
  }
  if (wants.endsWith('folder') && name === '')
    return [{ value: { path: folder, role: 'answer' }, label: t('This folder') }, ...entries];
  if (!isNaming) return entries;
  const path = join(folder, name.toLowerCase().endsWith(extension) ? name : name + extension);
  if (stats(path)?.isDirectory()) return entries;
  const named = stats(path) ? itemOf(path, 'taken') : { ...itemOf(path, 'answer'), detail: t('new file') };
  return [named, ...entries.filter(({ value }) => value.path !== path)];
}

/** Chooses a path, by typing it, by walking through folders, or both. */
export async function browse(overlays: Overlays, browsing: Browsing): Promise<string | null> {
  const { title, start, wants } = browsing;
  const proposed = wants === 'new name' ? divide(start).name : '';
  let trouble = '';
  const items = (typed: string) => {
    try {
      trouble = t('No name in this folder holds that.');
      return offersFor(typed, browsing);
    } catch (error) {
      trouble = describeError(error);
      return [];
    }
  };

  for (let typed = start, left = ''; ;) {
    const { folder, name } = divide(typed);
    const hasComeUp = name === '' && left !== folder && dirname(left) === folder;
    const entry = await pick<Entry>(overlays, {
      title,
      typed,
      hint: t('Type or paste a path'),
      get empty() {
        return trouble;
      },
      size: { width: 70, height: 18 },
      items,
      startsAt: ({ path, role }) => (hasComeUp ? path === left : role !== 'folder' || path !== dirname(folder)),
      enter: wants === 'new name' ? t('Take the typed name, or go into a folder') : t('Choose, or go into a folder'),
    });
    if (!entry || entry.role === 'answer') return entry?.path ?? null;
    left = folder;
    // A proposed name comes along into the other folder; one that is taken is there to be changed.
    typed = entry.role === 'folder' ? asFolder(entry.path) + proposed : abbreviatePath(entry.path);
  }
}
