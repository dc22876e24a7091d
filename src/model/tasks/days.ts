import { NotexError } from '../errors.js';
import { localDate } from '../time/dates.js';

const DAY = 86_400_000;
const [FIRST, LAST] = [Date.parse('0100-01-01'), Date.parse('9999-12-31')];

// Days are counted in UTC, where none is 23 or 25 hours long.
function dateAt(time: number): string {
  if (!(time >= FIRST && time <= LAST))
    throw new NotexError('invalid', 'That date would lie outside the years 100 to 9999.');
  return new Date(time).toISOString().slice(0, 'YYYY-MM-DD'.length);
}

export function today(): string {
  return localDate(Date.now());
}

export function daysBetween(from: string, to: string): number {
  return (Date.parse(to) - Date.parse(from)) / DAY;
}

export function addDays(date: string, days: number): string {
  return dateAt(Date.parse(date) + days * DAY);
}

/** The first and last days of a date's month, or of one so many months later. */
export function monthOf(date: string, later = 0): { from: string; to: string } {
  const at = new Date(date);
  const [year, month] = [at.getUTCFullYear(), at.getUTCMonth() + later];
  return { from: dateAt(Date.UTC(year, month, 1)), to: dateAt(Date.UTC(year, month + 1, 0)) };
}

/** A day that the other month lacks becomes its last. */
export function addMonths(date: string, months: number): string {
  const { from, to } = monthOf(date, months);
  return addDays(from, Math.min(new Date(date).getUTCDate() - 1, daysBetween(from, to)));
}

/** 0 is Monday. */
export function weekdayOf(date: string): number {
  return (new Date(date).getUTCDay() + 6) % 7;
}
