import { NotexError } from '../errors.js';
import { lateLibrary } from '../late-library.js';

// A "wall" is what a clock on the wall shows, as the milliseconds at which a clock in UTC would show the same.

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;
export const LAST_WALL = Date.UTC(9999, 11, 30);

/** A date, or an instant as `2027-04-21T07:30Z`, with seconds only if it has any. */
export type Occurrence = string;

const WALL = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d)?)?$/;

export function isDate(text: string): boolean {
  return !text.includes('T');
}

/** NaN unless the text is a date or a wall time that exists. */
export function readWall(text: string): number {
  const wall = WALL.test(text) ? Date.parse(isDate(text) ? text : `${text}Z`) : NaN;
  // Date.parse takes 30 February for a day in March.
  return new Date(wall).getUTCDate() === Number(text.slice(8, 10)) ? wall : NaN;
}

export function wallDate(wall: number): string {
  return new Date(wall).toISOString().slice(0, 10);
}

export function wallText(wall: number): string {
  return new Date(wall).toISOString().slice(0, 19).replace(/:00$/, '');
}

export function instantOccurrence(time: number): Occurrence {
  return `${wallText(time)}Z`;
}

/** The instant, or midnight in UTC for a date: the same on every machine. NaN if it is neither. */
export function fixedTime(occurrence: Occurrence): number {
  if (isDate(occurrence)) return readWall(occurrence);
  return occurrence.endsWith('Z') ? readWall(occurrence.slice(0, -1)) : NaN;
}

/** When it begins here. A date begins at local midnight. */
export function startOf(occurrence: Occurrence): number {
  return Date.parse(isDate(occurrence) ? `${occurrence}T00:00` : occurrence);
}

export function localWall(time: number): number {
  return time - new Date(time).getTimezoneOffset() * MINUTE;
}

/** A date is overdue once its day has ended. */
export function isOverdue(occurrence: Occurrence, now: number): boolean {
  return isDate(occurrence) ? occurrence < wallDate(localWall(now)) : startOf(occurrence) <= now;
}

const formats = new Map<string, Intl.DateTimeFormat | null>();

function formatOf(timeZone: string): Intl.DateTimeFormat | null {
  if (!formats.has(timeZone)) {
    try {
      formats.set(timeZone, new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }));
    } catch {
      formats.set(timeZone, null);
    }
  }
  return formats.get(timeZone) ?? null;
}

/** Milliseconds east of UTC. A stored zone that is unknown counts as UTC, so that every machine agrees on it. */
export function offsetAt(zone: string, time: number): number {
  const named = zone === 'UTC' ? '' : (formatOf(zone)?.format(time) ?? '');
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(named) ?? [];
  return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

export function wallAt(zone: string, time: number): number {
  return time + offsetAt(zone, time);
}

/** Of a time that comes twice, the first. One that the clocks skip falls as much later as they jump. */
export function instantOf(zone: string, wall: number): number {
  const [before, after] = [wall - offsetAt(zone, wall - DAY), wall - offsetAt(zone, wall + DAY)];
  return before === after || wallAt(zone, before) === wall || wallAt(zone, after) !== wall ? before : after;
}

export function localZone(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  if (timeZone && formatOf(timeZone)) return timeZone;
  // A TZ such as "<+03>-3" has no name. The signs of these zones are the other way round.
  const hoursWest = Math.round(new Date().getTimezoneOffset() / 60);
  return hoursWest === 0 ? 'UTC' : `Etc/GMT${hoursWest > 0 ? '+' : ''}${hoursWest}`;
}

/** The IANA name of a zone, from that name in any case, or from the one that Windows gives it. */
export function readZone(text: string): string {
  const name = text.trim();
  const ofWindows = () =>
    lateLibrary('windows-iana').WINDOWS_TO_IANA_MAP.find(
      ({ windowsName, territory }) => territory === '001' && windowsName.toLowerCase() === name.toLowerCase(),
    )?.iana[0];
  const zone = formatOf(name)?.resolvedOptions().timeZone ?? ofWindows();
  if (zone === undefined)
    throw new NotexError('invalid', '"{name}" is not a time zone. Try one such as Europe/Berlin.', { name });
  return zone;
}
