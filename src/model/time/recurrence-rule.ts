import { NotexError } from '../errors.js';
import { readWall } from './event-time.js';

/** An RRULE, with its ends apart from the pattern that they cut short. */
export interface Rule {
  readonly pattern: string;
  readonly count: number;
  /** A wall time, or an instant if `isUntilUtc`. */
  readonly until: number;
  readonly isUntilUtc: boolean;
  /** True if it tells times of day apart. */
  readonly needsTime: boolean;
}

const WEEKDAYS = 'MO|TU|WE|TH|FR|SA|SU';

const matching = (pattern: string) => (value: string) => new RegExp(`^(?:${pattern})$`).test(value);
const listOf = (fits: (item: string) => boolean) => (value: string) => value.split(',').every(fits);
const between = (least: number, most: number) => (item: string) =>
  /^[+-]?\d+$/.test(item) && Number(item) >= least && Number(item) <= most && (least === 0 || Number(item) !== 0);
const isWeekday = (item: string) =>
  matching(WEEKDAYS)(item.slice(-2)) && (item.length === 2 || between(-53, 53)(item.slice(0, -2)));

/** A date includes its whole day. */
function untilWall(value: string): number {
  const [, year, month, day, hours = '23', minutes = '59', seconds = '59'] =
    /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)Z?)?$/.exec(value) ?? [];
  return readWall(`${year}-${month}-${day}T${hours}:${minutes}:${seconds}`);
}

/** The parts of RFC 5545. The library would pass over an unknown one, or a value out of range, without a word. */
const PARTS = new Map<string, (value: string) => boolean>([
  ['FREQ', matching('SECONDLY|MINUTELY|HOURLY|DAILY|WEEKLY|MONTHLY|YEARLY')],
  ['INTERVAL', between(1, 1_000_000)],
  ['COUNT', between(1, Number.MAX_SAFE_INTEGER)],
  ['UNTIL', (value) => !Number.isNaN(untilWall(value))],
  ['BYSECOND', listOf(between(0, 59))],
  ['BYMINUTE', listOf(between(0, 59))],
  ['BYHOUR', listOf(between(0, 23))],
  ['BYDAY', listOf(isWeekday)],
  ['BYMONTHDAY', listOf(between(-31, 31))],
  ['BYYEARDAY', listOf(between(-366, 366))],
  ['BYWEEKNO', listOf(between(-53, 53))],
  ['BYMONTH', listOf(between(1, 12))],
  ['BYSETPOS', listOf(between(-366, 366))],
  ['WKST', matching(WEEKDAYS)],
]);

/** In capitals, without `RRULE:`, spaces or empty parts. */
export function cleanRule(text: string): string {
  const parts = text
    .toUpperCase()
    .replace(/\s+/g, '')
    .replace(/^RRULE:/, '')
    .split(';');
  return parts.filter(Boolean).join(';');
}

/** Throws, with the reason, if the rule is broken. */
export function parseRule(text: string): Rule {
  const parts = new Map<string, string>();
  for (const part of cleanRule(text).split(';')) {
    const [name = '', value = '', ...more] = part.split('=');
    const fits = PARTS.get(name);
    if (!fits) throw new NotexError('invalid', 'A repeat rule has no part "{name}".', { name });
    if (parts.has(name)) throw new NotexError('invalid', 'The repeat rule has {name} twice.', { name });
    if (more.length > 0 || !fits(value))
      throw new NotexError('invalid', 'In a repeat rule, {name} cannot be "{value}".', {
        name,
        value: [value, ...more].join('='),
      });
    parts.set(name, value);
  }
  if (!parts.has('FREQ')) throw new NotexError('invalid', 'A repeat rule needs a frequency, such as FREQ=WEEKLY.');
  const [count, until] = [parts.get('COUNT'), parts.get('UNTIL')];
  if (count && until) throw new NotexError('invalid', 'A repeat rule can end by COUNT or by UNTIL, but not by both.');
  const kept = [...parts].filter(([name]) => name !== 'COUNT' && name !== 'UNTIL');
  const pattern = kept.map((part) => part.join('=')).join(';');
  return {
    pattern,
    count: count ? Number(count) : Infinity,
    until: until ? untilWall(until) : Infinity,
    isUntilUtc: until?.endsWith('Z') ?? false,
    needsTime: /HOUR|MINUTE|SECOND/.test(pattern),
  };
}
