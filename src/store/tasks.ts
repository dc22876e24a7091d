import type { NoteId, Task } from '../model/note.js';
import type { Document } from './document.js';
import { NO_END } from './task-rows.js';

/** An unfinished task that has no subtasks. */
export interface OpenTask {
  readonly note: NoteId;
  readonly noteTitle: string;
  readonly outline: string;
  readonly task: Task;
}

/** Both dates are included. One that is absent sets no limit. */
export interface DateRange {
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

type TaskRecord = Omit<OpenTask, 'task'> & { content: string };

const COLUMNS = 'note.id AS note, note.title AS noteTitle, task.outline, task.content';

function toOpenTask({ content, ...record }: TaskRecord): OpenTask {
  return { ...record, task: JSON.parse(content) as Task };
}

/** The unfinished leaf tasks that end within a range, by end date. Every one of them has an end. */
export function unfinishedTasks(document: Document, { from = '', to = NO_END }: DateRange): OpenTask[] {
  const query = `
    SELECT ${COLUMNS} FROM task CROSS JOIN note ON note.key = task.note
    WHERE due BETWEEN ? AND ? AND due != ? ORDER BY due, task.note, place`;
  return document.sql.rows<TaskRecord>(query, from, to, NO_END).map(toOpenTask);
}
