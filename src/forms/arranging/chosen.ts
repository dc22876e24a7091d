import { inListOrder, shortestPath } from '../../api/lists.js';
import type { BatchResult, Placement } from '../../api/tree.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { describeFailure } from '../failure.js';
import type { Host } from '../form.js';
import type { ListForm } from '../lists/list-form.js';
import type { Mark } from '../lists/marks.js';
import { shortTitle } from '../wording.js';

/** The notes that a command is to act on. */
export interface Chosen {
  readonly document: Document;
  readonly placements: readonly Placement[];
}

/** A note shown outside any list, as a search hit is, stands for its nearest placement. */
export function chosenOf(marks: readonly Mark[]): Chosen {
  const document = marks[0]?.document;
  if (!document) throw new NotexError('invalid', 'No note is chosen.');
  if (marks.some((mark) => mark.document !== document)) {
    throw new NotexError('invalid', 'The chosen notes are in several documents. Take them one document at a time.');
  }
  const placed = marks.map(({ id, parent }) => ({ id, parent: parent ?? shortestPath(document, id).at(-2) ?? ROOT }));
  return { document, placements: inListOrder(document, placed) };
}

export function idsOf({ placements }: Chosen): NoteId[] {
  return [...new Set(placements.map(({ id }) => id))];
}

/** Leaves out the notes that go along with a chosen parent anyway. */
export function outermost(chosen: Chosen): Chosen {
  const ids = new Set(idsOf(chosen));
  const placements = chosen.placements.filter(({ parent }) => !ids.has(parent));
  return placements.length > 0 ? { ...chosen, placements } : chosen;
}

export function countNotes(count: number): string {
  return plural(count, '{count} note', '{count} notes');
}

/** `"Budget"`, or `3 notes`. */
export function nameOf(chosen: Chosen): string {
  const [id, ...others] = idsOf(chosen);
  return id === undefined || others.length > 0
    ? countNotes(others.length + 1)
    : t('"{title}"', { title: shortTitle(chosen.document, id) });
}

/** The marks have done their job. */
export function unmark(form: ListForm): void {
  form.selection.clear();
  form.ticks?.clear();
}

/** Says what was done, how much was not, and how to take it back. */
export function reportDone(host: Host, done: string, outcome?: BatchResult): void {
  if (outcome?.reason) {
    const skipped = t('{count} skipped: {reason}', { count: outcome.skipped, reason: describeFailure(outcome.reason) });
    host.say(`${done} ${skipped}`, 'warning');
  } else host.say(`${done} ${t('{key} undoes it.', { key: host.keyOf('change.undo') })}`, 'good');
}
