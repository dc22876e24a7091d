import { readdirSync, readlinkSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Where desktops, NFS and FUSE put a file that has been deleted. */
const DELETED = /\/(\.Trash[^/]*\/|Trash\/files\/|\.nfs\w+$|\.fuse_hidden\w+$)/;

/** Undefined if the path leads nowhere, for whatever reason. */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isSameInode(first: BigIntStats | undefined, second: BigIntStats | undefined): boolean {
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

function pathsIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** The present name of a file that this process has open and that was at `path`, unless it has been deleted. */
export function findMoved(path: string, file: BigIntStats): string | undefined {
  const isIt = (candidate: string) => isSameInode(file, statOf(candidate));
  const descriptors = pathsIn('/proc/self/fd');
  const folder = dirname(path);
  // Where the system does not tell, a new name in its folder and a new name of its folder are looked for.
  const candidates =
    descriptors.length > 0
      ? descriptors.filter(isIt).map((link) => readlinkSync(link))
      : [...pathsIn(folder), ...pathsIn(dirname(folder)).map((other) => join(other, basename(path)))];
  return candidates.find((candidate) => !DELETED.test(candidate) && isIt(candidate));
}
