import { dirname } from 'node:path';
import { shortestPath } from '../../api/lists.js';
import {
  editTasks,
  readDiary,
  resourcesInUse,
  type DateRange,
  type OpenTask,
  type TaskFilter,
} from '../../api/tasks.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';
import { addMonths, today } from '../../model/tasks/days.js';
import { changeTask } from '../../model/tasks/edits.js';
import { nextState, readDay } from '../../model/tasks/fields.js';
import { readDate } from '../../model/time/dates.js';
import { abbreviatePath } from '../../system/directories.js';
import { labelled, message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import { Field } from '../../widgets/field.js';
import { matching, pick } from '../../widgets/picker.js';
import { theme } from '../../widgets/theme.js';
import type { Slot } from '../form.js';
import { countTasks } from '../tasks/summary.js';
import { dayInWords, shortName } from '../tasks/wording.js';

/** The side of the diary that its commands use. */
export interface Reviewing {
  readonly slot: Slot;
  readonly document: Document;
  /** The note that the cursor was on when the diary opened. */
  readonly home: NoteId | undefined;
  readonly filter: TaskFilter;
  readonly current: OpenTask | null;
  /** The calendar's chosen day. */
  readonly day: string;
  readonly page: number;
  readonly hasCalendar: boolean;
  isInCalendar: boolean;
  narrow(changes: TaskFilter): void;
  moveBy(steps: number): void;
  moveToEnd(direction: 1 | -1): void;
  goToDay(day: string): void;
}

export function usualDates(): DateRange {
  return { from: addMonths(today(), -12), to: addMonths(today(), 1) };
}

export async function askDates(diary: Reviewing): Promise<void> {
  const { host } = diary.slot;
  const [first, last] = [new Field(diary.filter.from).selectAll(), new Field(diary.filter.to).selectAll()];
  const dayIn = ({ text }: Field) => readDay(text, host.settings.dateOrder) ?? undefined;
  const reading = (field: Field) => {
    const date = readDate(field.text, host.settings.dateOrder)?.date;
    return date === undefined ? '…' : dayInWords(date);
  };
  const controls = [
    ...labelled([t('From'), first, t('no limit')], [t('To'), last, t('no limit')]),
    message(() => `${reading(first)} – ${reading(last)}`, theme.muted),
  ];
  const read = () => {
    const [from, to] = [dayIn(first), dayIn(last)];
    if (from && to && to < from)
      throw new NotexError('invalid', 'The last day, {to}, is before the first, {from}.', { from, to });
    return { from, to };
  };
  if (await confirm(host, t('Dates'), controls, t('Show'), read)) diary.narrow(read());
}

export async function askResource(diary: Reviewing): Promise<void> {
  const names = resourcesInUse(diary.document).map((name) => ({ label: name, value: name }));
  const items = [{ label: t('(any)'), value: '' }, ...names];
  const name = await pick(diary.slot.host, {
    title: t('Resource'),
    hint: t('Type part of a name'),
    empty: t('No unfinished task has such a resource.'),
    items: (typed) => matching(items, typed),
  });
  if (name !== null) diary.narrow({ resource: name || undefined });
}

export async function advance({ document, slot: { host } }: Reviewing, { note, task }: OpenTask): Promise<void> {
  const state = nextState(task);
  await host.withProgress(t('Saving'), (progress) =>
    editTasks(document, note, (tasks) => changeTask(tasks, task.id, { state }), progress),
  );
  const values = { name: shortName(task), key: host.keyOf('change.undo') };
  if (state === 'done') host.say(t('"{name}" is done. {key} takes that back.', values), 'good');
}

export async function openGrid({ slot, document }: Reviewing, { note, task }: OpenTask): Promise<void> {
  const { Grid } = await import('../tasks/grid.js');
  slot.openSheet(new Grid(slot, document, note, task.id));
}

export function goToNote({ slot, document }: Reviewing, { note }: OpenTask): void {
  slot.jumpTo({ document, path: shortestPath(document, note) });
}

export async function exportShown({ slot: { host }, document, filter }: Reviewing): Promise<void> {
  const { asFolder, browse } = await import('../file-browser.js');
  const start = `${asFolder(dirname(document.path))}${document.name}.ics`;
  const path = await browse(host, { title: t('Export to-dos'), start, wants: 'new name', extension: '.ics' });
  if (path === null) return;
  const tasks = readDiary(document, filter);
  await (await import('../../api/transfer/rendering.js')).exportTasks(tasks, path);
  host.say(t('Exported {tasks} to {path}.', { tasks: countTasks(tasks.length), path: abbreviatePath(path) }), 'good');
}
