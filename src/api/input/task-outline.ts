import type { NoteId } from '../../model/note/note.js';
import type { Task } from '../../model/note/values.js';
import type { Progress } from '../../model/progress.js';
import { changeTask, insertTasks, newTask, removeTask } from '../../model/tasks/edits.js';
import type { TaskChange } from '../../model/tasks/fields.js';
import { outlineTasks } from '../../model/tasks/tasks.js';
import { randomId } from '../../store/db/ids.js';
import type { Document } from '../../store/document/document.js';
import { editTasks } from '../tasks.js';
import { taskAt } from './task.js';

// Changes to tasks that are named by their outline numbers. Each returns all the note's tasks, since it renumbers them.

/** Also returns the new task's number. */
export async function addTask(
  document: Document,
  note: NoteId,
  change: TaskChange,
  under: string | undefined,
  progress: Progress,
) {
  const task = newTask(randomId(), change);
  const insert = (tasks: readonly Task[]) =>
    insertTasks(tasks, under === undefined ? null : { under: taskAt(tasks, under) }, [{ depth: 0, task }]);
  const tasks = await editTasks(document, note, insert, progress);
  return { tasks, outline: outlineTasks(tasks).find((row) => row.task.id === task.id)?.outline ?? '' };
}

export function setTask(document: Document, note: NoteId, outline: string, change: TaskChange, progress: Progress) {
  return editTasks(document, note, (tasks) => changeTask(tasks, taskAt(tasks, outline), change), progress);
}

export function deleteTask(document: Document, note: NoteId, outline: string, progress: Progress) {
  return editTasks(document, note, (tasks) => removeTask(tasks, taskAt(tasks, outline)), progress);
}
