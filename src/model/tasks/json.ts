// Scripts rely on these fields. Add to them freely, but never rename one.
import type { Task } from '../note/values.js';
import { durationOf, planTasks } from './tasks.js';

export function tasksJson(tasks: readonly Task[]) {
  return planTasks(tasks).map(({ outline, task }) => {
    const { name, state, start, end, resources, priority, completion, cost, notes } = task;
    return {
      outline,
      name,
      state,
      start,
      end,
      duration: durationOf(task),
      resources,
      priority,
      completion,
      cost,
      notes,
    };
  });
}
