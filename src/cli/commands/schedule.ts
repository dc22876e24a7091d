import { eventDetails, formatOccurrence, releaseMessage } from '../../i18n/events.js';
import { t } from '../../i18n/translate.js';
import type { NoteId } from '../../model/note/note.js';
import { isoInstant, localDate } from '../../model/time/dates.js';
import { DAY, isDate, readWall, readZone, startOf, wallDate, type Occurrence } from '../../model/time/event-time.js';
import { checkRepeat, earliestOpen, firstOccurrence, MOST_OCCURRENCES, withEvent } from '../../model/time/event.js';
import { readLead, readRepeat } from '../../model/time/recurrence-words.js';
import { readTypedDate, type TypedDate } from '../../model/time/typed-date.js';
import type { Document } from '../../store/document/document.js';
import { openBetween, releasedBetween, releaseOne, releaseOverdue, unrelease } from '../../store/edits/events.js';
import { editNote, readNote } from '../../store/edits/notes.js';
import { unfinishedTasks } from '../../store/edits/tasks.js';
import { resolveReference } from '../../store/queries/references.js';
import type { Settings } from '../../system/settings.js';
import { asUsage, command, UsageError } from '../command.js';
import { asLines, idColumn, warn } from '../output.js';
import { settingsWithWarnings } from '../settings.js';
import { REF } from './reference.js';

const DAYS_AHEAD = 30;

interface Entry {
  readonly kind: 'event' | 'task';
  readonly note: NoteId;
  readonly title: string;
  readonly when: Occurrence;
  /** Of a task: its note's title. */
  readonly within?: string;
}

const whenJson = (when: Occurrence) => (isDate(when) ? when : isoInstant(startOf(when)));
const entryJson = ({ kind, note, title, when }: Entry) => ({ kind, note, title, when: whenJson(when) });

function eventEntry(document: Document, note: NoteId, when: Occurrence): Entry {
  return { kind: 'event', note, title: readNote(document, note).state.title, when };
}

function typedDate(typed: string, { dateOrder }: Settings, zone?: string): TypedDate {
  const found = asUsage(() => readTypedDate(typed, { now: Date.now(), dateOrder, zone: zone && readZone(zone) }));
  const date = found.start.slice(0, 10);
  if (found.ambiguous) warn(t('"{typed}" was read as {date}. The setting "dateOrder" decides this.', { typed, date }));
  return found;
}

const remind = command({
  name: 'remind',
  summary: t('Make a note an event, or change its event'),
  arguments: {
    ref: REF,
    when: {
      many: true,
      optional: true,
      help: t('A date or a time, such as 2027-04-21, "friday 9:00" or "завтра в 10"'),
    },
  },
  options: {
    repeat: { value: 'RRULE', help: t('An RFC 5545 rule, or words such as weekly, weekdays or "every 2 weeks"') },
    zone: {
      value: 'ZONE',
      help: t("The zone whose clock it follows, such as Europe/Berlin; by default this machine's"),
    },
    before: { value: 'TIME', help: t('Remind so long before, such as "15 min" or "1 day"') },
    off: { excludes: ['repeat', 'zone', 'before'], help: t('Make it an ordinary note again') },
  },
  examples: ['notex remind Dentist "friday 9:00" --before 1h', 'notex remind Rent 2027-05-01 --repeat FREQ=MONTHLY'],
  async run(values, context) {
    if (values.off === values.when.length > 0) throw new UsageError('Give either WHEN or --off.');
    const settings = settingsWithWarnings();
    const readEvent = () => {
      const { start, zone } = typedDate(values.when.join(' '), settings, values.zone);
      const repeat = readRepeat(values.repeat ?? '');
      if (repeat !== null) checkRepeat({ start, zone }, repeat);
      return { start, zone, repeat, lead: readLead(values.before ?? '') };
    };
    const event = values.off ? null : asUsage(readEvent);
    const document = await context.writableDocument();
    const id = resolveReference(document, values.ref);
    const { state } = editNote(document, id, (note) => (event ? withEvent(note.state, event) : { event }));
    if (!state.event) return { json: () => null, text: () => '' };
    const when = earliestOpen(state) ?? firstOccurrence(state.event);
    const details = eventDetails(state.event);
    return {
      json: () => entryJson(eventEntry(document, id, when)),
      text: () => asLines([[formatOccurrence(when), ...details].join(' · ')]),
    };
  },
});

const release = command({
  name: 'release',
  summary: t("Release an event's earliest open occurrence"),
  arguments: { ref: REF },
  options: {
    overdue: { help: t('Also release every later occurrence that is overdue') },
    back: { excludes: ['overdue'], help: t('Take back the release of its latest released occurrence') },
  },
  examples: ['notex release Rent', 'notex release "Water the plants" --overdue'],
  async run({ ref, overdue, back }, context) {
    settingsWithWarnings();
    const document = await context.writableDocument();
    const id = resolveReference(document, ref);
    const releasing = () => (overdue ? releaseOverdue(document, id, Date.now()) : releaseOne(document, id));
    const changed = back ? [unrelease(document, id)] : releasing();
    const tookBack = () => t('Took back the release of {time}.', { time: changed.map(formatOccurrence).join() });
    const entry = eventEntry(document, id, '');
    return {
      json: () => changed.map((when) => entryJson({ ...entry, when })),
      text: () => asLines([back ? tookBack() : releaseMessage(document, id, changed)]),
    };
  },
});

const daysAfter = (date: string, days: number) => startOf(wallDate(readWall(date) + days * DAY));

function entriesOf(document: Document, from: string | undefined, to: string | undefined, released: boolean): Entry[] {
  const span = { from: from ? startOf(from) : -Infinity, before: to ? daysAfter(to, 1) : Infinity };
  const today = localDate(Date.now());
  const horizon = to ? span.before : daysAfter(from && from > today ? from : today, DAYS_AHEAD + 1) || Infinity;
  const events = released ? releasedBetween(document, span) : openBetween(document, span, horizon);
  for (const { title } of events.filter(({ isCut }) => isCut))
    warn(t('Of "{title}", only the first {count} occurrences are listed.', { title, count: MOST_OCCURRENCES }));
  return [
    ...events.flatMap(({ note, title, occurrences }) =>
      occurrences.map((when): Entry => ({ kind: 'event', note, title, when })),
    ),
    ...(released ? [] : unfinishedTasks(document, { from, to })).map(({ note, noteTitle, task }): Entry => ({
      kind: 'task',
      note,
      title: task.name,
      when: task.end ?? '',
      within: noteTitle,
    })),
  ];
}

function agendaText(entries: readonly Entry[]): string {
  const times = entries.map(({ when }) => formatOccurrence(when));
  const width = times.reduce((widest, time) => Math.max(widest, time.length), 0);
  const lineOf = ({ note, title, within }: Entry, index: number) => {
    const what = within === undefined ? title : t('{task}  [task in {note}]', { task: title, note: within });
    return `${idColumn(note)}  ${(times[index] ?? '').padEnd(width)}  ${what}`;
  };
  return asLines(entries.map(lineOf));
}

const agenda = command({
  name: 'agenda',
  summary: t('List events and unfinished tasks by time, of the workspace or of --doc'),
  arguments: {},
  options: {
    from: { value: 'DATE', help: t('The first day; without it, all that is overdue is listed too') },
    to: {
      value: 'DATE',
      help: t('The last day; without it, repeats are listed {days} days ahead', { days: DAYS_AHEAD }),
    },
    released: { help: t('List released occurrences instead') },
  },
  examples: ['notex agenda', 'notex agenda --from today --to friday --json'],
  async run(values, context) {
    const settings = settingsWithWarnings();
    const [from, to] = [values.from, values.to].map((typed) =>
      typed === undefined ? undefined : typedDate(typed, settings).start.slice(0, 10),
    );
    if (from && to && to < from) throw new UsageError('The end, {to}, is before the start, {from}.', { from, to });
    const entries = (await context.namedOrAll())
      .flatMap((document) => entriesOf(document, from, to, values.released))
      .map((entry) => ({ ...entry, time: startOf(entry.when) }))
      .sort((a, b) => a.time - b.time);
    return { json: () => entries.map(entryJson), text: () => agendaText(entries) };
  },
});

export const commands = [remind, release, agenda];
