import { resolveReference } from '../../api/input/references.js';
import { addTask, deleteTask, setTask } from '../../api/input/task-outline.js';
import { parseTaskChange } from '../../api/input/task.js';
import { readTasksOf } from '../../api/tasks.js';
import { t } from '../../i18n/translate.js';
import type { Task } from '../../model/note/note.js';
import { STATE_BOXES, STATES, type TaskChange } from '../../model/tasks/fields.js';
import { tasksJson } from '../../model/tasks/json.js';
import { planTasks, type PlannedTask } from '../../model/tasks/tasks.js';
import { asUsage, command, UsageError, type Result, type Values } from '../command.js';
import { asLines } from '../output.js';
import { withProgress } from '../progress.js';
import { inputRules } from '../settings.js';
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
  const resources = values.resource.length > 0 ? values.resource.join() : undefined;
  return asUsage(() => parseTaskChange({ ...values, resources }, inputRules()));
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
function result(tasks: readonly Task[], lines: readonly string[] = []): Result {
  return { json: () => tasksJson(tasks), text: () => asLines(lines) };
}

const add = command({
  name: 'task add',
  summary: t('Add a task to a note, and print its number'),
  arguments: { ref: REF, name: { help: t('What is to be done') } },
  options: { under: { value: 'TASK', help: t('The task to make it a subtask of') }, ...FIELD_OPTIONS },
  examples: ['notex task add Congress "Book the hall" --under 1 --end 2027-04-01 --resource Anna'],
  async run(values, context) {
    const change = changeOf(values);
    const document = await context.writableDocument();
    const note = resolveReference(document, values.ref);
    const { tasks, outline } = await withProgress(t('Saving'), (progress) =>
      addTask(document, note, change, values.under, progress),
    );
    return result(tasks, [outline]);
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
    return result(
      await withProgress(t('Saving'), (progress) => setTask(document, note, values.task, change, progress)),
    );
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
    return result(await withProgress(t('Saving'), (progress) => deleteTask(document, note, task, progress)));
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
    const tasks = readTasksOf(document, resolveReference(document, ref));
    return result(tasks, planTasks(tasks).map(lineOf));
  },
});

export const commands = [add, set, rm, list];
