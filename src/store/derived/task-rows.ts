import { sameValue, type NoteState } from '../../model/note/note.js';
import { planTasks } from '../../model/tasks/tasks.js';
import { fold } from '../../model/text/fold.js';
import type { Sql, SqlValue } from '../db/sql.js';

/** Stands for the end of a task that has none, and sorts after every date. */
export const NO_END = '~';

function rowsOf({ tasks, trashed }: NoteState) {
  return planTasks(trashed ? [] : tasks).flatMap(({ outline, task, isParent }, place) => {
    if (isParent || task.state === 'done') return [];
    const resources = JSON.stringify(task.resources.map(fold));
    return { place, outline, start: task.start, due: task.end ?? NO_END, resources, content: JSON.stringify(task) };
  });
}

/** Keeps the unfinished leaf tasks of a live note in the table `task`. */
export function projectTasks(sql: Sql, note: number, state: NoteState): void {
  for (const row of rowsOf(state)) {
    sql.run('INSERT INTO task VALUES (@note, @place, @outline, @start, @due, @resources, @content)', { note, ...row });
  }
}

export function areTasksProjected(sql: Sql, note: SqlValue, state: NoteState): boolean {
  const query = 'SELECT place, outline, start, due, resources, content FROM task WHERE note = ? ORDER BY place';
  return sameValue(sql.rows(query, note), rowsOf(state));
}
