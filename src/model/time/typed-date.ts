import { NotexError } from '../errors.js';
import { lateLibrary } from '../late-library.js';
import { oneLine, type NoteEvent } from '../note/note.js';
import { readWritten, type DateOrder } from './dates.js';
import {
  instantOf,
  LAST_WALL,
  localZone,
  MINUTE,
  offsetAt,
  readWall,
  readZone,
  wallAt,
  wallDate,
  wallText,
} from './event-time.js';

export interface TypedDate extends Pick<NoteEvent, 'start' | 'zone'> {
  /** True when the day and the month could be the other way round. */
  readonly ambiguous: boolean;
}

export interface DateSetting {
  readonly now: number;
  readonly dateOrder: DateOrder;
  /** For a text that names none. By default this machine's. */
  readonly zone?: string | undefined;
}

type Timing = Omit<TypedDate, 'ambiguous'>;

const LONGEST_TEXT = 200;
const NAMED_ZONE = / ([a-z]+(?:\/[a-z][\w+-]*){1,2}|utc)$/i;
const NUMERIC_DAY = /(?<![\d:./-])(\d{1,4}([./-])\d\d?\2\d{1,4}|\d\d?([./])\d\d?)(?![\d:./-])/;
/** `at 9.30` is a time, though `9.03` alone is a day. */
const DOTTED_TIME = /(?<=(?:^| )(?:at|в) \d\d?)\.(?=\d\d(?![\d.]))/;
const PART_OF_DAY = /^casualReference\/(?:morning|afternoon|evening|tonight)/;

function atWall(zone: string, wall: number): Timing {
  return { start: wallText(wall), zone };
}

/** The second of two equal times on the night that the clocks go back has no wall time of its own. */
function atInstant(zone: string, time: number): Timing {
  const wall = wallAt(zone, time);
  return instantOf(zone, wall) === time ? atWall(zone, wall) : atWall('UTC', time);
}

function readExactly(text: string, order: DateOrder, zone: string): TypedDate | null {
  const written = readWritten(text, order);
  if (!written) return null;
  const { date, clock, ambiguous } = written;
  if (!clock) return { start: date, zone: null, ambiguous };
  const wall = readWall(date) + clock.milliseconds - (clock.milliseconds % 1000);
  const timing = clock.offset === undefined ? atWall(zone, wall) : atInstant(zone, wall - clock.offset * MINUTE);
  return { ...timing, ambiguous };
}

/** A day in figures. Without a year it is the next such day. */
function readFigures([, figures = '', , separator]: RegExpExecArray, order: DateOrder, today: string) {
  if (!separator) return readWritten(figures, order);
  const years = Array.from({ length: 9 }, (_, ahead) => Number(today.slice(0, 4)) + ahead);
  const days = years.map((year) => readWritten(`${figures}${separator}${year}`, order));
  return days.find((day) => day && day.date >= today) ?? null;
}

function readWords(text: string, now: number, zone: string): Timing | null {
  const { casual } = /[а-яё]/.test(text) ? lateLibrary('chrono-node/ru') : lateLibrary('chrono-node/en');
  const reference = { instant: new Date(now), timezone: offsetAt(zone, now) / MINUTE };
  const [found] = casual.parse(text, reference, { forwardDate: true });
  // A part that was not understood, such as "25:00", must not be dropped in silence.
  if (!found || !/^\s*(?:on|at|в|во|на)?[\s.,]*$/.test(text.replace(found.text, ''))) return null;
  if (found.end) throw new NotexError('invalid', 'An event has one date or time, and "{text}" is a range.', { text });
  const { start } = found;
  const [year = 0, month = 1, day, hour, minute] = (['year', 'month', 'day', 'hour', 'minute'] as const).map(
    (part) => start.get(part) ?? 0,
  );
  const wall = Date.UTC(year, month - 1, day, hour, minute);
  if (!(wall <= LAST_WALL && year >= 100)) return null;
  const hasTime = start.isCertain('hour') || [...found.tags()].some((tag) => PART_OF_DAY.test(tag));
  if (!hasTime) return { start: wallDate(wall), zone: null };
  const unit = /sec|сек|\d ?s\b|:\d\d:\d\d/.test(text) ? 1000 : MINUTE;
  if (start.isCertain('timezoneOffset')) return atInstant(zone, Math.floor(start.date().getTime() / unit) * unit);
  return atWall(zone, wall + (unit < MINUTE ? (start.get('second') ?? 0) * 1000 : 0));
}

function readFreely(text: string, { now, dateOrder }: DateSetting, zone: string): TypedDate | null {
  // Days in figures are read here, since the setting decides their order.
  const figures = NUMERIC_DAY.exec(text);
  const isAmount = /(?:^| )(?:in|через) \d/.test(text);
  const day = figures && !isAmount ? readFigures(figures, dateOrder, wallDate(wallAt(zone, now))) : undefined;
  if (day === null) return null;
  const spelt = day ? text.replace(NUMERIC_DAY, day.date) : text;
  // "tomorrow 9" and "2027-04-21 в 10" end in an hour.
  const timed = spelt.replace(/(?<=\S) (?:at |в )?(\d\d?)$/, ' $1:00');
  const found = readExactly(timed, dateOrder, zone) ?? readWords(spelt, now, zone) ?? readWords(timed, now, zone);
  return found && { ...found, ambiguous: day?.ambiguous ?? false };
}

/** Reads a date, or a date and time, as people type them in English or Russian. */
export function findTypedDate(typed: string, setting: DateSetting): TypedDate | null {
  const spaced = typed.trim().replace(/\s+/g, ' ');
  const named = NAMED_ZONE.exec(spaced)?.[1];
  const zone = named === undefined ? (setting.zone ?? localZone()) : readZone(named);
  const text = spaced.replace(NAMED_ZONE, '').toLowerCase().replace(DOTTED_TIME, ':');
  const found =
    text.length > LONGEST_TEXT ? null : (readExactly(text, setting.dateOrder, zone) ?? readFreely(text, setting, zone));
  return found && readWall(found.start) <= LAST_WALL ? found : null;
}

export function readTypedDate(typed: string, setting: DateSetting): TypedDate {
  const found = findTypedDate(typed, setting);
  if (found) return found;
  const text = oneLine(typed);
  throw new NotexError('invalid', 'There is no such date or time as "{text}". Try "friday 9:00" or 2027-04-21.', {
    text,
  });
}
