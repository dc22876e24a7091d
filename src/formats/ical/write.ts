import ical, { escape, foldLines, formatDate, ICalAlarmType, type ICalCalendar } from 'ical-generator';
import { tzlib_get_ical_block as zoneBlock } from 'timezones-ical-library';
import { t } from '../../i18n/translate.js';
import type { NoteEvent, NoteId, Task } from '../../model/note/note.js';

export interface CalendarTask {
  readonly note: NoteId;
  readonly noteTitle: string;
  readonly modified: number;
  readonly task: Task;
}

export interface CalendarEvent {
  readonly note: NoteId;
  readonly title: string;
  readonly text: string;
  readonly tags: readonly string[];
  readonly modified: number;
  readonly event: NoteEvent;
}

const LOWEST_PRIORITY = 9;
const END = 'END:VCALENDAR';

/** The format has no way to hold a control character, but for a tab or a line break. */
const printable = (text: string) => text.replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd');
const textValue = (text: string) => escape(printable(text), false);
const crlf = (lines: readonly (string | false | null)[]) => lines.map((line) => (line ? `${line}\r\n` : '')).join('');

/** ical-generator has no to-dos, so their lines are put together here from its parts. */
function todoOf({ note, noteTitle, modified, task }: CalendarTask): string {
  const { name, notes, start, end, resources, priority, cost } = task;
  const stamp = formatDate(null, new Date(modified));
  return crlf([
    'BEGIN:VTODO',
    `UID:${textValue(`${note}-${task.id}@notex`)}`,
    `DTSTAMP:${stamp}`,
    `LAST-MODIFIED:${stamp}`,
    `SUMMARY:${textValue(name)}`,
    notes && `DESCRIPTION:${textValue(notes)}`,
    start && `DTSTART;VALUE=DATE:${formatDate(null, start, true)}`,
    end && `DUE;VALUE=DATE:${formatDate(null, end, true)}`,
    `STATUS:${task.state === 'started' ? 'IN-PROCESS' : 'NEEDS-ACTION'}`,
    `PERCENT-COMPLETE:${task.completion}`,
    // There, 1 is the most urgent.
    priority > 0 && `PRIORITY:${Math.max(1, LOWEST_PRIORITY + 1 - priority)}`,
    resources.length > 0 && `RESOURCES:${resources.map(textValue).join()}`,
    noteTitle && `CATEGORIES:${textValue(noteTitle)}`,
    cost !== null && `COMMENT:${textValue(t('Cost: {cost}', { cost: String(cost) }))}`,
    'END:VTODO',
  ]);
}

/** A wall clock as the instant at which it is shown in UTC, so that this machine's zone plays no part. */
const asUtc = (time: string) => new Date(time.includes('T') ? `${time}Z` : time);

function timeLine(name: string, time: string, zone: string | null): string {
  if (zone === null) return `${name};VALUE=DATE:${formatDate(null, asUtc(time), true)}`;
  if (zone === 'UTC') return `${name}:${formatDate(null, asUtc(time))}`;
  return `${name};TZID=${zone}:${formatDate(null, asUtc(time), false, true)}`;
}

function eventOf(calendar: ICalCalendar, { note, title, text, tags, modified, event }: CalendarEvent): string {
  const { start, zone, repeat, lead, except, also } = event;
  const written = calendar.createEvent({
    id: `${note}@notex`,
    stamp: new Date(modified),
    lastModified: new Date(modified),
    start: asUtc(start),
    summary: printable(title),
    description: printable(text) || null,
    categories: tags.map((tag) => ({ name: printable(tag) })),
    alarms: [{ type: ICalAlarmType.display, trigger: lead * 60 }],
  });
  const times = [
    timeLine('DTSTART', start, zone),
    repeat && `RRULE:${repeat}`,
    ...also.map((time) => timeLine('RDATE', time, zone)),
    ...except.map((time) => timeLine('EXDATE', time, zone)),
  ];
  // The library reads a time through this machine's zone, and knows no RDATE.
  return written.toString().replace(/^DTSTART:.*\r\n/m, () => crlf(times));
}

function zoneDefinition(zone: string): string {
  const [block] = zone === 'UTC' ? [] : zoneBlock(zone);
  // A zone with several names is defined under the one that the events use.
  return block ? `${block.replace(/^TZID:.*$/m, () => `TZID:${zone}`)}\r\n` : '';
}

/** The text of an iCalendar file. The same notes give the same text, so importing it again updates what came before. */
export function writeCalendar(tasks: readonly CalendarTask[], events: readonly CalendarEvent[]): string {
  const calendar = ical({ prodId: { company: 'notex', product: 'notex' } });
  const head = calendar.toString().slice(0, -END.length);
  const zones = new Set(events.flatMap(({ event }) => event.zone ?? []));
  const parts = [...[...zones].map(zoneDefinition), ...events.map((each) => eventOf(calendar, each))];
  return `${head}${foldLines([...parts, ...tasks.map(todoOf)].join(''))}${END}\r\n`;
}
