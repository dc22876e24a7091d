import { t } from '../../i18n/translate.js';
import { localDate, localTime } from '../../model/time/dates.js';
import { isDate, isOverdue, startOf, type Occurrence } from '../../model/time/event-time.js';
import type { Span } from '../../terminal/style.js';
import { theme } from '../../widgets/theme.js';

/** The least that tells it apart from now: the time today, the month and day this year, or else the date. */
export function formatBriefly(occurrence: Occurrence, now: number): string {
  const [day, today] = [localDate(startOf(occurrence)), localDate(now)];
  if (day === today) return isDate(occurrence) ? t('today') : localTime(startOf(occurrence));
  return day.startsWith(today.slice(0, 5)) ? day.slice(5) : day;
}

/** A note's next occurrence, in red once it is overdue. */
export function dueMark(occurrence: Occurrence, spell = formatBriefly, now = Date.now()): Span {
  return { text: `⏰${spell(occurrence, now)}`, style: isOverdue(occurrence, now) ? theme.error : theme.accent };
}
