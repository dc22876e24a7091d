import { plural, t } from '../../i18n/translate.js';
import type { Occurrence } from '../../model/event-time.js';
import type { NoteId } from '../../model/note.js';
import type { Document } from '../../store/document.js';
import { findRow } from '../../store/lists.js';
import { spellOccurrence } from './wording.js';

/** What a release did, and what comes next. */
export function releaseMessage(document: Document, id: NoteId, released: readonly Occurrence[]): string {
  const [only, ...others] = released;
  const done =
    only !== undefined && others.length === 0
      ? t('Released {time}.', { time: spellOccurrence(only) })
      : plural(released.length, 'Released {count} occurrence.', 'Released {count} occurrences.');
  const next = findRow(document, id)?.due;
  return next ? `${done} ${t('Next: {time}.', { time: spellOccurrence(next) })}` : done;
}
