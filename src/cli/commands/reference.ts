import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { fold } from '../../model/text/fold.js';
import { parentsOf } from '../../store/derived/graph.js';
import type { Placement } from '../../store/document/batch.js';
import type { Document } from '../../store/document/document.js';
import { versionsOf } from '../../store/edits/history.js';
import { readNote } from '../../store/edits/notes.js';
import { pathOf, resolveReference } from '../../store/queries/references.js';
import type { Revision } from '../../store/records/revisions.js';
import type { Argument } from '../command.js';
import { atMost, idColumn, timeColumn } from '../output.js';

const CANDIDATES_LISTED = 20;

export const REF = {
  help: t('A note: its id or the start of it, a path such as /Inbox/Idea, or a title'),
} satisfies Argument;

/** The list in which a path ends, if `reference` is a path and names just one. The title may itself hold slashes. */
function listOnPath(document: Document, reference: string, title: string): NoteId | undefined {
  const parts = reference.replace(/\/+$/, '').split('/');
  const last = parts.splice(-title.split('/').length).join('/');
  if (parts[0] !== '' || fold(last) !== fold(title)) return undefined;
  try {
    return resolveReference(document, `${parts.join('/')}/`);
  } catch (error) {
    if (error instanceof NotexError) return undefined;
    throw error;
  }
}

/** A note in one of its lists: the one that `from` names, its only one, or the one on its path. */
export function resolvePlacement(document: Document, reference: string, from: string | undefined): Placement {
  const id = resolveReference(document, reference);
  if (id === ROOT) throw new NotexError('not-allowed', 'The root cannot be moved. Choose the notes in it.');
  const { title } = readNote(document, id).state;
  const parents = parentsOf(document.sql, id);
  const implied = () => (parents.length === 1 ? parents[0] : listOnPath(document, reference, title));
  const parent = from === undefined ? implied() : resolveReference(document, from);
  if (parent !== undefined && parents.includes(parent)) return { id, parent };

  const lines = atMost(CANDIDATES_LISTED, parents, (list) => `  ${idColumn(list)}  ${pathOf(document, list)}`);
  const values = { title, count: parents.length, lists: lines.join('\n') };
  throw from === undefined
    ? new NotexError('several-lists', '"{title}" is in {count} lists:\n{lists}', values)
    : new NotexError('not-in-list', '"{title}" is not in "{from}". It is in:\n{lists}', { ...values, from });
}

export function versionText({ id, time, state }: Revision): string {
  return [idColumn(id), timeColumn(time), state.title].join('  ');
}

/** The version of a note whose revision is `typed`, or starts with it. */
export function resolveVersion(document: Document, id: NoteId, typed: string): Revision {
  const start = typed.trim().toLowerCase();
  const found = start === '' ? [] : versionsOf(document, id).filter((version) => version.id.startsWith(start));
  const [version] = found;
  if (!version) throw new NotexError('version-not-found', 'The note has no version "{typed}".', { typed, id });
  if (found.length === 1) return version;
  throw new NotexError('ambiguous', '"{typed}" could mean {count} versions. Give more of one:\n{candidates}', {
    typed,
    count: found.length,
    candidates: atMost(CANDIDATES_LISTED, found, (one) => `  ${versionText(one)}`).join('\n'),
  });
}
