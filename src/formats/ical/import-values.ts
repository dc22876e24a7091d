/** Times, lengths of time and repeat rules as RFC 5545 spells them. */

import ICAL from 'ical.js';
import { DAY, MINUTE, readWall, wallText } from '../../model/time/event-time.js';

export interface WrittenTime {
  readonly wall: number;
  readonly isDate: boolean;
  readonly isUtc: boolean;
}

/** Days follow the wall clock across daylight saving; the rest is exact, in milliseconds. */
export interface Duration {
  readonly days: number;
  readonly exact: number;
}

const TIME = /^(\d{4})-?(\d\d)-?(\d\d)(?:[T ](\d\d):?(\d\d)(?::?(\d\d)(?:\.\d+)?)?)?(Z|[+-]\d\d:?\d\d)?$/;

/** Milliseconds east of UTC, from `+0530` or `-03:00`. NaN if it is no offset. */
export function readOffset(text: string): number {
  const [, sign, hours, minutes = 0, seconds = 0] = /^([+-])(\d\d?)(?::?(\d\d))?(?::?(\d\d))?$/.exec(text) ?? [];
  return (sign === '-' ? -1 : 1) * ((Number(hours) * 60 + Number(minutes)) * MINUTE + Number(seconds) * 1000);
}

/** The value's own shape tells a date from a time, since many programs leave out `VALUE=DATE`. */
export function readTime(text: string): WrittenTime | undefined {
  const [, year, month, day, hours, minutes = '00', seconds = '00', zone] = TIME.exec(text.toUpperCase()) ?? [];
  const midnight = readWall(`${year}-${month}-${day}`);
  const clock = Date.parse(`1970-01-01T${hours ?? '00'}:${minutes}:${seconds === '60' ? '59' : seconds}Z`);
  if (Number.isNaN(midnight + clock)) return undefined;
  if (hours === undefined) return { wall: midnight, isDate: true, isUtc: false };
  return { wall: midnight + clock - (readOffset(zone ?? '') || 0), isDate: false, isUtc: zone !== undefined };
}

export function readDuration(text: string): Duration | undefined {
  try {
    const { weeks, days, hours, minutes, seconds, isNegative } = ICAL.Duration.fromString(text.toUpperCase());
    const sign = isNegative ? -1 : 1;
    return { days: sign * (weeks * 7 + days), exact: sign * ((hours * 60 + minutes) * MINUTE + seconds * 1000) };
  } catch {
    return undefined;
  }
}

export function midnightOf(wall: number): number {
  return Math.floor(wall / DAY) * DAY;
}

export function withoutParts(rule: string, unwanted: RegExp): string {
  return rule
    .split(';')
    .filter((part) => !unwanted.test(part))
    .join(';');
}

/** The rule with a wall time, or a date, as its only end. */
export function endingAt(rule: string, wall: number, isDate: boolean): string {
  const stamp = wallText(wall).replace(/[-:]/g, '').padEnd('20270421T093000'.length, '0');
  return `${withoutParts(rule, /^(?:COUNT|UNTIL)=/)};UNTIL=${isDate ? stamp.slice(0, 8) : stamp}`;
}
