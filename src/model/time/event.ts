import { NotexError } from '../errors.js';
import type { NoteEvent, NoteState } from '../note/note.js';
import {
  DAY,
  fixedTime,
  instantOccurrence,
  instantOf,
  isDate,
  MINUTE,
  readWall,
  startOf,
  wallAt,
  wallDate,
  type Occurrence,
} from './event-time.js';
import { parseRule, type Rule } from './recurrence-rule.js';
import { checkPattern, patternWalls } from './recurrence.js';

/** Of one event. */
export const MOST_OCCURRENCES = 10_000;

export type Scheduled = Pick<NoteState, 'event' | 'released'>;
type Timing = Pick<NoteEvent, 'start' | 'zone'>;

function occurrenceAt({ start, zone }: Timing, wall: number): Occurrence {
  return isDate(start) ? wallDate(wall) : instantOccurrence(instantOf(zone ?? 'UTC', wall));
}

export function firstOccurrence(timing: Timing): Occurrence {
  return occurrenceAt(timing, readWall(timing.start));
}

/** What the event's own clock shows at a `fixedTime`. */
export function eventWall({ start, zone }: Timing, time: number): number {
  return isDate(start) ? time : wallAt(zone ?? 'UTC', time);
}

/** Throws, with the reason, if the rule is broken or does not suit the event. */
function ruleFor(timing: Timing, repeat: string): Rule {
  const rule = parseRule(repeat);
  if (rule.needsTime && isDate(timing.start))
    throw new NotexError(
      'invalid',
      'An all-day event cannot repeat by hours, minutes or seconds. Give it a time of day.',
    );
  return rule.isUntilUtc ? { ...rule, until: eventWall(timing, rule.until), isUntilUtc: false } : rule;
}

/** Stored data never stands in the way: a rule that is broken counts as none. */
export function ruleOf(event: NoteEvent): Rule | null {
  try {
    return event.repeat === null ? null : ruleFor(event, event.repeat);
  } catch {
    return null;
  }
}

/** Refuses a rule that the user has typed, if it is broken, ends before the start, or never comes round. */
export function checkRepeat(timing: Timing, repeat: string): void {
  const { pattern, until } = ruleFor(timing, repeat);
  const start = readWall(timing.start);
  if (until < start)
    throw new NotexError('invalid', 'The repeats end on {end}, before the event starts.', { end: wallDate(until) });
  try {
    checkPattern(pattern, start);
  } catch (error) {
    const cause = error instanceof Error ? error.message : '';
    throw new NotexError('invalid', 'The parts of the repeat rule do not go together: {cause}', { cause });
  }
  if (patternWalls(pattern, start, start).next().done)
    throw new NotexError('invalid', 'No later day or time fits this rule.');
}

/** The start comes first even if it does not fit the rule, as in RFC 5545. */
function* ruleWalls(event: NoteEvent, from: number): Generator<number> {
  const start = readWall(event.start);
  if (Number.isNaN(start)) return;
  yield start;
  const rule = ruleOf(event);
  if (!rule) return;
  // One with a count cannot skip ahead.
  let left = rule.count - 1;
  for (const wall of patternWalls(rule.pattern, start, left < Infinity ? start : Math.max(start, from - 1))) {
    if (left-- <= 0 || wall > rule.until) return;
    yield wall;
  }
}

function* withExtras(walls: Iterable<number>, extras: number[]): Generator<number> {
  for (const wall of walls) {
    while ((extras[0] ?? Infinity) <= wall) yield* extras.splice(0, 1);
    yield wall;
  }
  yield* extras;
}

/** The occurrences that are not released, in order, from the instant `from` on. It always ends, and soon. */
export function* openOccurrences({ event, released }: Scheduled, from = -Infinity): Generator<Occurrence> {
  if (!event) return;
  const skipped = new Set(event.except.map(readWall));
  const passed = new Set(released);
  const extras = event.also.map(readWall).filter((wall) => !Number.isNaN(wall));
  let fromWall = from;
  if (from > -Infinity) {
    // Dates begin at this machine's midnight. A skipped hour puts earlier wall times at or after `from`.
    const zone = event.zone ?? 'UTC';
    fromWall = isDate(event.start) ? from - DAY : Math.min(wallAt(zone, from), wallAt(zone, from - DAY) + DAY);
  }
  const walls = withExtras(
    ruleWalls(event, fromWall),
    extras.sort((a, b) => a - b),
  );
  let steps = 10 * MOST_OCCURRENCES + skipped.size + passed.size;
  for (const wall of walls) {
    if (steps-- === 0) return;
    if (wall < fromWall || skipped.has(wall)) continue;
    const occurrence = occurrenceAt(event, wall);
    if (passed.has(occurrence) || startOf(occurrence) < from) continue;
    passed.add(occurrence);
    yield occurrence;
  }
}

/** Those from one instant until before another, and never more than `MOST_OCCURRENCES`. */
export function occurrencesBetween(scheduled: Scheduled, from: number, before: number): Occurrence[] {
  const found: Occurrence[] = [];
  for (const occurrence of openOccurrences(scheduled, from)) {
    if (startOf(occurrence) >= before || found.push(occurrence) === MOST_OCCURRENCES) break;
  }
  return found;
}

const earliest = new WeakMap<NoteEvent, { released: Scheduled['released']; open: Occurrence | null }>();

/** Depends on neither the clock nor this machine's zone, and is null for an event that cannot be read. */
export function earliestOpen(scheduled: Scheduled): Occurrence | null {
  const { event, released } = scheduled;
  if (!event) return null;
  const known = earliest.get(event);
  if (known?.released === released) return known.open;
  try {
    const [open = null] = openOccurrences(scheduled);
    earliest.set(event, { released, open });
    return open;
  } catch {
    return null;
  }
}

export function isOccurrence(value: unknown): value is Occurrence {
  return typeof value === 'string' && !Number.isNaN(fixedTime(value));
}

/** In milliseconds. */
export function leadOf({ lead }: NoteEvent): number {
  return Number.isFinite(lead) && lead > 0 ? Math.round(Math.min(lead * MINUTE, 3660 * DAY)) : 0;
}

/** What the user says of an event. */
export type EventPlan = Pick<NoteEvent, 'start' | 'zone' | 'repeat' | 'lead'>;

/**
 * Gives a note an event, or changes the one it has. The same series keeps its skipped and added dates, and a new one
 * those that lie ahead. What it starts with is open, even if an earlier event had released that very time.
 */
export function withEvent({ event: old, released }: Scheduled, { start, zone, repeat, lead }: EventPlan): Scheduled {
  const isSameSeries = old?.start === start && old.zone === zone && old.repeat === repeat;
  const isAhead = (time: string) => repeat !== null && isDate(time) === isDate(start) && time > start;
  const kept = (times: readonly string[] = []) => (isSameSeries ? times : times.filter(isAhead));
  const event = { ...old, start, zone, repeat, lead, except: kept(old?.except), also: kept(old?.also) };
  const first = firstOccurrence(event);
  return { event, released: released.filter((occurrence) => occurrence !== first) };
}
