import * as v from 'valibot';
import type { Task } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { tasksJson } from '../../model/tasks/json.js';
import { eventEntry, readAgenda, releasedEntries } from '../agenda.js';
import { releaseOne, releaseOverdue, setEvent, unrelease } from '../events.js';
import { parseDay, parseEvent } from '../input/event.js';
import { addTask, deleteTask, setTask } from '../input/task-outline.js';
import { parseTaskChange } from '../input/task.js';
import { entryJson } from '../json.js';
import { readTasksOf } from '../tasks.js';
import { checked, optional, OTHER, text, TEXTS, withOthers, type Handle } from './handle.js';
import { asTyped } from './notes.js';
import type { Events, Tasks, WorkOptions } from './types.js';

const EVENT = v.nullable(
  v.required(optional({ when: v.string(), repeat: v.string(), zone: v.string(), before: v.string() }), ['when']),
);
const RANGE = optional({ from: v.string(), to: v.string(), released: v.boolean(), also: v.array(OTHER) });

const DAY_INPUT = v.nullable(v.string());
const AMOUNT = v.nullable(v.pipe(v.number(), v.finite()));
const TASK_INPUT = {
  name: v.string(),
  state: v.string(),
  start: DAY_INPUT,
  end: DAY_INPUT,
  duration: AMOUNT,
  resources: TEXTS,
  priority: AMOUNT,
  completion: AMOUNT,
  cost: AMOUNT,
  notes: v.string(),
};
const TASK_CHANGE = optional(TASK_INPUT);
const NEW_TASK = v.required(optional({ ...TASK_INPUT, under: v.string() }), ['name']);

export function eventsOf(handle: Handle): Events {
  const { document, rules } = handle;
  return {
    set: (ref, event, options) =>
      handle.call(options, {}, async (progress) => {
        const typed = checked('event', EVENT, event);
        const entry = eventEntry(
          await setEvent(document, handle.id(ref), typed && parseEvent(typed.when, typed, rules), progress),
        );
        return entry && entryJson(entry);
      }),
    release: (ref, options) =>
      handle.call(options, { overdue: v.boolean() }, async (progress, { overdue }) => {
        const id = handle.id(ref);
        return releasedEntries(document, id, await (overdue ? releaseOverdue : releaseOne)(document, id, progress)).map(
          entryJson,
        );
      }),
    unrelease: (ref, options) =>
      handle.call(options, {}, async (progress) => {
        const id = handle.id(ref);
        return releasedEntries(document, id, [await unrelease(document, id, progress)]).map(entryJson);
      }),
    agenda: (options = {}) =>
      handle.read(() => {
        const { from, to, released, also } = checked('options', RANGE, options);
        const { entries, warnings } = readAgenda(withOthers(handle, also), {
          from: parseDay(from, rules),
          to: parseDay(to, rules),
          released,
        });
        for (const warning of warnings) rules.warn(warning);
        return entries.map(entryJson);
      }),
  };
}

export function tasksOf(handle: Handle): Tasks {
  const { document, rules } = handle;
  const changeOf = ({ resources, ...fields }: v.InferOutput<typeof TASK_CHANGE>) => {
    const typed = Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, asTyped(value)]));
    return parseTaskChange({ ...typed, resources: resources?.join() }, rules);
  };
  const change = (options: WorkOptions | undefined, work: (progress: Progress) => Promise<readonly Task[]>) =>
    handle.call(options, {}, async (progress) => tasksJson(await work(progress)));
  return {
    list: (ref) => handle.read(() => tasksJson(readTasksOf(document, handle.id(ref)))),
    add: (ref, task, options) =>
      change(options, async (progress) => {
        const { under, ...fields } = checked('task', NEW_TASK, task);
        return (await addTask(document, handle.id(ref), changeOf(fields), under, progress)).tasks;
      }),
    set: (ref, outline, fields, options) =>
      change(options, (progress) =>
        setTask(
          document,
          handle.id(ref),
          text('outline', outline),
          changeOf(checked('fields', TASK_CHANGE, fields)),
          progress,
        ),
      ),
    remove: (ref, outline, options) =>
      change(options, (progress) => deleteTask(document, handle.id(ref), text('outline', outline), progress)),
  };
}
