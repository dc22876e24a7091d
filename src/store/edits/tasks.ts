import type { NoteId, Task } from '../../model/note/note.js';
import { planTasks, type PlannedTask } from '../../model/tasks/tasks.js';
import { fold } from '../../model/text/fold.js';
import type { SqlValue } from '../db/sql.js';
import { KEY_OF_ID } from '../derived/entries.js';
import { NO_END } from '../derived/task-rows.js';
import type { Document } from '../document/document.js';
import { readHead } from '../document/heads.js';
import type { View } from '../document/view.js';
import type { Direction } from '../queries/lists.js';
import { editNote, requireLive } from './notes.js';

/** A note's tasks as they are stored. They are no part of what a password locks. */
export function readTasksOf(view: View, note: NoteId): readonly Task[] {
  return readHead(view.sql, note).state.tasks;
}

export function readPlan(view: View, note: NoteId): PlannedTask[] {
  return planTasks(readTasksOf(view, note));
}

/** One step of undo. `edit` gets the tasks as they are within the transaction. */
export function editTasks(
  document: Document,
  note: NoteId,
  edit: (tasks: readonly Task[]) => readonly Task[],
): readonly Task[] {
  requireLive(document.sql, note);
  return editNote(document, note, ({ state }) => ({ tasks: edit(state.tasks) })).state.tasks;
}

/** An unfinished task that has no subtasks. */
export interface OpenTask {
  readonly note: NoteId;
  readonly noteTitle: string;
  readonly modified: number;
  readonly outline: string;
  readonly task: Task;
  /** Its place in the order by end date. */
  readonly rank: readonly SqlValue[];
}

/** Both dates are included. One that is absent sets no limit. */
export interface DateRange {
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

/** A task is within the dates if any day of it is. One without an end never ends, and one with no dates always passes. */
export interface TaskFilter extends DateRange {
  readonly resource?: string | undefined;
  readonly note?: NoteId | undefined;
}

type TaskRecord = Omit<OpenTask, 'task' | 'rank'> & { content: string; due: string; key: number; place: number };

function select(view: View, rest: string, ...values: SqlValue[]): OpenTask[] {
  const query = `
    SELECT note.id AS note, note.title AS noteTitle, note.modified, note.key, outline, content, due, place
    FROM task CROSS JOIN note ON note.key = task.note WHERE ${rest}`;
  return view.sql.rows<TaskRecord>(query, ...values).map(({ content, due, key, place, ...record }) => ({
    ...record,
    task: JSON.parse(content) as Task,
    rank: [due, key, place],
  }));
}

/** The unfinished leaf tasks that end within a range, by end date. Every one of them has an end. */
export function unfinishedTasks(view: View, { from = '', to = NO_END }: DateRange): OpenTask[] {
  return select(view, 'due BETWEEN ? AND ? AND due != ? ORDER BY due, task.note, place', from, to, NO_END);
}

function conditionOf({ from, to, resource, note }: TaskFilter): [condition: string, values: SqlValue[]] {
  const parts: [string, string | undefined][] = [
    // The plus leaves the index to the seek for a neighbouring row.
    ['+due >= ?', from],
    [`coalesce(start, nullif(due, '${NO_END}'), '') <= ?`, to],
    ['? IN (SELECT value FROM json_each(resources))', resource && fold(resource)],
    [`task.note = ${KEY_OF_ID}`, note],
  ];
  const given = parts.filter(([, value]) => value !== undefined);
  return [['TRUE', ...given.map(([part]) => part)].join(' AND '), given.map(([, value]) => value ?? null)];
}

/** Up to `count` tasks by end date beyond a rank, nearest first; from that end of the list if `rank` is null. */
export function readDiary(
  view: View,
  filter: TaskFilter,
  rank: OpenTask['rank'] | null = null,
  direction: Direction = 1,
  count = -1,
): OpenTask[] {
  const [condition, values] = conditionOf(filter);
  const [beyond, order] = direction > 0 ? ['>', 'ASC'] : ['<', 'DESC'];
  const seek = rank ? `AND (due, task.note, place) ${beyond} (?, ?, ?)` : '';
  const rest = `${condition} ${seek} ORDER BY due ${order}, task.note ${order}, place ${order} LIMIT ?`;
  return select(view, rest, ...values, ...(rank ?? []), count);
}

/** The first task that ends on or after a day. */
export function firstDueFrom(view: View, filter: TaskFilter, day: string): OpenTask | undefined {
  return readDiary(view, filter, [day, -1, -1], 1, 1)[0];
}

/** The task as it is now, unless it is finished, gone or no longer passes. */
export function findInDiary(view: View, filter: TaskFilter, { note, task }: OpenTask): OpenTask | undefined {
  const [condition, values] = conditionOf({ ...filter, note });
  return select(view, `${condition} AND content ->> 'id' = ?`, ...values, task.id)[0];
}

export function countDiary(view: View, filter: TaskFilter): number {
  const [condition, values] = conditionOf(filter);
  return view.sql.value<number>(`SELECT count(*) FROM task WHERE ${condition}`, ...values) ?? 0;
}

/** The days of a range on which a task that passes ends. */
export function dueDays(view: View, filter: TaskFilter, { from = '', to = NO_END }: DateRange): Set<string> {
  const [condition, values] = conditionOf(filter);
  const query = `SELECT DISTINCT due FROM task WHERE ${condition} AND due BETWEEN ? AND ?`;
  return new Set(view.sql.values<string>(query, ...values, from, to));
}

/** Everyone and everything that an unfinished task names, each in one of its spellings. */
export function resourcesInUse(view: View): string[] {
  const names = view.sql.values<string>("SELECT DISTINCT value FROM task, json_each(content, '$.resources')");
  return [...new Map(names.map((name) => [fold(name), name]))].sort().map(([, name]) => name);
}
