import { plural, t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import type { Occurrence } from '../../model/time/event-time.js';
import type { Document } from '../../store/document/document.js';
import { findRow } from '../../store/queries/lists.js';
import { formatOccurrence } from './wording.js';

/** What a release did, and what comes next. */
export function releaseMessage(document: Document, id: NoteId, released: readonly Occurrence[]): string {
  const [only, ...others] = released;
  const done =
    only !== undefined && others.length === 0
      ? t('Released {time}.', { time: formatOccurrence(only) })
      : plural(released.length, 'Released {count} occurrence.', 'Released {count} occurrences.');
  const next = findRow(document, id)?.due;
  return next ? `${done} ${t('Next: {time}.', { time: formatOccurrence(next) })}` : done;
}
