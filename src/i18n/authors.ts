import { readMark, type Author } from '../model/merge/marks.js';
import { localDate, localTime } from '../model/time/dates.js';
import { t } from './translate.js';

const dayAndTime = (time: number) => `${localDate(time)} ${localTime(time)}`;

/** `laptop, 2026-03-24 13:02`, in local time. */
export function formatAuthor({ device, time }: Author, formatTime: (time: number) => string = dayAndTime): string {
  return device === null ? formatTime(time) : `${device}, ${formatTime(time)}`;
}

/** A conflict's mark as the screen shows it. Any other line stays as it is. */
export function formatMark(line: string): string {
  const mark = readMark(line);
  if (!mark || mark.isOld) return line;
  const unsigned = mark.kind === 'closing' ? t('end of versions') : t('earlier version');
  return line.slice(0, 8) + (mark.author ? formatAuthor(mark.author) : unsigned);
}
