import type { Task } from './note.js';

const DAY = 86_400_000;

export interface OutlinedTask {
  /** Such as `1.2.1`. */
  readonly outline: string;
  readonly task: Task;
}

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
    const pending = [{ outline: String(++topCount), task: top }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { outline, task } = next;
      outlined.set(task.id, next);
      const below = subtasks.get(task.id)?.filter(({ id }) => !outlined.has(id)) ?? [];
      pending.push(...below.map((subtask, index) => ({ outline: `${outline}.${index + 1}`, task: subtask })).reverse());
    }
  }
  return [...outlined.values()];
}

/** In days, counting both ends. */
export function durationOf({ start, end }: Pick<Task, 'start' | 'end'>): number | null {
  return start === null || end === null ? null : (Date.parse(end) - Date.parse(start)) / DAY + 1;
}
