import { checkRange, DAYS_AHEAD, eventEntry, readAgenda, releasedEntries, type AgendaEntry } from '../../api/agenda.js';
import { releaseOne, releaseOverdue, setEvent, unrelease } from '../../api/events.js';
import { parseDay, parseEvent } from '../../api/input/event.js';
import { resolveReference } from '../../api/input/references.js';
import { entryJson } from '../../api/json.js';
import { findRow } from '../../api/lists.js';
import { eventDetails, formatOccurrence, releaseMessage } from '../../i18n/events.js';
import { t } from '../../i18n/translate.js';
import { asUsage, command, UsageError } from '../command.js';
import { asLines, idColumn, warn } from '../output.js';
import { withProgress } from '../progress.js';
import { inputRules, settingsWithWarnings } from '../settings.js';
import { REF } from './reference.js';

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
    const plan = values.off ? null : asUsage(() => parseEvent(values.when.join(' '), values, inputRules()));
    const document = await context.writableDocument();
    const id = resolveReference(document, values.ref);
    const note = await withProgress(t('Saving'), (progress) => setEvent(document, id, plan, progress));
    const [entry, { event }] = [eventEntry(note), note.state];
    return {
      json: () => entry && entryJson(entry),
      text: () => asLines(entry && event ? [[formatOccurrence(entry.when), ...eventDetails(event)].join(' · ')] : []),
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
    const changed = await withProgress(t('Saving'), async (progress) =>
      back
        ? [await unrelease(document, id, progress)]
        : (overdue ? releaseOverdue : releaseOne)(document, id, progress),
    );
    const tookBack = () => t('Took back the release of {time}.', { time: changed.map(formatOccurrence).join() });
    return {
      json: () => releasedEntries(document, id, changed).map(entryJson),
      text: () => asLines([back ? tookBack() : releaseMessage(changed, findRow(document, id)?.due)]),
    };
  },
});

function agendaText(entries: readonly AgendaEntry[]): string {
  const times = entries.map(({ when }) => formatOccurrence(when));
  const width = times.reduce((widest, time) => Math.max(widest, time.length), 0);
  const lineOf = ({ note, title, within }: AgendaEntry, index: number) => {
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
    const rules = inputRules(settingsWithWarnings());
    const range = asUsage(() =>
      checkRange({ ...values, from: parseDay(values.from, rules), to: parseDay(values.to, rules) }),
    );
    const { entries, warnings } = readAgenda(await context.namedOrAll(), range);
    warnings.forEach(warn);
    return { json: () => entries.map(entryJson), text: () => agendaText(entries) };
  },
});

export const commands = [remind, release, agenda];
