/** The entries that share a UID, as notes. */

import { t } from '../../i18n/translate.js';
import { sameValue } from '../../model/note/note.js';
import { wallText } from '../../model/time/event-time.js';
import { SHOWN } from './import-body.js';
import { type Entry, type Moment, timeOf } from './import-entry.js';
import { Series } from './import-series.js';
import { readTask } from './import-task.js';

export interface PlannedNote {
  readonly entry: Entry;
  /** Tells it from the other notes of its UID; empty for the main one. */
  readonly suffix: string;
  readonly series: Series | undefined;
  /** The moment that the series counts from. */
  readonly anchor: Moment | undefined;
  /** The entry of which this one is a changed occurrence. */
  readonly main?: Entry | undefined;
}

const repeats = ({ component }: Entry) => component.values('rrule').length + component.values('rdate').length > 0;
const isRange = ({ component }: Entry) =>
  component.all('recurrence-id')[0]?.parameters.range?.toUpperCase() === 'THISANDFUTURE';

/** When it goes on the schedule. A to-do is there only to repeat or to ring, which a task cannot do. */
function anchorOf(entry: Entry): Moment | undefined {
  const { component, start, end } = entry;
  if (entry.isCancelled) return undefined;
  if (component.name === 'vevent') {
    if (!start) entry.warnings.add(t('it has no start, so it is a note without an event.'));
    return start;
  }
  if (component.name === 'vjournal' && repeats(entry)) entry.warnings.add(t('a journal entry does not repeat.'));
  if (component.name === 'vjournal' || readTask(entry, '').state === 'done') return undefined;
  if (repeats(entry)) return start ?? end;
  const anchor = end ?? start ?? firstAlarm(entry);
  return anchor && entry.leadBefore(anchor) !== undefined ? anchor : undefined;
}

function firstAlarm(entry: Entry): Moment | undefined {
  const alarms = entry.component.children.filter((alarm) => alarm.keyword('action') !== 'NONE');
  return alarms.flatMap((alarm) => alarm.all('trigger')).flatMap((trigger) => entry.moments(trigger))[0];
}

function planNote(entry: Entry, suffix: string, main?: Entry): PlannedNote {
  const anchor = anchorOf(entry);
  const series = anchor && new Series(entry, anchor);
  // Some programs copy the rule into each changed occurrence.
  const isOccurrence = entry.component.value('recurrence-id') !== '';
  return { entry, suffix, anchor, series: isOccurrence ? series : series?.withRepeats(), main };
}

/** True if nothing that the occurrence states, but for its start, is other than in the main entry. */
function isOnlyMoved(occurrence: Entry, start: Moment, { entry, anchor }: PlannedNote): boolean {
  const lead = occurrence.leadBefore(start);
  const isAlike = (name: string) => {
    const values = occurrence.component.values(name);
    return values.length === 0 || sameValue(values, entry.component.values(name));
  };
  return (
    entry.component.name === 'vevent' &&
    SHOWN.every(isAlike) &&
    (occurrence.length ?? entry.length) === entry.length &&
    (lead === undefined || lead === (anchor && entry.leadBefore(anchor)))
  );
}

/** Each occurrence is cancelled in the main note, moved within it, or becomes a note of its own. */
function planOccurrences(main: PlannedNote | undefined, entries: readonly Entry[]): PlannedNote[] {
  const series = main?.series;
  const changes = entries
    .map((entry) => ({ entry, was: entry.moment('recurrence-id', main?.anchor) }))
    .sort((a, b) => (a.was && b.was ? timeOf(b.was) - timeOf(a.was) : 0));
  // All old times go first, since one occurrence may move to where another was.
  for (const { was } of changes) if (was) series?.cancel(was);
  const rests = changes.map(({ entry, was }) =>
    was && isRange(entry) ? series?.splitOff(was, entry, entry.start ?? was) : undefined,
  );
  const notes = changes.flatMap(({ entry, was }, index): PlannedNote[] => {
    const [start, rest] = [entry.start ?? was, rests[index]];
    const isAbsorbed = () =>
      main && series && (entry.isCancelled || (!rest && start && isOnlyMoved(entry, start, main) && series.add(start)));
    if (isAbsorbed()) {
      for (const warning of entry.warnings) main?.entry.warnings.add(warning);
      return [];
    }
    const id = was ? wallText(was.isDate ? was.wall : timeOf(was)) : entry.component.value('recurrence-id');
    const note = planNote(entry, `\n${id}`, main?.entry);
    return [{ ...note, series: rest ?? note.series, anchor: rest ? start : note.anchor }];
  });
  return notes.reverse();
}

/** Of entries that stand for the same thing, those with the highest SEQUENCE, each text once. */
function latestOf(entries: readonly Entry[]): Entry[] {
  const idOf = ({ component }: Entry) => component.value('recurrence-id');
  const sequenceOf = ({ component }: Entry) => Number(component.value('sequence')) || 0;
  const highest = new Map<string, number>();
  for (const entry of entries)
    highest.set(idOf(entry), Math.max(highest.get(idOf(entry)) ?? -Infinity, sequenceOf(entry)));
  const latest = entries.filter((entry) => sequenceOf(entry) === highest.get(idOf(entry)));
  return [...new Map(latest.map((entry) => [idOf(entry) || entry.part.bytes.toString(), entry])).values()];
}

export function planNotes(entries: readonly Entry[]): { notes: PlannedNote[]; superseded: Entry[] } {
  const latest = new Set(latestOf(entries));
  const isMain = ({ component }: Entry) => component.value('recurrence-id') === '';
  // Some programs give every event the same UID.
  const mains = [...latest].filter(isMain).map((entry, index) => planNote(entry, index === 0 ? '' : `\n${index + 1}`));
  const occurrences = [...latest].filter((entry) => !isMain(entry));
  return {
    notes: [...mains, ...planOccurrences(mains[0], occurrences)],
    superseded: entries.filter((entry) => !latest.has(entry)),
  };
}
