/** Zones, whether they have an IANA name or only the offsets of a VTIMEZONE. */

import { lateLibrary } from '../../model/late-library.js';
import { DAY, instantOf, LAST_WALL, MINUTE, offsetAt, wallAt } from '../../model/time/event-time.js';
import { parseRule } from '../../model/time/recurrence-rule.js';
import { patternWalls } from '../../model/time/recurrence.js';
import type { Component } from './import-components.js';
import { readOffset, readTime } from './import-values.js';

export interface Clock {
  /** What the user knows it by. */
  readonly name: string;
  instant(wall: number): number;
  wall(instant: number): number;
  /** An IANA zone that keeps the same time from `wall` on, if there is one. */
  zoneFrom(wall: number): string | undefined;
}

interface Shift {
  readonly at: number;
  readonly from: number;
  readonly to: number;
}

const YEAR = 365.25 * DAY;
/** Zones are compared for ten years, and at least until here, so that the result does not depend on today's date. */
const COMPARED_UNTIL = Date.UTC(2038, 0);
/** Outlook's rules begin in 1601, when no clock was shifted yet. */
const FIRST_SHIFT = Date.UTC(1900, 0);
const LAST_SHIFT = Date.UTC(2200, 0);
const MOST_SHIFTS = 1000;

export function namedClock(zone: string): Clock {
  return {
    name: zone,
    instant: (wall) => instantOf(zone, wall),
    wall: (instant) => wallAt(zone, instant),
    zoneFrom: () => zone,
  };
}

function* ruleShifts(written: string, start: number, from: number): Generator<number> {
  const { pattern, count, until, isUntilUtc } = parseRule(written);
  const last = Math.min(isUntilUtc ? until + Math.max(0, from) : until, LAST_SHIFT);
  let left = Math.min(count - 1, MOST_SHIFTS);
  for (const wall of patternWalls(pattern, start, count < Infinity ? start : Math.max(start, FIRST_SHIFT))) {
    if (left-- <= 0 || wall > last) return;
    yield wall;
  }
}

/** Throws if a rule is broken. */
function shiftsOf(observance: Component): Shift[] {
  const [from, to] = [readOffset(observance.value('tzoffsetfrom')), readOffset(observance.value('tzoffsetto'))];
  const start = readTime(observance.value('dtstart'));
  if (!start || Number.isNaN(from + to)) return [];
  const listed = observance.values('rdate').flatMap((value) => readTime(value) ?? []);
  const repeated = observance.values('rrule').flatMap((rule) => [...ruleShifts(rule, start.wall, from)]);
  return [
    ...[start, ...listed].map(({ wall, isUtc }) => (isUtc ? wall : wall - from)),
    ...repeated.map((wall) => wall - from),
  ].map((at) => ({ at, from, to }));
}

/** The zones of the cities that a name lists come first, and then the best known. */
function likelyZones(name: string): string[] {
  const known = lateLibrary('windows-iana').WINDOWS_TO_IANA_MAP.filter(({ territory }) => territory === '001');
  const all = [...new Set([...known.map(({ iana }) => iana[0]), ...Intl.supportedValuesOf('timeZone')])];
  const isListed = (zone: string) => name.includes(zone.replace(/.*\//, '').replaceAll('_', ' '));
  return [...all.filter(isListed), ...all];
}

export class DefinedClock implements Clock {
  private readonly zones = new Map<number, string | undefined>();

  /** `shifts` are in order, and there is at least one. */
  private constructor(
    readonly name: string,
    private readonly shifts: readonly Shift[],
  ) {}

  /** Undefined if the VTIMEZONE is of no use. */
  static of(name: string, definition: Component): Clock | undefined {
    try {
      const shifts = definition.children.flatMap(shiftsOf).sort((a, b) => a.at - b.at);
      return shifts.length > 0 ? new DefinedClock(name, shifts) : undefined;
    } catch {
      return undefined;
    }
  }

  static fixed(name: string, offset: number): Clock {
    return new DefinedClock(name, [{ at: 0, from: offset, to: offset }]);
  }

  /** A time that is skipped or comes twice has the offset from before the shift. */
  instant(wall: number): number {
    return wall - this.offsetAfter(({ at, from, to }) => at + Math.max(from, to) <= wall);
  }

  wall(instant: number): number {
    return instant + this.offsetAfter(({ at }) => at <= instant);
  }

  zoneFrom(wall: number): string | undefined {
    const year = Math.floor((wall - DAY) / YEAR);
    if (!this.zones.has(year)) this.zones.set(year, this.findZone(year * YEAR));
    return this.zones.get(year);
  }

  private offsetAfter(hasPassed: (shift: Shift) => boolean): number {
    return this.shifts.findLast(hasPassed)?.to ?? this.shifts[0]?.from ?? 0;
  }

  private findZone(first: number): string | undefined {
    const last = Math.min(Math.max(first + 10 * YEAR, COMPARED_UNTIL), LAST_WALL);
    const probes = this.shifts.flatMap(({ at }) => (at >= first && at <= last ? [at - MINUTE, at + MINUTE] : []));
    for (let time = first; time < last; time += 20 * DAY) probes.push(time);
    const expected = probes.map((time) => ({ time, offset: this.wall(time) - time }));
    return likelyZones(this.name).find((zone) => expected.every(({ time, offset }) => offsetAt(zone, time) === offset));
  }
}
