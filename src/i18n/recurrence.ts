import { formatRepeat } from '../model/time/recurrence-words.js';
import { plural, t } from './translate.js';

/** A repeat rule in the user's language, or the rule itself if it has no simple name. */
export function repeatInWords(rule: string): string {
  const [, frequency = '', interval = '1'] = /^FREQ=(\w+)(?:;INTERVAL=(\d+))?$/.exec(rule) ?? [];
  const count = Number(interval);
  const named: Record<string, string> = {
    hourly: t('hourly'),
    daily: t('daily'),
    weekly: t('weekly'),
    monthly: t('monthly'),
    yearly: t('yearly'),
    quarterly: t('quarterly'),
    weekdays: t('weekdays'),
    weekends: t('weekends'),
    'last day of the month': t('last day of the month'),
  };
  const counted: Record<string, string> = {
    SECONDLY: plural(count, 'every second', 'every {count} seconds'),
    MINUTELY: plural(count, 'every minute', 'every {count} minutes'),
    HOURLY: plural(count, 'every hour', 'every {count} hours'),
    DAILY: plural(count, 'every day', 'every {count} days'),
    WEEKLY: plural(count, 'every week', 'every {count} weeks'),
    MONTHLY: plural(count, 'every month', 'every {count} months'),
    YEARLY: plural(count, 'every year', 'every {count} years'),
  };
  return named[formatRepeat(rule)] ?? counted[frequency] ?? rule;
}

/** A length of time, in the largest unit that divides it. */
function minutesInWords(minutes: number): string {
  const [weeks, days, hours] = [minutes / 10_080, minutes / 1440, minutes / 60];
  if (Number.isInteger(weeks)) return plural(weeks, '{count} week', '{count} weeks');
  if (Number.isInteger(days)) return plural(days, '{count} day', '{count} days');
  if (Number.isInteger(hours)) return plural(hours, '{count} hour', '{count} hours');
  return plural(minutes, '{count} minute', '{count} minutes');
}

export function leadInWords(minutes: number): string {
  return minutes > 0 ? t('{time} before', { time: minutesInWords(minutes) }) : '';
}
