import { describeError } from '../../i18n/describe-error.js';
import { NotexError } from '../../model/errors.js';
import type { ImportItem } from '../../model/note/incoming.js';
import { ForeignDatabase } from '../../store/db/foreign.js';
import type { Format, SourcePath } from '../format.js';

const TABLES = ['Subjects', 'Notes'];

/** Throws unless it is a MyNotex file. */
function countRecords(path: string): number {
  const database = new ForeignDatabase(path);
  try {
    if (!TABLES.every((table) => database.hasTable(table)))
      throw new NotexError('unreadable', 'It has no subjects and notes.');
    return TABLES.reduce((sum, table) => sum + database.keysOf(table).length, 0);
  } finally {
    database.close();
  }
}

export function isMynotexFile(path: string): boolean {
  try {
    countRecords(path);
    return true;
  } catch {
    return false;
  }
}

function check({ given, real, isFolder }: SourcePath): number {
  try {
    if (isFolder) throw new NotexError('unreadable', 'It is a folder. Name the .mnt file beside it.');
    if (/\.(?:pgp|gpg)$/i.test(given))
      throw new NotexError('unreadable', 'It is encrypted as a whole. Decrypt it with GnuPG first.');
    return countRecords(real);
  } catch (error) {
    throw new NotexError('unreadable', 'Cannot import {path} as a MyNotex file. {cause}', {
      path: given,
      cause: describeError(error),
    });
  }
}

async function* readAll(paths: readonly SourcePath[]): AsyncGenerator<ImportItem> {
  const { readMynotex } = await import('./notes.js');
  for (const path of paths) yield* readMynotex(path);
}

export const mynotexFormat: Format = {
  name: 'mynotex',
  // MyNotex keeps copies as .bak and .syn, but other programs use those endings too.
  recognizes: ({ given, real, isFolder }) =>
    !isFolder && (/\.mnt(?:\.pgp|\.gpg)?$/i.test(given) || (/\.(?:bak|syn)$/i.test(given) && isMynotexFile(real))),
  open: (paths) => ({ count: paths.reduce((sum, path) => sum + check(path), 0), items: readAll(paths) }),
};
