import { NotexError } from '../../model/errors.js';
import type { Task } from '../../model/note/values.js';
import { readField, TASK_FIELDS, type TaskChange, type TaskField } from '../../model/tasks/fields.js';
import { outlineTasks } from '../../model/tasks/tasks.js';
import { parseDate, type InputRules } from './note.js';

/** The fields to set, from their texts. An empty one clears its field. */
export function parseTaskChange(typed: Partial<Record<TaskField, string>>, rules: InputRules): TaskChange {
  return TASK_FIELDS.reduce<TaskChange>((change, field) => {
    const text = typed[field];
    if (text === undefined) return change;
    const isDay = (field === 'start' || field === 'end') && text.trim() !== '';
    return { ...change, ...readField(field, isDay ? parseDate(text, rules) : text, 'ymd') };
  }, {});
}

/** The id of the task with an outline number such as `1.2`. */
export function taskAt(tasks: readonly Task[], typed: string): string {
  const outline = typed.trim().replace(/\.$/, '');
  const found = outlineTasks(tasks).find((row) => row.outline === outline);
  if (!found) throw new NotexError('task-not-found', 'The note has no task "{typed}".', { typed });
  return found.task.id;
}
