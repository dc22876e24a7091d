import { NotexError } from '../errors.js';
import { oneLine, type Task } from '../note/note.js';
import { readNumber } from '../note/numbers.js';
import { fold } from '../text/fold.js';
import { readDate, type DateOrder } from '../time/dates.js';
import { findTypedDate } from '../time/typed-date.js';
import { addDays, today } from './days.js';
import { durationOf } from './tasks.js';

/** In the order of the grid's columns. */
export const TASK_FIELDS = [
  ...['state', 'name', 'start', 'end', 'duration'],
  ...['resources', 'priority', 'completion', 'cost', 'notes'],
] as const;
export type TaskField = (typeof TASK_FIELDS)[number];

/** What can be set in a parent. Its other fields follow from its subtasks. */
export const OWN_FIELDS: readonly TaskField[] = ['name', 'resources', 'notes'];

export const STATES = ['todo', 'started', 'done'] as const;
export const STATE_BOXES = { todo: '[ ]', started: '[-]', done: '[x]' };

/** The fields to set. One that is absent stays as it is. */
export type TaskChange = Partial<Pick<Task, Exclude<TaskField, 'duration'>>> & { readonly duration?: number | null };

function readWhole(text: string, least: number, most = Number.MAX_SAFE_INTEGER): number | undefined {
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  return value >= least && value <= most ? value : undefined;
}

function refuse(template: string, text: string): never {
  throw new NotexError('invalid', template, { text });
}

function readSpokenDay(text: string, dateOrder: DateOrder): string | undefined {
  return findTypedDate(text, { now: Date.now(), dateOrder })?.start.slice(0, 'YYYY-MM-DD'.length);
}

export function readDay(text: string, order: DateOrder): string | null {
  if (text.trim() === '') return null;
  const day = readDate(text, order)?.date ?? readSpokenDay(text, order);
  return day ?? refuse('There is no such date as "{text}". Try one such as 2026-03-31.', text);
}

function readState(text: string): Task['state'] {
  const begun = text.toLowerCase().replace(/[ _-]/g, '');
  const state = STATES.find((each) => each.startsWith(begun));
  return state ?? refuse('"{text}" is not a state. One is todo, started or done.', text);
}

/** Of two names that differ only in case, the first stays. */
function readResources(text: string): string[] {
  const names = new Map<string, string>();
  for (const name of text.split(',').map(oneLine)) if (name && !names.has(fold(name))) names.set(fold(name), name);
  return [...names.values()];
}

const READERS: { [Field in TaskField]: (text: string, order: DateOrder) => Required<TaskChange>[Field] } = {
  state: readState,
  name: oneLine,
  start: readDay,
  end: readDay,
  duration: (text) =>
    text === '' ? null : (readWhole(text, 1) ?? refuse('A duration is 1 or more whole days, not "{text}".', text)),
  resources: readResources,
  priority: (text) => readWhole(text || '0', 0) ?? refuse('A priority is a whole number from 0, not "{text}".', text),
  completion: (text) =>
    readWhole(text.replace(/(?<=\d) ?%$/, '') || '0', 0, 100) ??
    refuse('Completion is a whole number from 0 to 100, not "{text}".', text),
  cost: (text) => (text === '' ? null : Number(readNumber(text) ?? refuse('A cost is a number, not "{text}".', text))),
  notes: (text) => text.replace(/\r\n?/g, '\n'),
};

/** Throws, with the reason, if the text cannot be read. An empty one clears the field. */
export function readField(field: TaskField, text: string, order: DateOrder): TaskChange {
  return { [field]: READERS[field](text.trim(), order) };
}

/** The text that `readField` reads back as the same value. */
export function formatField(field: TaskField, task: Task): string {
  if (field === 'resources') return task.resources.join(', ');
  return String((field === 'duration' ? durationOf(task) : task[field]) ?? '');
}

function datesAfter(task: Task, change: TaskChange): Pick<Task, 'start' | 'end'> {
  const { start = task.start, end = task.end, duration } = change;
  if (duration === undefined) return { start, end };
  if (duration === null) return { start, end: null };
  if (start === null && end !== null) return { start: addDays(end, 1 - duration), end };
  const first = start ?? today();
  return { start: first, end: addDays(first, duration - 1) };
}

function progressAfter(task: Task, { state, completion }: TaskChange): Pick<Task, 'state' | 'completion'> {
  if (completion === undefined) {
    const kept = state === undefined || (state === 'started' && task.state !== 'done');
    return { state: state ?? task.state, completion: kept ? task.completion : state === 'done' ? 100 : 0 };
  }
  // A task can have been started without anything to show for it.
  if (completion === 0 && state === 'started') return { state, completion };
  const implied = completion === 0 ? 'todo' : completion === 100 ? 'done' : 'started';
  if (state === undefined || state === implied) return { state: implied, completion };
  throw new NotexError('invalid', 'A task cannot be "{state}" and {completion}% complete.', { state, completion });
}

/** A task with a change and all that follows from it: a duration moves the end, and state and completion agree. */
export function withChange(task: Task, change: TaskChange): Task {
  const { name = task.name, resources = task.resources, priority = task.priority } = change;
  const { cost = task.cost, notes = task.notes } = change;
  const { start, end } = datesAfter(task, change);
  if (start !== null && end !== null && end < start && (start !== task.start || end !== task.end)) {
    throw new NotexError('invalid', 'The end, {end}, would be before the start, {start}.', { start, end });
  }
  return { ...task, name, resources, priority, cost, notes, start, end, ...progressAfter(task, change) };
}

export function nextState({ state }: Task): Task['state'] {
  return STATES[STATES.indexOf(state) + 1] ?? 'todo';
}
