import type { Task } from '../note/values.js';
import { daysBetween } from './days.js';

/** As many as a double always holds, so that 0.1 and 0.2 make 0.3. */
const COST_DIGITS = 15;

export const BLANK_TASK: Omit<Task, 'id' | 'parent' | 'position'> = {
  name: '',
  state: 'todo',
  start: null,
  end: null,
  resources: [],
  priority: 0,
  completion: 0,
  cost: null,
  notes: '',
};

export interface OutlinedTask {
  /** Such as `1.2.1`. */
  readonly outline: string;
  /** 0 for a top task. */
  readonly depth: number;
  readonly task: Task;
}

/** A row of the grid. The `task` of a parent has the values that follow from its subtasks. */
export interface PlannedTask extends OutlinedTask {
  readonly isParent: boolean;
}

export type Totals = Pick<Task, 'state' | 'start' | 'end' | 'priority' | 'completion' | 'cost'>;

function byPosition(a: Task, b: Task): number {
  return (a.position === b.position ? a.id < b.id : a.position < b.position) ? -1 : 1;
}

/**
 * Every task once, each followed by its subtasks. A merge can leave a task whose parent is gone, or tasks that are
 * under each other; such a task counts as a top one, so that none is hidden.
 */
export function outlineTasks(tasks: readonly Task[]): OutlinedTask[] {
  const sorted = tasks.toSorted(byPosition);
  const subtasks = new Map<string | null, Task[]>(sorted.map(({ id }) => [id, []]));
  const tops: Task[] = [];
  for (const task of sorted) (subtasks.get(task.parent) ?? tops).push(task);

  const outlined = new Map<string, OutlinedTask>();
  let topCount = 0;
  for (const top of [...tops, ...sorted]) {
    if (outlined.has(top.id)) continue;
    const pending = [{ outline: String(++topCount), depth: 0, task: top }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { outline, depth, task } = next;
      outlined.set(task.id, next);
      const below = subtasks.get(task.id)?.filter(({ id }) => !outlined.has(id)) ?? [];
      const rows = below.map((each, index) => ({ outline: `${outline}.${index + 1}`, depth: depth + 1, task: each }));
      for (const row of rows.reverse()) pending.push(row);
    }
  }
  return [...outlined.values()];
}

/** What a parent of these tasks shows. There must be at least one. */
function totalsOf(tasks: readonly Task[]): Totals {
  const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
  const dates = (field: 'start' | 'end') => tasks.flatMap((task) => task[field] ?? []).sort();
  const costs = tasks.flatMap(({ cost }) => cost ?? []);
  const shared = (['todo', 'done'] as const).find((each) => tasks.every(({ state }) => state === each));
  return {
    state: shared ?? 'started',
    start: dates('start').at(0) ?? null,
    end: dates('end').at(-1) ?? null,
    priority: tasks.reduce((highest, { priority }) => Math.max(highest, priority), 0),
    completion: Math.floor(sum(tasks.map(({ completion }) => completion)) / tasks.length),
    cost: costs.length === 0 ? null : Number(sum(costs).toPrecision(COST_DIGITS)),
  };
}

/** The tasks as they are shown, printed and exported: in outline order, with each parent computed. */
export function planTasks(tasks: readonly Task[]): PlannedTask[] {
  // Going upwards, the rows one level deeper that no parent has claimed yet are this row's subtasks.
  const unclaimed: Task[][] = [];
  const planned = outlineTasks(tasks)
    .reverse()
    .map(({ outline, depth, task: stored }) => {
      const [subtasks] = unclaimed.splice(depth + 1);
      const task = subtasks ? { ...stored, ...totalsOf(subtasks) } : stored;
      (unclaimed[depth] ??= []).push(task);
      return { outline, depth, task, isParent: subtasks !== undefined };
    });
  return planned.reverse();
}

/** The whole plan as if it were one parent, from its first date to its last. Null if it has no tasks. */
export function planTotals(plan: readonly PlannedTask[]): Totals | null {
  if (plan.length === 0) return null;
  const dates = plan.flatMap(({ task }) => [task.start ?? [], task.end ?? []].flat()).sort();
  const tops = plan.filter(({ depth }) => depth === 0).map(({ task }) => task);
  return { ...totalsOf(tops), start: dates.at(0) ?? null, end: dates.at(-1) ?? null };
}

/** In days, counting both ends. A parent's only start may lie after its only end, and it then has none. */
export function durationOf({ start, end }: Pick<Task, 'start' | 'end'>): number | null {
  return start === null || end === null || end < start ? null : daysBetween(start, end) + 1;
}

export function isOverdue({ state, end }: Pick<Task, 'state' | 'end'>, today: string): boolean {
  return state !== 'done' && end !== null && end < today;
}
