import type { NoteEvent } from '../model/note/note.js';
import { localDate, localTime } from '../model/time/dates.js';
import { isDate, startOf, type Occurrence } from '../model/time/event-time.js';
import { leadOf, ruleOf } from '../model/time/event.js';
import { leadInWords, repeatInWords } from './recurrence.js';
import { plural, t } from './translate.js';

/** `Wed 2027-04-21 09:30`, in local time. */
export function formatOccurrence(occurrence: Occurrence): string {
  const time = startOf(occurrence);
  const weekdays = [t('Sun'), t('Mon'), t('Tue'), t('Wed'), t('Thu'), t('Fri'), t('Sat')];
  const day = `${weekdays[new Date(time).getDay()] ?? ''} ${localDate(time)}`;
  return isDate(occurrence) ? day : `${day} ${localTime(time)}`;
}

/** How it repeats and reminds, as far as it does. */
export function eventDetails(event: NoteEvent): string[] {
  return [
    ...(event.repeat !== null && ruleOf(event) ? [`↻ ${repeatInWords(event.repeat)}`] : []),
    ...(leadOf(event) > 0 ? [leadInWords(event.lead)] : []),
  ];
}

/** The event as it is stored, for the card and the history. */
export function formatEvent(event: NoteEvent | null): string {
  if (!event) return '';
  const start = event.zone === null ? event.start : `${event.start.replace('T', ' ')} ${event.zone}`;
  return [start, ...eventDetails(event)].join(' · ');
}

/** What a release did, and what comes next. */
export function releaseMessage(released: readonly Occurrence[], next: Occurrence | null | undefined): string {
  const [only, ...others] = released;
  const done =
    only !== undefined && others.length === 0
      ? t('Released {time}.', { time: formatOccurrence(only) })
      : plural(released.length, 'Released {count} occurrence.', 'Released {count} occurrences.');
  return next ? `${done} ${t('Next: {time}.', { time: formatOccurrence(next) })}` : done;
}
