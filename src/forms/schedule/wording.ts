import { leadInWords, repeatInWords } from '../../i18n/recurrence.js';
import { t } from '../../i18n/translate.js';
import type { NoteEvent } from '../../model/note/note.js';
import { localDate, localTime } from '../../model/time/dates.js';
import { isDate, isOverdue, startOf, type Occurrence } from '../../model/time/event-time.js';
import { leadOf, ruleOf } from '../../model/time/event.js';
import type { Span } from '../../terminal/style.js';
import { theme } from '../../widgets/theme.js';

/** `Wed 2027-04-21 09:30`, in local time. */
export function formatOccurrence(occurrence: Occurrence): string {
  const time = startOf(occurrence);
  const weekdays = [t('Sun'), t('Mon'), t('Tue'), t('Wed'), t('Thu'), t('Fri'), t('Sat')];
  const day = `${weekdays[new Date(time).getDay()] ?? ''} ${localDate(time)}`;
  return isDate(occurrence) ? day : `${day} ${localTime(time)}`;
}

/** The least that tells it apart from now: the time today, the month and day this year, or else the date. */
export function formatBriefly(occurrence: Occurrence, now: number): string {
  const [day, today] = [localDate(startOf(occurrence)), localDate(now)];
  if (day === today) return isDate(occurrence) ? t('today') : localTime(startOf(occurrence));
  return day.startsWith(today.slice(0, 5)) ? day.slice(5) : day;
}

/** A note's next occurrence, in red once it is overdue. */
export function dueMark(occurrence: Occurrence, spell = formatBriefly, now = Date.now()): Span {
  return { text: `⏰${spell(occurrence, now)}`, style: isOverdue(occurrence, now) ? theme.error : theme.accent };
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
