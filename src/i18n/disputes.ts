import type { Author } from '../model/merge/marks.js';
import type { Dispute, NoteEvent, Task } from '../model/note/note.js';
import { formatAuthor } from './authors.js';
import { formatEvent } from './events.js';
import { t } from './translate.js';

export interface SignedDispute extends Dispute {
  /** Of each value, unless its revision has been erased. */
  readonly authors: readonly (Author | undefined)[];
}

function disputedName({ field }: Dispute): string {
  const names = new Map([
    ['title', t('Title')],
    ['date', t('Date')],
    ['color', t('Colours')],
    ['background', t('Colours')],
    ['number', t('Number')],
    ['function', t('Number')],
    ['event', t('Event')],
    ['tasks', t('Task')],
  ]);
  return names.get(field) ?? field;
}

function formatValue(field: string, value: unknown): string {
  if (value === null) return '–';
  if (field === 'tasks') return `"${(value as Task).name}" ${(value as Task).completion}%`;
  return field === 'event' ? formatEvent(value as NoteEvent) : JSON.stringify(value);
}

/** `Title: "Plan" (laptop, 2026-03-24 13:02) ≠ "Plans" (desk, 2026-03-24 13:05)` */
export function formatDispute(dispute: SignedDispute): string {
  const sides = dispute.values.map((value, index) => {
    const author = dispute.authors[index];
    return formatValue(dispute.field, value) + (author ? ` (${formatAuthor(author)})` : '');
  });
  return `${disputedName(dispute)}: ${sides.join(' ≠ ')}`;
}
