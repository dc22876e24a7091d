import { NotexError } from '../../model/errors.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { fold } from '../../model/text/fold.js';
import { localDate, localTime } from '../../model/time/dates.js';
import { parentsOf } from '../../store/derived/graph.js';
import type { Placement } from '../../store/document/batch.js';
import type { View } from '../../store/document/view.js';
import { versionsOf } from '../../store/edits/history.js';
import { findRow } from '../../store/queries/lists.js';
import { listCandidates, notesNamed, pathOf, resolveReference } from '../../store/queries/references.js';
import type { Revision } from '../../store/records/revisions.js';

export { notesNamed, resolveReference, resolveTrashed } from '../../store/queries/references.js';

/** The list in which a path ends, if `reference` is a path and names just one. The title may itself hold slashes. */
function listOnPath(view: View, reference: string, title: string): NoteId | undefined {
  const parts = reference.replace(/\/+$/, '').split('/');
  const last = parts.splice(-title.split('/').length).join('/');
  if (parts[0] !== '' || fold(last) !== fold(title)) return undefined;
  const [list, another] = notesNamed(view, `${parts.join('/')}/`);
  return another === undefined ? list : undefined;
}

/** A note in one of its lists: the one that `from` names, its only one, or the one on its path. */
export function resolvePlacement(view: View, reference: string, from: string | undefined): Placement {
  const id = resolveReference(view, reference);
  if (id === ROOT) throw new NotexError('not-allowed', 'The root cannot be moved. Choose the notes in it.');
  const title = findRow(view, id)?.title ?? '';
  const parents = parentsOf(view.sql, id);
  const implied = () => (parents.length === 1 ? parents[0] : listOnPath(view, reference, title));
  const parent = from === undefined ? implied() : resolveReference(view, from);
  if (parent !== undefined && parents.includes(parent)) return { id, parent };
  const data = { title, count: parents.length, lists: listCandidates(parents, (list) => pathOf(view, list)) };
  throw from === undefined
    ? new NotexError('several-lists', '"{title}" is in {count} lists:\n{lists}', data)
    : new NotexError('not-in-list', '"{title}" is not in "{from}". It is in:\n{lists}', { ...data, from });
}

/** The version of a note whose revision is `typed`, or starts with it. */
export function resolveVersion(view: View, id: NoteId, typed: string): Revision {
  const start = typed.trim().toLowerCase();
  const found = new Map(
    (start === '' ? [] : versionsOf(view, id))
      .filter((each) => each.id.startsWith(start))
      .map((each) => [each.id, each]),
  );
  const [version] = found.values();
  if (!version) throw new NotexError('version-not-found', 'The note has no version "{typed}".', { typed, id });
  if (found.size === 1) return version;
  const describe = ({ time, state }: Revision) => `${localDate(time)} ${localTime(time)}  ${state.title}`;
  throw new NotexError('ambiguous', '"{typed}" could mean {count} versions. Give more of one:\n{candidates}', {
    typed,
    count: found.size,
    candidates: listCandidates([...found.keys()], (each) => describe(found.get(each) ?? version)),
  });
}

/** The notes that some references name. With none, the root, which stands for the whole document. */
export function resolveBranches(view: View, references: readonly string[]): NoteId[] {
  return references.length === 0 ? [ROOT] : references.map((reference) => resolveReference(view, reference));
}
