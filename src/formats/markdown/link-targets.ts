import { existsSync, realpathSync, statSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { isInside, nameKey, NOTE_EXTENSION, withoutNoteExtension } from './paths.js';
import type { Collection, Entry } from './walk.js';

export interface Found {
  readonly entry: Entry;
  /** True when the name fits other files as well. */
  readonly ambiguous?: boolean;
}

export type Lookup = Found | 'outside' | undefined;

function keyOf(path: string): string {
  return nameKey(withoutNoteExtension(path));
}

function depthOf(entry: Entry): number {
  return entry.relative.split('/').length;
}

/** Of the entries that share a name, the one nearest to the root wins. */
function offer(names: Map<string, Found>, key: string, entry: Entry): void {
  const rival = names.get(key)?.entry;
  if (!rival) names.set(key, { entry });
  else if (rival.path !== entry.path) {
    names.set(key, { entry: depthOf(entry) < depthOf(rival) ? entry : rival, ambiguous: true });
  }
}

/** Finds what a link names in a collection. Each index is built when a link first needs it. */
export class LinkTargets {
  private byPath: Map<string, Entry[]> | undefined;
  /** By the number of names in the suffix. */
  private readonly bySuffix = new Map<number, Map<string, Found>>();
  private byTitle: { aliases: Map<string, Found>; titles: Map<string, Found> } | undefined;

  constructor(
    private readonly collection: Collection,
    private readonly namesOf: (note: Entry) => { title: string; aliases: readonly string[] },
  ) {}

  /** Tries the path from the linking note, from the root, as the end of a path, and last as a folder. */
  findPath(path: string, from: Entry): Lookup {
    const near = path.startsWith('/') ? path : posix.join(posix.dirname(from.relative), path);
    const listed = [...this.listedAt(near), ...this.listedAt(posix.join('.', path))];
    const entry = listed.find(({ kind }) => kind !== 'folder');
    if (entry) return { entry };
    const onDisk = this.findOnDisk(near) ?? (path.startsWith('/') ? this.findOnDisk(`.${path}`) : undefined);
    if (onDisk) return onDisk;
    const found = this.findSuffix(keyOf(path)) ?? (listed[0] && { entry: listed[0] });
    if (found) return found;
    const { root } = this.collection;
    return isInside(root, resolve(root, near)) ? undefined : 'outside';
  }

  findTitle(name: string): Found | undefined {
    if (!this.byTitle) {
      this.byTitle = { aliases: new Map(), titles: new Map() };
      for (const entry of this.collection.entries) {
        if (entry.kind !== 'note') continue;
        const { title, aliases } = this.namesOf(entry);
        if (title) offer(this.byTitle.titles, nameKey(title), entry);
        for (const alias of aliases) offer(this.byTitle.aliases, nameKey(alias), entry);
      }
    }
    const key = nameKey(name);
    return this.byTitle.aliases.get(key) ?? this.byTitle.titles.get(key);
  }

  /** The entries at a path from the root, in any case and with any note extension, the closest spelling first. */
  private listedAt(path: string): Entry[] {
    if (!this.byPath) {
      this.byPath = new Map();
      for (const entry of this.collection.entries) {
        const key = keyOf(entry.relative);
        this.byPath.set(key, this.byPath.get(key)?.concat(entry) ?? [entry]);
      }
    }
    const entries = this.byPath.get(keyOf(path.replace(/\/$/, ''))) ?? [];
    const distance = ({ relative }: Entry) => (relative === path ? 0 : relative === `${path}.md` ? 1 : 2);
    return entries.toSorted((a, b) => distance(a) - distance(b));
  }

  private findSuffix(key: string): Found | undefined {
    const length = key.split('/').length;
    let suffixes = this.bySuffix.get(length);
    if (!suffixes) {
      suffixes = new Map();
      for (const entry of this.collection.entries) {
        const names = entry.relative.split('/');
        if (entry.kind === 'folder' || names.length < length) continue;
        offer(suffixes, keyOf(names.slice(-length).join('/')), entry);
      }
      this.bySuffix.set(length, suffixes);
    }
    return suffixes.get(key);
  }

  /** For what was not listed: hidden folders, paths through symbolic links, and the neighbors of a single file. */
  private findOnDisk(relative: string): Lookup {
    const { root } = this.collection;
    const written = resolve(root, relative);
    const path = [written, `${written}.md`].find((each) => isInside(root, each) && existsSync(each));
    if (path === undefined) return undefined;
    const real = realpathSync.native(path);
    if (!isInside(root, real)) return 'outside';
    if (!statSync(real, { throwIfNoEntry: false })?.isFile()) return undefined;
    return { entry: { kind: NOTE_EXTENSION.test(real) ? 'note' : 'file', relative, path: real } };
  }
}
