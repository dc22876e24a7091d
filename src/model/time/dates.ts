export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface ReadDate {
  /** `YYYY-MM-DD`: the day as it is written, or the local day of a Unix time. */
  readonly date: string;
  /** Milliseconds since 1970; local midnight if no time was given. */
  readonly time: number;
  /** True when the day and the month could be the other way round. */
  readonly ambiguous: boolean;
}

interface Day {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly ambiguous?: boolean;
}

interface Clock {
  readonly milliseconds: number;
  /** Minutes east of UTC; without it the time is local. */
  readonly offset: number | undefined;
}

const LONGEST_DATE = 100;
const MINUTE = 60_000;
/** As in POSIX: 69 is 1969 and 68 is 2068. */
const FIRST_SHORT_YEAR_OF_1900S = 69;

const MONTHS = [
  'january январь января',
  'february февраль февраля',
  'march март марта',
  'april апрель апреля',
  'may май мая',
  'june июнь июня',
  'july июль июля',
  'august август августа',
  'september сентябрь сентября',
  'october октябрь октября',
  'november ноябрь ноября',
  'december декабрь декабря',
];
/** Hours from UTC of the zones of RFC 2822, and of a few more whose names have one meaning. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ z: 0, ut: 0, utc: 0, gmt: 0, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3, мск: 3 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
};

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun|пн|вт|ср|чт|пт|сб|вс|пон|чет|пят|суб|вос)[a-zа-я]*[.,]* /;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[t _-]?(\d\d):?(\d\d)(?::?(\d\d))?(?=$|[^\d:]))?(?![\d])/;
const CLOCK =
  /(?:,? (?:at |в )?|(?<=\d)[t_])(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?|(?= ?[ap]\.?m))(?: ?([ap])\.?m\.?)?/;
const ZONE = /^ ?([a-zа-я]{1,4})? ?(?:([+-])(\d\d?)(?::?([0-5]\d))?)?(?: ?\([^()]*\)|\[[^[\]]*\]| utc)?( \d{4})?$/;

function pad(value: number, length = 2): string {
  return String(value).padStart(length, '0');
}

function formatDay({ year, month, day }: Day): string {
  return `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
}

/** `YYYY-MM-DD` in the local zone. */
export function localDate(time: number): string {
  const at = new Date(time);
  return formatDay({ year: at.getFullYear(), month: at.getMonth() + 1, day: at.getDate() });
}

let hoursOnClock = 24;

/** Takes up the setting, for every time that is shown from now on. */
export function useClock(hours: 12 | 24): void {
  hoursOnClock = hours;
}

/** `14:30` or `02:30 PM`, in the local zone. */
export function localTime(time: number): string {
  const at = new Date(time);
  const [hours, minutes] = [at.getHours(), pad(at.getMinutes())];
  if (hoursOnClock === 24) return `${pad(hours)}:${minutes}`;
  return `${pad(hours % 12 || 12)}:${minutes} ${hours < 12 ? 'AM' : 'PM'}`;
}

/** ISO 8601 to the second, with the local offset: `2026-03-04T09:30:00+03:00`. */
export function isoInstant(time: number): string {
  const offset = -Math.round(new Date(time).getTimezoneOffset());
  const clock = new Date(time + offset * MINUTE).toISOString().slice(0, -'.000Z'.length);
  return `${clock}${offset < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(offset) / 60))}:${pad(Math.abs(offset) % 60)}`;
}

function exists({ year, month, day }: Day): boolean {
  return year >= 100 && month >= 1 && month <= 12 && day >= 1 && day <= new Date(Date.UTC(year, month, 0)).getUTCDate();
}

function readYear(digits: string): number {
  const year = Number(digits);
  if (digits.length === 2) return year + (year < FIRST_SHORT_YEAR_OF_1900S ? 2000 : 1900);
  return digits.length === 4 ? year : NaN;
}

function readNumericDay(text: string, order: DateOrder): Day | undefined {
  const match = /^(\d{1,4})([-/. _]) ?(\d\d?)\2 ?(\d{1,4})\.?$/.exec(text);
  if (!match) return undefined;
  const [, first = '', separator, second = '', third = ''] = match;
  const ymd = { year: readYear(first), month: Number(second), day: Number(third) };
  if (first.length > 2) return third.length <= 2 && exists(ymd) ? ymd : undefined;
  const dmy = { year: readYear(third), month: Number(second), day: Number(first) };
  if (separator === '.') return exists(dmy) ? dmy : undefined;
  const mdy = { year: dmy.year, month: dmy.day, day: dmy.month };
  const readings = { dmy: [dmy, mdy], mdy: [mdy, dmy], ymd: third.length <= 2 ? [ymd, mdy, dmy] : [mdy, dmy] };
  const [best, ...others] = readings[order].filter(exists);
  return best && { ...best, ambiguous: others.some((other) => formatDay(other) !== formatDay(best)) };
}

function monthNamed(word: string): number {
  if (word.length < 3) return 0;
  return 1 + MONTHS.findIndex((names) => names.split(' ').some((name) => name.startsWith(word)));
}

function readNamedDay(text: string): Day | undefined {
  const words = text.replace(/(?<=\d)(?:st|nd|rd|th|-го)|\bof\b|(?<=\d ?)г(?:ода)?\.?$/g, '').match(/\d+|[^\d ,./-]+/g);
  if (words?.length !== 3) return undefined;
  const month = monthNamed(words.find((word) => !/^\d/.test(word)) ?? '');
  const [first = '', second = ''] = words.filter((word) => /^\d/.test(word));
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  const found = { year: readYear(year), month, day: Number(day) };
  return exists(found) ? found : undefined;
}

function readClock(match: RegExpExecArray, zone: RegExpExecArray): Clock | undefined {
  const [, hourText, minutes = '0', seconds = '0', fraction = '0', half] = match;
  const [, zoneName, sign, zoneHours = '0', zoneMinutes = '0'] = zone;
  const written = Number(hourText);
  if (written > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  if (Number(zoneHours) > 14 || (zoneName && !Object.hasOwn(ZONES, zoneName))) return undefined;
  const hours = half ? (written % 12) + (half === 'p' ? 12 : 0) : written;
  const thousandths = Number(fraction.padEnd(3, '0').slice(0, 3));
  const named = zoneName ? (ZONES[zoneName] ?? 0) * 60 : undefined;
  return {
    milliseconds: (hours * 60 + Number(minutes)) * MINUTE + Number(seconds) * 1000 + thousandths,
    offset: sign ? (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes)) : named,
  };
}

function splitClock(text: string): { dayText: string; clock: Clock | null | undefined } {
  const match = CLOCK.exec(text);
  if (!match) return { dayText: text, clock: null };
  const zone = ZONE.exec(text.slice(match.index + match[0].length));
  // The `date` command puts the year last, after the time and the zone.
  const trailingYear = zone?.[5] ?? '';
  return { dayText: text.slice(0, match.index) + trailingYear, clock: zone ? readClock(match, zone) : undefined };
}

function readUnixTime(text: string): ReadDate | null {
  const inSeconds = /^\d{9,10}(?:\.\d+)?$/.test(text);
  if (!inSeconds && !/^\d{12,13}$/.test(text)) return null;
  const time = Math.round(Number(text) * (inSeconds ? 1000 : 1));
  return { date: localDate(time), time, ambiguous: false };
}

function expandCompact(text: string): string {
  return text.replace(COMPACT, (_, year: string, month: string, day: string, ...clock: (string | undefined)[]) => {
    const [hours, minutes = '', seconds = '00'] = clock;
    return `${year}-${month}-${day}${hours ? ` ${hours}:${minutes}:${seconds}` : ''}`;
  });
}

function plainly(text: string): string {
  return text
    .trim()
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/[‐-―−]/g, '-');
}

/** The day, and the clock if there is one, as they are written: no zone is applied. */
export function readWritten(text: string, order: DateOrder): (Omit<ReadDate, 'time'> & { clock: Clock | null }) | null {
  const plain = plainly(text);
  if (plain.length > LONGEST_DATE) return null;
  const { dayText, clock } = splitClock(expandCompact(plain.replace(WEEKDAY, '')));
  const found = readNumericDay(dayText, order) ?? readNamedDay(dayText);
  return found && clock !== undefined ? { date: formatDay(found), clock, ambiguous: found.ambiguous ?? false } : null;
}

/** Reads a date, with or without a time, in any common spelling. Null when it is impossible or unreadable. */
export function readDate(text: string, order: DateOrder): ReadDate | null {
  const plain = plainly(text);
  // Twelve digits are either 202603040930 or milliseconds before 2001; the first is far more common.
  if (/^[\d.]{1,100}$/.test(plain) && !/^(?:19|20)\d{10}$/.test(plain)) {
    const unix = readUnixTime(plain);
    if (unix) return unix;
  }
  const written = readWritten(plain, order);
  if (!written) return null;
  const { date, clock, ambiguous } = written;
  const [year = 0, month = 1, day] = date.split('-').map(Number);
  const time =
    clock?.offset === undefined
      ? new Date(year, month - 1, day, 0, 0, 0, clock?.milliseconds ?? 0).getTime()
      : Date.UTC(year, month - 1, day) + clock.milliseconds - clock.offset * MINUTE;
  return { date, time, ambiguous };
}
