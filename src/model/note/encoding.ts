// A note's state as it is stored and synced: JSON without its blank fields, and with the unknown ones last.
import { isObject } from '../shapes.js';
import { FIELD_NAMES, hasValidFields, isFieldName } from './fields.js';
import { BLANK_STATE, sameValue, type Dispute, type NoteState } from './note.js';
import { unknownFrom, withKeysSorted } from './unknown.js';

/** Comparing and encoding recurse, so a deeper value from a pack could overflow the stack at every later edit. */
const MOST_LEVELS = 64;

export function encodeState(state: NoteState): string {
  const filled = FIELD_NAMES.filter((name) => !sameValue(state[name], BLANK_STATE[name]));
  return JSON.stringify({ ...Object.fromEntries(filled.map((name) => [name, state[name]])), ...state.unknown });
}

/** A dispute is open only while its first value equals the field's, so both must be sorted alike. */
function sortedDispute(dispute: Dispute): Dispute {
  return { ...dispute, values: dispute.values.map((value) => withKeysSorted(dispute.field, value)) };
}

export function decodeState(text: string): NoteState {
  const state = { ...BLANK_STATE };
  const unknown: [string, unknown][] = [];
  for (const [name, value] of Object.entries(JSON.parse(text) as Record<string, unknown>)) {
    if (isFieldName(name)) Reflect.set(state, name, withKeysSorted(name, value));
    else unknown.push([name, value]);
  }
  state.disputes &&= state.disputes.map(sortedDispute);
  state.unknown = unknownFrom(unknown);
  return state;
}

function isWithin(levels: number, value: unknown): boolean {
  return !isObject(value) || (levels > 0 && Object.values(value).every((each) => isWithin(levels - 1, each)));
}

export function isEncodedState(text: unknown): boolean {
  try {
    const stored: unknown = typeof text === 'string' && JSON.parse(text);
    if (!isObject(stored) || Array.isArray(stored)) return false;
    return hasValidFields({ ...BLANK_STATE, ...stored }) && isWithin(MOST_LEVELS, stored);
  } catch {
    return false;
  }
}
