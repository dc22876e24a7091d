import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import type { NoteId, Task } from '../../model/note/note.js';
import { changeTask, insertTasks, newTask, removeTask } from '../../model/tasks/edits.js';
import {
  readField,
  STATE_BOXES,
  STATES,
  TASK_FIELDS,
  type TaskChange,
  type TaskField,
} from '../../model/tasks/fields.js';
import { tasksJson } from '../../model/tasks/json.js';
import { outlineTasks, type PlannedTask } from '../../model/tasks/tasks.js';
import { randomId } from '../../store/db/ids.js';
import type { Document } from '../../store/document/document.js';
import { editTasks, readPlan, readTasksOf } from '../../store/edits/tasks.js';
import { resolveReference } from '../../store/queries/references.js';
import { asUsage, command, UsageError, type Result, type Values } from '../command.js';
import { asLines } from '../output.js';
import { dateOption } from '../settings.js';
import { REF } from './reference.js';

const TASK = { help: t('An outline number, such as 1.2') };
const FIELD_OPTIONS = {
  start: { value: 'DATE', help: t('Its first day') },
  end: { value: 'DATE', help: t('Its last day') },
  duration: { value: 'DAYS', excludes: ['end'], help: t('Days, counting both ends; this moves the end') },
  state: { value: 'STATE', choices: STATES, help: t('todo, started or done') },
  completion: { value: 'N', help: t('From 0 to 100 per cent') },
  cost: { value: 'N', help: t('A number, such as 1250.50') },
  priority: { value: 'N', help: t('A whole number; a higher one is more urgent') },
  resource: { value: 'NAME', many: true, help: t('Who or what it needs; may be repeated') },
  notes: { value: 'TEXT', help: t('Free text about it') },
} as const;

function changeOf(values: Values<object, typeof FIELD_OPTIONS> & { readonly name: string | undefined }): TaskChange {
  const date = (typed: string | undefined) => (typed?.trim() === '' ? '' : dateOption(typed));
  const resources = values.resource.length > 0 ? values.resource.join() : undefined;
  const typed: Record<TaskField, string | undefined> = {
    ...values,
    resources,
    start: date(values.start),
    end: date(values.end),
  };
  return TASK_FIELDS.reduce<TaskChange>((change, field) => {
    const text = typed[field];
    return text === undefined ? change : { ...change, ...asUsage(() => readField(field, text, 'ymd')) };
  }, {});
}

function idAt(tasks: readonly Task[], typed: string): string {
  const outline = typed.trim().replace(/\.$/, '');
  const found = outlineTasks(tasks).find((row) => row.outline === outline);
  if (!found) throw new NotexError('task-not-found', 'The note has no task "{typed}".', { typed });
  return found.task.id;
}

function lineOf({ outline, task }: PlannedTask): string {
  const { state, name, start, end, completion, resources, priority, cost } = task;
  const facts = [
    (start ?? end) !== null && `${start ?? ''}..${end ?? ''}`,
    state === 'started' && `${completion}%`,
    resources.join(', '),
    priority > 0 && t('priority {priority}', { priority }),
    cost !== null && t('cost {cost}', { cost }),
  ];
  return [`${STATE_BOXES[state]} ${outline} ${name}`, ...facts.filter(Boolean)].join('  ');
}

/** Every one of these commands gives all the note's tasks, since a change renumbers rows and recomputes parents. */
function result(document: Document, note: NoteId, lines: (plan: PlannedTask[]) => string[] = () => []): Result {
  return { json: () => tasksJson(readTasksOf(document, note)), text: () => asLines(lines(readPlan(document, note))) };
}

const add = command({
  name: 'task add',
  summary: t('Add a task to a note, and print its number'),
  arguments: { ref: REF, name: { help: t('What is to be done') } },
  options: { under: { value: 'TASK', help: t('The task to make it a subtask of') }, ...FIELD_OPTIONS },
  examples: ['notex task add Congress "Book the hall" --under 1 --end 2027-04-01 --resource Anna'],
  async run(values, context) {
    const task = newTask(randomId(), changeOf(values));
    const document = await context.writableDocument();
    const note = resolveReference(document, values.ref);
    editTasks(document, note, (tasks) => {
      const spot = values.under === undefined ? null : { under: idAt(tasks, values.under) };
      return insertTasks(tasks, spot, [{ depth: 0, task }]);
    });
    return result(document, note, (plan) => plan.flatMap((row) => (row.task.id === task.id ? row.outline : [])));
  },
});

const set = command({
  name: 'task set',
  summary: t('Change a task; an empty value clears a field'),
  arguments: { ref: REF, task: TASK },
  options: { name: { value: 'NAME', help: t('A new name') }, ...FIELD_OPTIONS },
  examples: ['notex task set Congress 1.2 --state done', 'notex task set Congress 2 --end ""'],
  async run(values, context) {
    const change = changeOf(values);
    if (Object.keys(change).length === 0) throw new UsageError('Say what to change, such as --state done.');
    const document = await context.writableDocument();
    const note = resolveReference(document, values.ref);
    editTasks(document, note, (tasks) => changeTask(tasks, idAt(tasks, values.task), change));
    return result(document, note);
  },
});

const rm = command({
  name: 'task rm',
  summary: t('Delete a task with its subtasks'),
  arguments: { ref: REF, task: TASK },
  options: {},
  examples: ['notex task rm Congress 1.2'],
  async run({ ref, task }, context) {
    const document = await context.writableDocument();
    const note = resolveReference(document, ref);
    editTasks(document, note, (tasks) => removeTask(tasks, idAt(tasks, task)));
    return result(document, note);
  },
});

const list = command({
  name: 'task ls',
  summary: t("List a note's tasks"),
  arguments: { ref: REF },
  options: {},
  examples: ['notex task ls Congress --json'],
  async run({ ref }, context) {
    const document = await context.document();
    return result(document, resolveReference(document, ref), (plan) => plan.map(lineOf));
  },
});

export const commands = [add, set, rm, list];
