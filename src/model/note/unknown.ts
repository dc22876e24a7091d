// What a later version wrote and this one does not know. It is kept sorted by key, so that equal content is equal JSON.
import { isObject } from '../shapes.js';
import { BLANK_TASK } from '../tasks/tasks.js';
import { isFieldName } from './fields.js';
import type { NoteState } from './note.js';

/** The keys that this version knows in the objects that a field holds. */
const KNOWN_KEYS = {
  event: new Set(['start', 'zone', 'repeat', 'lead', 'except', 'also']),
  tasks: new Set(['id', 'parent', 'position', ...Object.keys(BLANK_TASK)]),
  attachments: new Set(['name', 'size', 'blob', 'label']),
};

type Entry = readonly [key: string, value: unknown];

function sortedValue(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sortedValue);
  return isObject(value) ? (unknownFrom(Object.entries(value)) ?? {}) : value;
}

/** Sorted at every depth; undefined if there are none. `fromEntries` takes even `__proto__` for an ordinary key. */
export function unknownFrom(entries: readonly Entry[]): NoteState['unknown'] {
  if (entries.length === 0) return undefined;
  const sorted = entries.toSorted(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(sorted.map(([key, value]) => [key, sortedValue(value)]));
}

/** The unknown keys of an event, a task or an attachment. */
export function unknownKeys(field: keyof typeof KNOWN_KEYS, value: object): NoteState['unknown'] {
  return unknownFrom(Object.entries(value).filter(([key]) => !KNOWN_KEYS[field].has(key)));
}

/** A field's value, with the unknown keys of its objects sorted after the known ones, which keep their order. */
export function withKeysSorted(field: string, value: unknown): unknown {
  if (field !== 'event' && field !== 'tasks' && field !== 'attachments')
    return isFieldName(field) ? value : sortedValue(value);
  if (Array.isArray(value)) return value.map((each) => withKeysSorted(field, each));
  if (!isObject(value) || Object.keys(value).every((key) => KNOWN_KEYS[field].has(key))) return value;
  const known = Object.entries(value).filter(([key]) => KNOWN_KEYS[field].has(key));
  return { ...Object.fromEntries(known), ...unknownKeys(field, value) };
}

/** Sets some unknown fields, and keeps the others. */
export function withUnknown(state: NoteState, fields: NoteState['unknown']): NoteState {
  return { ...state, unknown: unknownFrom(Object.entries({ ...state.unknown, ...fields })) };
}
