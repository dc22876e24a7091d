import { localDate, readDate } from '../../model/time/dates.js';
import type { SqlValue } from '../../store/db/sql.js';

const DAY = 86_400_000;
/** The days from 1899-12-30, where MyNotex starts counting, to the years 1000 and 10000. */
const DAYS = { first: -328_716, end: 2_958_466 };

const COLORS = new Map(
  (
    'black:000000 maroon:800000 green:008000 olive:808000 navy:000080 purple:800080 teal:008080 gray:808080 ' +
    'silver:c0c0c0 red:ff0000 lime:00ff00 yellow:ffff00 blue:0000ff fuchsia:ff00ff aqua:00ffff white:ffffff ' +
    'moneygreen:c0dcc0 skyblue:a6caf0 cream:fffbf0 medgray:a0a0a4'
  )
    .split(' ')
    .map((entry) => [`cl${entry.slice(0, -7)}`, `#${entry.slice(-6)}`]),
);

export function textIn(value: SqlValue): string {
  const text = value instanceof Uint8Array ? Buffer.from(value).toString() : String(value ?? '');
  return text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\0', '');
}

/** A count of days on the wall clock, which is taken to be the local one. 0 is a date that MyNotex could not read. */
export function timeIn(value: SqlValue): number | undefined {
  const days = Number(textIn(value));
  if (Number.isNaN(days)) return readDate(textIn(value), 'ymd')?.time;
  if (days === 0 || days < DAYS.first || days >= DAYS.end) return undefined;
  const whole = Math.trunc(days);
  return new Date(1899, 11, 30 + whole, 0, 0, 0, Math.round(Math.abs(days - whole) * DAY)).getTime();
}

export function dateIn(value: SqlValue): string | undefined {
  const time = timeIn(value);
  return time === undefined ? undefined : localDate(time);
}

/** A Lazarus name, or `$00BBGGRR` with blue first. Anything else is the default. */
export function titleColorIn(value: SqlValue): string | null {
  const text = textIn(value).trim().toLowerCase();
  const [, blue, green, red] = /^\$(?:00)?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/.exec(text) ?? [];
  return red === undefined ? (COLORS.get(text) ?? null) : `#${red}${green}${blue}`;
}
