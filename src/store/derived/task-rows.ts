import type { NoteState } from '../../model/note/note.js';
import { planTasks } from '../../model/tasks/tasks.js';
import { fold } from '../../model/text/fold.js';
import type { SqlValue } from '../db/sql.js';

/** Stands for the end of a task that has none, and sorts after every date. */
export const NO_END = '~';

/** A note's rows in the table `task`: its unfinished tasks that have no subtasks. */
export function taskRows({ tasks }: NoteState): SqlValue[][] {
  return planTasks(tasks).flatMap(({ outline, task, isParent }, place) => {
    if (isParent || task.state === 'done') return [];
    const resources = JSON.stringify(task.resources.map(fold));
    return [[place, outline, task.start, task.end ?? NO_END, resources, JSON.stringify(task)]];
  });
}
