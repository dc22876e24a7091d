import { formatOccurrence } from '../../i18n/events.js';
import { leadInWords, repeatInWords } from '../../i18n/recurrence.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { NoteEvent } from '../../model/note/note.js';
import type { DateOrder } from '../../model/time/dates.js';
import { fixedTime, isDate, isOverdue, localZone, wallText } from '../../model/time/event-time.js';
import {
  checkRepeat,
  earliestOpen,
  eventWall,
  firstOccurrence,
  openOccurrences,
  withEvent,
  type Scheduled,
} from '../../model/time/event.js';
import { formatLead, formatRepeat, readLead, readRepeat } from '../../model/time/recurrence-words.js';
import { readTypedDate } from '../../model/time/typed-date.js';

export type EventField = 'when' | 'repeat' | 'lead';
/** An event as it is typed, in the attributes editor and in the dialog. */
export type TypedEvent = Readonly<Record<EventField, string>>;

export const EVENT_FIELDS: readonly { name: EventField; label: () => string; hint: () => string }[] = [
  { name: 'when', label: () => t('When'), hint: () => t('such as friday 9:00') },
  { name: 'repeat', label: () => t('Repeat'), hint: () => t('weekly, every 2 days, RRULE') },
  { name: 'lead', label: () => t('Remind'), hint: () => t('such as 15 min before') },
];

/** What the fields mean, or which of them cannot be read and why. */
export type EventReading = { readonly scheduled: Scheduled } | { readonly field: EventField; readonly error: unknown };

/** The earliest open occurrence on the event's own clock, since the start of a series may be years back. */
function shownStart(scheduled: Scheduled, event: NoteEvent): string {
  const open = earliestOpen(scheduled);
  if (open === null) return event.start;
  return isDate(open) ? open : wallText(eventWall(event, fixedTime(open)));
}

/** A field's text is read again on saving, and only English and Russian words can be. */
function ifReadAs<Value>(value: Value, reader: (typed: string) => Value, words: string): string | undefined {
  try {
    return reader(words) === value ? words : undefined;
  } catch {
    return undefined;
  }
}

export function formatFields(scheduled: Scheduled): TypedEvent {
  const { event } = scheduled;
  if (!event) return { when: '', repeat: '', lead: '' };
  const zone = event.zone === null || event.zone === localZone() ? '' : ` ${event.zone}`;
  const { repeat, lead } = event;
  return {
    when: shownStart(scheduled, event).replace('T', ' ') + zone,
    repeat: repeat === null ? '' : (ifReadAs(repeat, readRepeat, repeatInWords(repeat)) ?? formatRepeat(repeat)),
    lead: ifReadAs(lead, readLead, leadInWords(lead)) ?? formatLead(lead),
  };
}

function read(typed: TypedEvent, before: Scheduled, dateOrder: DateOrder, now: number): EventReading {
  const stored = formatFields(before);
  const isKept = (name: EventField) => typed[name] === stored[name];
  let field: EventField = 'when';
  try {
    if (typed.when === '') {
      if ((['repeat', 'lead'] as const).every((name) => typed[name] === '' || isKept(name)))
        return { scheduled: { event: null, released: before.released } };
      throw new NotexError('invalid', 'Say when the event is.');
    }
    const { event } = before;
    const { start, zone } =
      event && isKept('when')
        ? { start: shownStart(before, event), zone: event.zone }
        : readTypedDate(typed.when, { now, dateOrder });
    field = 'lead';
    const lead = event && isKept('lead') ? event.lead : readLead(typed.lead);
    if (event && isKept('when') && isKept('repeat'))
      return { scheduled: { event: { ...event, lead }, released: before.released } };

    field = 'repeat';
    const repeat = readRepeat(typed.repeat);
    if (repeat !== null) checkRepeat({ start, zone }, repeat);
    const next = withEvent(before, { start, zone, repeat, lead });
    return { scheduled: isKept('when') ? { ...next, released: before.released } : next };
  } catch (error) {
    return { field, error };
  }
}

let latest: { question: string; before: Scheduled; reading: EventReading } | undefined;

/** Changing the date or the repeat starts the series anew from the date shown. An empty date ends the event. */
export function readFields(typed: TypedEvent, before: Scheduled, dateOrder: DateOrder, now: number): EventReading {
  // Each frame asks for each field, and giving up on a rule takes a tenth of a second.
  const question = JSON.stringify([typed, dateOrder, Math.floor(now / 1000)]);
  if (latest?.question !== question || latest.before !== before)
    latest = { question, before, reading: read(typed, before, dateOrder, now) };
  return latest.reading;
}

/** For one line of the attributes editor: throws if the fault is this line's, and gives nothing if it is another's. */
export function readField(
  field: EventField,
  typed: TypedEvent,
  before: Scheduled,
  order: DateOrder,
): Partial<Scheduled> {
  const reading = readFields(typed, before, order, Date.now());
  if ('scheduled' in reading) return reading.scheduled;
  // Saving reads only the lines that were changed, so those must answer for a fault in one that was not.
  const stored = formatFields(before);
  const isChanged = (name: EventField) => typed[name] !== stored[name];
  if (isChanged(reading.field) ? reading.field === field : isChanged(field)) throw reading.error;
  return {};
}

/** How a field was understood. */
export function describeField(field: EventField, scheduled: Scheduled, now: number): string {
  const { event } = scheduled;
  if (!event) return '';
  if (field === 'lead') return leadInWords(event.lead);
  if (field === 'repeat') {
    const [, second, third] = openOccurrences(scheduled);
    const times = [second, third].filter((time) => time !== undefined).map(formatOccurrence);
    if (times.length > 0) return t('then {times}', { times: times.join(', ') });
    return event.repeat === null ? '' : t('no more after that');
  }
  const open = earliestOpen(scheduled);
  if (open === null) return t('{time}, released', { time: formatOccurrence(firstOccurrence(event)) });
  const time = isDate(open) ? t('{day}, all day', { day: formatOccurrence(open) }) : formatOccurrence(open);
  return isOverdue(open, now) ? t('{time}, which is past', { time }) : time;
}
