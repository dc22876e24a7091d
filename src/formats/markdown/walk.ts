import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { ImportItem } from '../../model/note/incoming.js';
import { MAX_IMPORT_DEPTH } from '../../model/note/limits.js';
import type { SourcePath } from '../format.js';
import { DISK, type Files, type Listed } from './disk.js';
import { hasOwnKey } from './front-matter.js';
import {
  ASSETS_SUFFIX,
  childPath,
  type DiskPath,
  isImportedWith,
  isInside,
  isPassedOver,
  nameKey,
  NOTE_EXTENSION,
  readableName,
  tooDeep,
  withoutNoteExtension,
} from './paths.js';
import { openZip } from './zip.js';

export interface Entry {
  readonly kind: 'note' | 'folder' | 'file';
  /** From the root, with `/` between names. */
  readonly relative: string;
  /** Real and absolute. */
  readonly path: DiskPath;
}

/** What becomes one note: a file, a folder, or a folder with the file of the same name beside it. */
export type Branch =
  | { readonly file: Entry; readonly folder?: undefined }
  | { readonly file: Entry | undefined; readonly folder: Entry; readonly children: readonly Branch[] };

/** Files that are imported together and may link to each other. Nothing outside `root` is read for them. */
export interface Collection {
  readonly root: string;
  /** The root as the user spelled it. */
  readonly given: string;
  readonly files: Files;
  readonly branches: Branch[];
  /** Everything that a link can name. */
  readonly entries: Entry[];
  /** Warnings and skips met while listing. */
  readonly problems: ImportItem[];
}

const natural = new Intl.Collator('en', { numeric: true });

function inNaturalOrder(listed: readonly Listed[]): { item: Listed; name: string; stem: string }[] {
  return listed
    .map((item) => {
      const name = readableName(item.name);
      return { item, name, stem: item.isDirectory() ? name : withoutNoteExtension(name) };
    })
    .filter(({ name }) => !isPassedOver(name))
    .sort((a, b) => natural.compare(a.stem, b.stem) || (a.name < b.name ? -1 : 1));
}

/** A symbolic link makes no note, so that loops end and nothing comes twice. It is one more name for its target. */
function addSymbolicLink({ root, given, entries, problems }: Collection, relative: string, path: DiskPath): void {
  const file = join(given, relative);
  const warn = (message: string) => problems.push({ kind: 'warning', message });
  try {
    const real = realpathSync.native(path);
    const stats = statSync(real);
    const isNote = stats.isFile() && NOTE_EXTENSION.test(relative);
    if (!isNote && !stats.isDirectory()) {
      if (stats.isFile() && isInside(root, real)) entries.push({ kind: 'file', relative, path: real });
    } else if (!isInside(root, real)) {
      warn(t('{file}: this symbolic link leads outside the imported folder and was not followed.', { file }));
    } else if (real !== root && !isImportedWith(root, real, stats.isDirectory())) {
      warn(t('{file}: this symbolic link leads to something that is not imported.', { file }));
    } else if (isNote) {
      entries.push({ kind: 'note', relative, path: real });
    }
  } catch {
    warn(t('{file}: this symbolic link leads nowhere.', { file }));
  }
}

export function skippedItem(file: string, reason: string): ImportItem {
  return { kind: 'skipped', message: t('{file} was skipped. {reason}', { file, reason }) };
}

function walkSubfolder(collection: Collection, folder: Entry, depth: number): Branch[] {
  if (depth > MAX_IMPORT_DEPTH) throw tooDeep(collection.given);
  try {
    return walk(collection, folder.path, `${folder.relative}/`, depth);
  } catch (error) {
    if (error instanceof NotexError) throw error;
    collection.problems.push(skippedItem(join(collection.given, folder.relative), describeError(error)));
    return [];
  }
}

/** Whether a folder holds the attachments of the exported note beside it. They are no notes, whatever their names. */
function holdsAssets({ files }: Collection, { path }: Entry): boolean {
  if (typeof path !== 'string' || !path.endsWith(ASSETS_SUFFIX)) return false;
  try {
    return hasOwnKey(files.readNote(`${path.slice(0, -ASSETS_SUFFIX.length)}.md`).bytes.toString());
  } catch {
    return false;
  }
}

function walk(collection: Collection, folderPath: DiskPath, prefix: string, depth: number): Branch[] {
  const folders: { file: Entry | undefined; folder: Entry; children: Branch[] }[] = [];
  const foldersByName = new Map<string, (typeof folders)[number]>();
  const notes: { file: Entry; stem: string }[] = [];
  for (const { item, name, stem } of inNaturalOrder(collection.files.list(folderPath))) {
    const relative = prefix + name;
    const path = childPath(folderPath, item.name);
    if (item.isSymbolicLink()) {
      addSymbolicLink(collection, relative, path);
    } else if (item.isDirectory()) {
      const folder: Entry = { kind: 'folder', relative, path };
      const branch = { file: undefined, folder, children: walkSubfolder(collection, folder, depth + 1) };
      if (branch.children.length === 0 || holdsAssets(collection, folder)) continue;
      folders.push(branch);
      foldersByName.set(nameKey(name), branch);
      collection.entries.push(folder);
    } else if (item.isFile()) {
      const file: Entry = { kind: stem === name ? 'file' : 'note', relative, path };
      collection.entries.push(file);
      if (file.kind === 'note') notes.push({ file, stem });
    } else if (stem !== name) {
      collection.problems.push(skippedItem(join(collection.given, relative), t('This is not a regular file.')));
    }
  }

  const branches: Branch[] = [...folders];
  for (const { file, stem } of notes) {
    const namesake = foldersByName.get(nameKey(stem));
    if (namesake && !namesake.file) namesake.file = file;
    else branches.push({ file });
  }
  return branches;
}

function collectFolder(path: SourcePath): Collection {
  const { real, given } = path;
  const problems: ImportItem[] = [];
  const files = path.isFolder ? DISK : openZip(path, problems);
  const collection: Collection = { root: real, given, files, branches: [], entries: [], problems };
  const branches = walk(collection, real, '', 0);
  if (branches.length > 0) return { ...collection, branches };
  throw new NotexError('unreadable', 'There are no notes in {path}: it has no .md, .markdown, .mdown or .txt files.', {
    path: given,
  });
}

/** Lists what the paths hold without reading any file. Single files of one folder are one collection. */
export function collect(paths: readonly SourcePath[], isZip: (path: SourcePath) => boolean): Collection[] {
  const collections = new Map<string | SourcePath, Collection>();
  for (const path of paths) {
    if (path.isFolder || isZip(path)) {
      collections.set(path, collectFolder(path));
      continue;
    }
    const root = dirname(path.real);
    const given = dirname(path.given);
    const collection = collections.get(root) ?? { root, given, files: DISK, branches: [], entries: [], problems: [] };
    const file: Entry = { kind: 'note', relative: basename(path.real), path: path.real };
    collection.branches.push({ file });
    collection.entries.push(file);
    collections.set(root, collection);
  }
  return [...collections.values()];
}
