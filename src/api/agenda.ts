import { t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import type { NoteId } from '../model/note/note.js';
import { localDate } from '../model/time/dates.js';
import { DAY, readWall, startOf, wallDate, type Occurrence } from '../model/time/event-time.js';
import { earliestOpen, firstOccurrence, MOST_OCCURRENCES } from '../model/time/event.js';
import type { View } from '../store/document/view.js';
import { openBetween, releasedBetween, type AgendaEvent } from '../store/edits/events.js';
import { unfinishedTasks, type DateRange } from '../store/edits/tasks.js';
import { findRow } from '../store/queries/lists.js';
import type { Revision } from '../store/records/revisions.js';

/** How far repeats are listed when no last day is given. */
export const DAYS_AHEAD = 30;

export interface AgendaEntry {
  readonly kind: 'event' | 'task';
  readonly note: NoteId;
  readonly title: string;
  readonly when: Occurrence;
  /** Of a task: its note's title. */
  readonly within?: string;
}

/** Both days are included. Without `from`, all that is overdue is listed too. */
export interface AgendaRange extends DateRange {
  /** Lists released occurrences instead. */
  readonly released?: boolean | undefined;
}

const daysAfter = (date: string, days: number) => startOf(wallDate(readWall(date) + days * DAY));

function eventsOf(view: View, { from, to, released }: AgendaRange): AgendaEvent[] {
  const span = { from: from ? startOf(from) : -Infinity, before: to ? daysAfter(to, 1) : Infinity };
  const today = localDate(Date.now());
  const horizon = to ? span.before : daysAfter(from && from > today ? from : today, DAYS_AHEAD + 1) || Infinity;
  return released ? releasedBetween(view, span) : openBetween(view, span, horizon);
}

/** The earliest open occurrence of a note's event, or else its first. Null if the note is no event. */
export function eventEntry({ note, state }: Revision): AgendaEntry | null {
  return (
    state.event && {
      kind: 'event',
      note,
      title: state.title,
      when: earliestOpen(state) ?? firstOccurrence(state.event),
    }
  );
}

export function releasedEntries(view: View, note: NoteId, occurrences: readonly Occurrence[]): AgendaEntry[] {
  const title = findRow(view, note)?.title ?? '';
  return occurrences.map((when) => ({ kind: 'event', note, title, when }));
}

export function checkRange(range: AgendaRange): AgendaRange {
  const { from, to } = range;
  if (from && to && to < from)
    throw new NotexError('invalid', 'The end, {to}, is before the start, {from}.', { from, to });
  return range;
}

/** The occurrences and unfinished tasks of some documents, by time. */
export function readAgenda(views: readonly View[], range: AgendaRange): { entries: AgendaEntry[]; warnings: string[] } {
  checkRange(range);
  const warnings: string[] = [];
  const entries = views.flatMap((view): AgendaEntry[] => {
    const events = eventsOf(view, range);
    for (const { title } of events.filter(({ isCut }) => isCut))
      warnings.push(
        t('Of "{title}", only the first {count} occurrences are listed.', { title, count: MOST_OCCURRENCES }),
      );
    return [
      ...events.flatMap(({ note, title, occurrences }) =>
        occurrences.map((when): AgendaEntry => ({ kind: 'event', note, title, when })),
      ),
      ...(range.released ? [] : unfinishedTasks(view, range)).map(({ note, noteTitle, task }): AgendaEntry => ({
        kind: 'task',
        note,
        title: task.name,
        when: task.end ?? '',
        within: noteTitle,
      })),
    ];
  });
  const timed = entries.map((entry) => ({ entry, time: startOf(entry.when) })).sort((a, b) => a.time - b.time);
  return { entries: timed.map(({ entry }) => entry), warnings };
}
