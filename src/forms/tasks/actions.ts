import { randomId, readNote } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { checkboxTasks } from '../../markdown/task-checkboxes.js';
import type { NoteId, Task } from '../../model/note/note.js';
import { addDays, addMonths, today } from '../../model/tasks/days.js';
import {
  addMissing,
  changeTask,
  groupOf,
  insertTasks,
  moveTask,
  removeTask,
  shiftDates,
  type Move,
  type Spot,
} from '../../model/tasks/edits.js';
import { nextState, readField, type TaskChange, type TaskField } from '../../model/tasks/fields.js';
import { formatTable, readTasks } from '../../model/tasks/table.js';
import { durationOf, type PlannedTask } from '../../model/tasks/tasks.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { VirtualList } from '../../widgets/virtual-list.js';
import type { Slot } from '../form.js';
import { ensureUnlocked } from '../secrets/notes.js';
import type { Cell } from './cell.js';
import { countTasks } from './summary.js';

/** The side of the grid that its commands use. */
export interface Planning {
  readonly slot: Slot;
  readonly document: Document;
  readonly note: NoteId;
  readonly plan: readonly PlannedTask[];
  readonly current: PlannedTask | null;
  readonly list: Pick<VirtualList<unknown>, 'moveBy' | 'moveToEnd' | 'page' | 'shiftLine'>;
  readonly cell: Cell | null;
  column: TaskField;
  isTimeline: boolean;
  reload(): void;
  goTo(id: string | null): void;
  moveColumn(steps: number, wraps?: boolean): void;
  change(edit: (tasks: readonly Task[]) => readonly Task[]): Promise<void>;
  edit(): Cell;
  add(spot: Spot): Cell;
  cancel(): void;
  finish(): Promise<boolean>;
  attempt(work: () => unknown): Promise<void>;
}

async function set(grid: Planning, { id }: Task, change: TaskChange): Promise<void> {
  await grid.change((tasks) => changeTask(tasks, id, change));
}

function sayDone({ slot: { host } }: Planning, done: string): void {
  host.say(t('{done} {key} takes that back.', { done, key: host.keyOf('change.undo') }), 'good');
}

export function belowCursor({ current }: Planning): Spot {
  return current && { after: current.task.id };
}

/** What Space does: it fills in a date, and in any other column changes the state. */
export async function fillIn(grid: Planning, task: Task): Promise<void> {
  const { start, end } = task;
  if (grid.column === 'start') await set(grid, task, { start: end !== null && end < today() ? end : today() });
  else if (grid.column === 'end') await set(grid, task, { end: addMonths(start ?? today(), 1) });
  else await set(grid, task, { state: nextState(task) });
}

export async function nudge(grid: Planning, task: Task, days: number): Promise<void> {
  const { column } = grid;
  if (column === 'duration') await set(grid, task, { duration: Math.max(1, (durationOf(task) ?? 0) + days) });
  if (column !== 'start' && column !== 'end') return;
  const date = task[column];
  if (date === null) await fillIn(grid, task);
  else await set(grid, task, { [column]: addDays(date, days) });
}

export async function clearCell(grid: Planning, task: Task): Promise<void> {
  await set(grid, task, readField(grid.column, '', grid.slot.host.settings.dateOrder));
}

export async function move(grid: Planning, { id }: Task, way: Move): Promise<void> {
  const stuck = {
    up: t('It is the first at its level.'),
    down: t('It is the last at its level.'),
    in: t('There is no task above it, at its level, to go under.'),
    out: t('It is no subtask.'),
  };
  await grid.change((tasks) => {
    const moved = moveTask(tasks, id, way);
    if (moved === tasks) grid.slot.host.say(stuck[way]);
    else if (way === 'up' || way === 'down') grid.list.shiftLine(way === 'up' ? -1 : 1);
    return moved;
  });
}

export async function shiftAll(grid: Planning, days: 1 | -1): Promise<void> {
  await grid.change((tasks) => shiftDates(tasks, days));
  grid.slot.host.say(days > 0 ? t('All dates are a day later.') : t('All dates are a day earlier.'), 'good');
}

export async function remove(grid: Planning, { id }: Task): Promise<void> {
  const tasks = countTasks(groupOf(grid.plan, id).length);
  await grid.change((all) => removeTask(all, id));
  sayDone(grid, t('Deleted {tasks}.', { tasks }));
}

export async function clearGrid(grid: Planning): Promise<void> {
  const tasks = countTasks(grid.plan.length);
  grid.document.requireWritable();
  const question = message(t('Delete {tasks} from this note?', { tasks }));
  if (!(await confirm(grid.slot.host, t('Clear the grid'), [question], t('Delete')))) return;
  await grid.change(() => []);
  sayDone(grid, t('Deleted {tasks}.', { tasks }));
}

export function copy({ slot: { host } }: Planning, rows: readonly PlannedTask[]): void {
  host.clipboard.write(formatTable(rows));
  host.say(t('Copied {tasks} as tab-separated text.', { tasks: countTasks(rows.length) }));
}

/** One line goes into the cursor's cell. More become tasks below the cursor. */
export async function pasteText(grid: Planning, text: string): Promise<void> {
  if (text.trim() === '') return grid.slot.host.say(t('There is nothing to paste.'));
  if (!text.trim().includes('\n') || (grid.current && grid.column === 'notes' && !text.includes('\t'))) {
    const cell = grid.edit();
    cell.field.selectAll();
    return cell.paste(text);
  }
  const rows = readTasks(text, grid.slot.host.settings.dateOrder, randomId);
  const spot = belowCursor(grid);
  await grid.change((tasks) => insertTasks(tasks, spot, rows));
  grid.goTo(rows[0]?.task.id ?? null);
  sayDone(grid, t('Added {tasks}.', { tasks: countTasks(rows.length) }));
}

export async function adoptCheckboxes(grid: Planning): Promise<void> {
  const { host } = grid.slot;
  if (!(await ensureUnlocked(host, grid.document, grid.note))) return;
  const wanted = checkboxTasks(readNote(grid.document, grid.note).body.text(), randomId);
  if (wanted.length === 0) return host.say(t('The text has no checkboxes, such as "- [ ] Call Anna".'));
  const before = grid.plan.length;
  await grid.change((tasks) => addMissing(tasks, wanted));
  if (grid.plan.length === before) host.say(t('Every checkbox is a task already.'));
  else sayDone(grid, t('Added {tasks}.', { tasks: countTasks(grid.plan.length - before) }));
}
