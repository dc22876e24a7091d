import { t } from '../../i18n/translate.js';
import type { Task } from '../../model/note/note.js';
import { BLANK_TASK } from '../../model/tasks/tasks.js';
import { localDate } from '../../model/time/dates.js';
import { wallDate } from '../../model/time/event-time.js';
import { type Entry, type Moment, timeOf } from './import-entry.js';
import { UTC } from './import-zones.js';

const LOWEST_PRIORITY = 9;

/** UTC is seldom the writer's own clock, so such a time falls on this machine's day. */
export function dayOf(moment: Moment): string {
  return moment.clock === UTC && !moment.isDate ? localDate(timeOf(moment)) : wallDate(moment.wall);
}

function wholeUpTo(most: number, entry: Entry, name: string): number {
  const written = entry.component.value(name);
  if (/^\+?\d*$/.test(written) && Number(written) <= most) return Number(written);
  entry.leaveOut(name, written);
  return 0;
}

function progressOf(entry: Entry): Pick<Task, 'state' | 'completion'> {
  const status = entry.component.keyword('status');
  const completion = wholeUpTo(100, entry, 'percent-complete');
  const isCompleted = status === '' ? entry.component.value('completed') !== '' : status === 'COMPLETED';
  if (isCompleted || completion === 100 || entry.isCancelled) return { state: 'done', completion: 100 };
  return { state: completion > 0 || status === 'IN-PROCESS' ? 'started' : 'todo', completion };
}

export function readTask(entry: Entry, name: string): Task {
  const [start = null, end = null] = [entry.start, entry.end].map((moment) => moment && dayOf(moment));
  const isBackwards = start !== null && end !== null && end < start;
  if (isBackwards) entry.warnings.add(t('it is due before its start, {start}, which was left out.', { start }));
  const urgency = wholeUpTo(LOWEST_PRIORITY, entry, 'priority');
  return {
    id: 'todo',
    parent: null,
    position: 'a0',
    ...BLANK_TASK,
    name,
    ...progressOf(entry),
    start: isBackwards ? null : start,
    end,
    resources: entry.component.values('resources'),
    // There, 1 is the most urgent.
    priority: urgency && LOWEST_PRIORITY + 1 - urgency,
  };
}
