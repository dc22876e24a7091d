import { NotexError } from '../../model/errors.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { fold } from '../../model/text/fold.js';
import type { Sql } from '../db/sql.js';
import { isListed, isLive, pathTo } from '../derived/graph.js';
import { notesTitled } from '../derived/titles.js';
import type { View } from '../document/view.js';
import { findRow } from './lists.js';

const CANDIDATES_LISTED = 20;
const ID_LENGTH = 20;

/** `/Projects/Congress` for the ids from the root to Congress. */
function formatPath(view: View, path: readonly NoteId[]): string {
  const titles = path.slice(1).map((id) => findRow(view, id)?.title ?? '');
  return `/${titles.join('/')}`;
}

export function pathOf(view: View, id: NoteId): string {
  return formatPath(view, pathTo(view.sql, id) ?? [ROOT, id]);
}

/** A title may itself hold a slash, so every way to divide the path is tried. */
function notesAtPath(sql: Sql, path: string): NoteId[] {
  const parts = path.replace(/^\/+|\/+$/g, '').split('/');
  if (parts.join('') === '') return [ROOT];
  // The notes that the first so many parts lead to.
  const reached = new Map([[0, [ROOT]]]);
  for (let end = 1; end <= parts.length; end++) {
    const found = [...reached].flatMap(([start, parents]) => {
      const title = parts.slice(start, end).join('/');
      return notesTitled(sql, title, (id) => parents.some((parent) => isListed(sql, parent, id)));
    });
    if (found.length > 0) reached.set(end, [...new Set(found)]);
  }
  return reached.get(parts.length) ?? [];
}

function notesWithIdPrefix(sql: Sql, prefix: string, condition: string): NoteId[] {
  if (prefix === '') return [];
  return sql.values(`SELECT id FROM note WHERE id >= ? AND id < ? AND ${condition}`, prefix, `${prefix}~`);
}

/** A line for each of the first few ids, for a message that asks to choose. */
export function listCandidates(ids: readonly string[], describe: (id: string) => string): string {
  const lines = ids.slice(0, CANDIDATES_LISTED).map((id) => `  ${id.padEnd(ID_LENGTH)}  ${describe(id)}`);
  return [...lines, ...(ids.length > lines.length ? ['  ...'] : [])].join('\n');
}

function onlyOne(view: View, reference: string, found: readonly NoteId[]): NoteId | undefined {
  if (found.length < 2) return found[0];
  throw new NotexError(
    'ambiguous',
    '"{reference}" could mean {count} notes. Use the id or the path of one:\n{candidates}',
    {
      reference,
      count: found.length,
      candidates: listCandidates(found, (id) => pathOf(view, id)),
    },
  );
}

function trashedCandidates(sql: Sql, reference: string): NoteId[] {
  const titled = sql.values<NoteId>(
    'SELECT id FROM note WHERE trash_order IS NOT NULL AND folded_title = ?',
    fold(reference),
  );
  return titled.length > 0 ? titled : notesWithIdPrefix(sql, reference, 'trash_order IS NOT NULL');
}

/** The live notes that a person may mean: by id, by path, by title, or by the start of an id, in that order. */
export function notesNamed({ sql }: View, reference: string): NoteId[] {
  const ways = [
    () => (isLive(sql, reference) ? [reference] : []),
    () => (reference.startsWith('/') ? notesAtPath(sql, reference) : []),
    () => notesTitled(sql, reference.trim()),
    () => (/^[^/]+\//.test(reference) ? notesAtPath(sql, reference) : []),
    () => notesWithIdPrefix(sql, reference, "live AND id NOT IN ('root', 'inbox', 'schedule')"),
  ];
  for (const way of ways) {
    const found = way();
    if (found.length > 0) return found;
  }
  return [];
}

/** The one live note that a reference names. */
export function resolveReference(view: View, reference: string): NoteId {
  const { sql } = view;
  // An unset variable in a script must not name some note that has no title.
  if (reference.trim() === '') throw new NotexError('invalid', 'Name a note by its id, path or title.');
  const id = onlyOne(view, reference, notesNamed(view, reference));
  if (id !== undefined) return id;
  const [trashed] = trashedCandidates(sql, reference);
  throw trashed === undefined
    ? new NotexError('note-not-found', 'No note has the id, path or title "{reference}".', {
        reference,
      })
    : new NotexError('in-trash', '"{reference}" is in the trash.', {
        reference,
        id: trashed,
      });
}

export function resolveTrashed(view: View, reference: string): NoteId {
  const id = onlyOne(view, reference, trashedCandidates(view.sql, reference));
  if (id !== undefined) return id;
  throw new NotexError('not-in-trash', 'Nothing in the trash has the id or title "{reference}".', {
    reference,
  });
}
