import { statSync } from 'node:fs';
import { posix } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { ImportItem } from '../../model/note/incoming.js';
import { MAX_IMPORT_DEPTH } from '../../model/note/limits.js';
import { type ArchiveEntry, readArchive } from '../archive.js';
import type { SourcePath } from '../format.js';
import { checkBodySize, type Files, FRONT_MATTER_ROOM, type Listed } from './disk.js';
import { type DiskPath, tooDeep } from './paths.js';

function entriesOf({ real, given }: SourcePath): Iterable<ArchiveEntry> {
  try {
    return readArchive(real).values();
  } catch (error) {
    throw new NotexError('unreadable', 'Cannot import {path}. {reason}', { path: given, reason: describeError(error) });
  }
}

function listed(name: string, isFolder: boolean): Listed {
  return { name, isDirectory: () => isFolder, isFile: () => !isFolder, isSymbolicLink: () => false };
}

/** A zip as if it were a folder of that name. Nothing is unpacked to the disk. */
export function openZip(path: SourcePath, problems: ImportItem[]): Files {
  const entries = new Map<DiskPath, ArchiveEntry>();
  const folders = new Map<DiskPath, Listed[]>([[path.real, []]]);
  for (const entry of entriesOf(path)) {
    const names = posix.normalize(`./${entry.name.replaceAll('\\', '/')}`).split('/');
    if (names[0] === '..') {
      const values = { file: path.given, name: entry.name };
      problems.push({
        kind: 'warning',
        message: t('{file}: {name} leads out of the archive and was not read.', values),
      });
      continue;
    }
    if (names.length > MAX_IMPORT_DEPTH + 1) throw tooDeep(path.given);
    let at = path.real;
    for (const [index, name] of names.entries()) {
      const folder = folders.get(at);
      const isFolder = index < names.length - 1;
      at += `/${name}`;
      if (!(isFolder ? folders : entries).has(at)) folder?.push(listed(name, isFolder));
      if (!isFolder) entries.set(at, entry);
      else if (!folders.has(at)) folders.set(at, []);
    }
  }

  const entryAt = (at: DiskPath) => {
    const entry = entries.get(at);
    if (!entry) throw new NotexError('unreadable', 'This is not a regular file.');
    return entry;
  };
  const times = statSync(path.real);
  return {
    list: (folder) => folders.get(folder) ?? [],
    readNote(at, limit) {
      checkBodySize(entryAt(at).size - FRONT_MATTER_ROOM);
      return { bytes: entryAt(at).read().subarray(0, limit), times };
    },
    read: (at) => entryAt(at).pieces(),
    readWhole: (at) => entryAt(at).read(),
    requireReadable: (at) => entryAt(at).requireReadable(),
  };
}
