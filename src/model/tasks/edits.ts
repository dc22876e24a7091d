import { generateNKeysBetween } from 'fractional-indexing';
import { NotexError } from '../errors.js';
import type { Task } from '../note/note.js';
import { addDays } from './days.js';
import { OWN_FIELDS, TASK_FIELDS, withChange, type TaskChange } from './fields.js';
import { BLANK_TASK, outlineTasks } from './tasks.js';

/** A row of an outline, which says all about its place: `parent` and `position` follow from it. */
export interface Row {
  readonly depth: number;
  readonly task: Task;
}

/** Next after a task and its subtasks, or as the last subtask of one. Null is the end of the grid. */
export type Spot = { readonly after: string } | { readonly under: string } | null;

const UNPLACED = '';

export function newTask(id: string, change: TaskChange = {}): Task {
  return withChange({ id, parent: null, position: UNPLACED, ...BLANK_TASK }, change);
}

/** Siblings in their order. All that can keep their positions do, so that a merge finds few of them changed. */
function placed(parent: string | null, siblings: readonly Task[]): Task[] {
  const result: Task[] = [];
  let waiting: Task[] = [];
  const placeWaiting = (before: string | null) => {
    const keys = generateNKeysBetween(result.at(-1)?.position ?? null, before, waiting.length);
    waiting.forEach((task, index) => result.push({ ...task, parent, position: keys[index] ?? UNPLACED }));
    waiting = [];
  };
  for (const task of siblings) {
    if (task.parent === parent && task.position > (result.at(-1)?.position ?? UNPLACED)) {
      if (waiting.length > 0) placeWaiting(task.position);
      result.push(task);
    } else waiting.push(task);
  }
  placeWaiting(null);
  return result;
}

function tasksOf(rows: readonly Row[]): Task[] {
  const families = new Map<string | null, Task[]>();
  const ancestors: string[] = [];
  for (const { depth, task } of rows) {
    ancestors.splice(depth);
    const parent = ancestors.at(-1) ?? null;
    const siblings = families.get(parent) ?? [];
    families.set(parent, siblings);
    siblings.push(task);
    ancestors.push(task.id);
  }
  return [...families].flatMap(([parent, siblings]) => placed(parent, siblings));
}

/** The rows of a task and its subtasks: from its own up to, but without, `to`. */
function spanOf(rows: readonly Row[], id: string): { from: number; to: number; depth: number; task: Task } {
  const from = rows.findIndex(({ task }) => task.id === id);
  const row = rows[from];
  if (!row) throw new NotexError('task-not-found', 'That task has been deleted meanwhile.');
  const next = rows.findIndex(({ depth }, index) => index > from && depth <= row.depth);
  return { from, to: next < 0 ? rows.length : next, depth: row.depth, task: row.task };
}

export function groupOf<Each extends Row>(rows: readonly Each[], id: string): Each[] {
  const { from, to } = spanOf(rows, id);
  return rows.slice(from, to);
}

/** The depths of `added` count from that of its first row. */
export function insertTasks(tasks: readonly Task[], spot: Spot, added: readonly Row[]): Task[] {
  const rows = outlineTasks(tasks);
  const beside = spot && spanOf(rows, 'after' in spot ? spot.after : spot.under);
  const top = (beside?.depth ?? 0) + Number(spot !== null && 'under' in spot);
  const arriving = added.map(({ depth, task }) => ({
    depth: top + Math.max(0, depth - (added[0]?.depth ?? 0)),
    task: { ...task, position: UNPLACED },
  }));
  const at = beside?.to ?? rows.length;
  return tasksOf([...rows.slice(0, at), ...arriving, ...rows.slice(at)]);
}

/** With its subtasks. */
export function removeTask(tasks: readonly Task[], id: string): Task[] {
  const gone = new Set(groupOf(outlineTasks(tasks), id).map(({ task }) => task.id));
  return tasks.filter((task) => !gone.has(task.id));
}

export function requireSettable(isParent: boolean, fields: readonly (keyof TaskChange)[]): void {
  if (!isParent || fields.every((field) => OWN_FIELDS.includes(field))) return;
  throw new NotexError(
    'not-allowed',
    'A parent is computed from its subtasks: only its name, resources and notes can be set.',
  );
}

export function changeTask(tasks: readonly Task[], id: string, change: TaskChange): Task[] {
  const { from, to } = spanOf(outlineTasks(tasks), id);
  const fields = TASK_FIELDS.filter((field) => change[field] !== undefined);
  requireSettable(to - from > 1, fields);
  return tasks.map((task) => (task.id === id ? withChange(task, change) : task));
}

export type Move = 'up' | 'down' | 'in' | 'out';

/** Moves a task with its subtasks: past a sibling, under the one above it, or out from under its parent. */
export function moveTask(tasks: readonly Task[], id: string, move: Move): readonly Task[] {
  const rows = outlineTasks(tasks);
  const { from, to, depth } = spanOf(rows, id);
  const above = (most: number) => rows.slice(0, from).findLast((row) => row.depth <= most);
  const neighbour = { up: above(depth), down: rows[to], in: above(depth), out: above(depth - 1) }[move];
  if (!neighbour || (move !== 'out' && neighbour.depth !== depth)) return tasks;

  const other = spanOf(rows, neighbour.task.id);
  const step = { up: 0, down: 0, in: 1, out: -1 }[move];
  const moved = rows.slice(from, to).map((row, index) => ({
    depth: row.depth + step,
    task: index === 0 ? { ...row.task, position: UNPLACED } : row.task,
  }));
  const rest = rows.toSpliced(from, to - from);
  const at = move === 'up' ? other.from : move === 'in' ? from : other.to - moved.length;
  return tasksOf([...rest.slice(0, at), ...moved, ...rest.slice(at)]);
}

export function shiftDates(tasks: readonly Task[], days: number): Task[] {
  const shifted = (date: string | null) => date && addDays(date, days);
  return tasks.map((task) => ({ ...task, start: shifted(task.start), end: shifted(task.end) }));
}

/** Adds the rows whose names the grid lacks. One that it has stands in for its row, and so gets the new subtasks. */
export function addMissing(tasks: readonly Task[], wanted: readonly Row[]): Task[] {
  const namesakes = new Map<string, string[]>();
  for (const { task } of outlineTasks(tasks)) namesakes.set(task.name, [...(namesakes.get(task.name) ?? []), task.id]);
  const lastPositions = new Map(outlineTasks(tasks).map(({ task }) => [task.parent, task.position]));
  const result = [...tasks];
  const ancestors: string[] = [];
  for (const { depth, task } of wanted) {
    ancestors.splice(depth);
    const parent = ancestors.at(-1) ?? null;
    const known = namesakes.get(task.name)?.shift();
    ancestors.push(known ?? task.id);
    if (known !== undefined) continue;
    const [position = UNPLACED] = generateNKeysBetween(lastPositions.get(parent) ?? null, null, 1);
    lastPositions.set(parent, position);
    result.push({ ...task, parent, position });
  }
  return result;
}
