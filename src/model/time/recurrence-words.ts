import { NotexError } from '../errors.js';
import { cleanRule } from './recurrence-rule.js';

const WORKING_DAYS = 'FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR';

/** Each rule with the name that it is shown by, and the other ways to say it. */
const NAMED: readonly (readonly [rule: string, name: string, others: RegExp])[] = [
  ['FREQ=HOURLY', 'hourly', /^ежечасно$/],
  ['FREQ=DAILY', 'daily', /^(?:everyday|ежедневно)$/],
  ['FREQ=WEEKLY', 'weekly', /^еженедельно$/],
  ['FREQ=MONTHLY', 'monthly', /^ежемесячно$/],
  ['FREQ=YEARLY', 'yearly', /^(?:annually|ежегодно)$/],
  ['FREQ=MONTHLY;INTERVAL=3', 'quarterly', /^ежеквартально$/],
  [WORKING_DAYS, 'weekdays', /^(?:(?:on|every) w(?:eek|ork)days?|workdays|(?:в )?будни|по будням|по рабочим дням)$/],
  ['FREQ=WEEKLY;BYDAY=SA,SU', 'weekends', /^(?:(?:on|every) weekends?|(?:в )?выходные|по выходным)$/],
  ['FREQ=MONTHLY;BYMONTHDAY=-1', 'last day of the month', /^(?:last day|(?:в )?последний день(?: месяца)?)$/],
];

const UNITS = [
  { frequency: 'SECONDLY', name: 'second', minutes: 0, words: /^(?:s|secs?|seconds?|сек(?:унд[ауы]?)?)$/ },
  { frequency: 'MINUTELY', name: 'minute', minutes: 1, words: /^(?:m|mins?|minutes?|м|мин(?:ут[ауы]?)?)$/ },
  { frequency: 'HOURLY', name: 'hour', minutes: 60, words: /^(?:h|hrs?|hours?|ч|час(?:а|ов)?)$/ },
  { frequency: 'DAILY', name: 'day', minutes: 1440, words: /^(?:d|days?|д|дн|день|дня|дней|сутки|суток)$/ },
  { frequency: 'WEEKLY', name: 'week', minutes: 10_080, words: /^(?:w|weeks?|нед(?:ел[ьюия])?)$/ },
  { frequency: 'MONTHLY', name: 'month', minutes: 0, words: /^(?:months?|мес(?:яц(?:а|ев)?)?)$/ },
  { frequency: 'YEARLY', name: 'year', minutes: 0, words: /^(?:years?|года?|лет)$/ },
];

const DAYS = Object.entries({
  MO: /^(?:mon(?:days?)?|пн|понедельник(?:ам)?)$/,
  TU: /^(?:tue(?:sdays?)?|вт|вторник(?:ам)?)$/,
  WE: /^(?:wed(?:nesdays?)?|ср|сред(?:а|у|ам))$/,
  TH: /^(?:thu(?:rsdays?)?|чт|четверг(?:ам)?)$/,
  FR: /^(?:fri(?:days?)?|пт|пятниц(?:а|у|ам))$/,
  SA: /^(?:sat(?:urdays?)?|сб|суббот(?:а|у|ам))$/,
  SU: /^(?:sun(?:days?)?|вс|воскресень(?:е|ям))$/,
});

const EVERY = /^(?:every|each|on|кажд(?:ый|ую|ое|ые)|раз в|по) /;
const LONGEST_LEAD = 366 * 1440;

const plainly = (text: string) => text.trim().toLowerCase().replace(/\s+/g, ' ');
const unitOf = (word: string) => UNITS.find(({ words }) => words.test(word));

function ruleInWords(text: string): string | undefined {
  const named = NAMED.find(([, name, others]) => text === name || others.test(text));
  if (named) return named[0];
  const rest = text.replace(EVERY, '').replace(/^other /, '2 ');
  const [, count = '1', word = ''] = /^(\d+)? ?(\D+)$/.exec(rest) ?? [];
  const unit = unitOf(word);
  if (unit) return `FREQ=${unit.frequency}${Number(count) === 1 ? '' : `;INTERVAL=${Number(count)}`}`;
  const days = rest.split(/ and | и |[, ]+/).map((day) => DAYS.find(([, words]) => words.test(day))?.[0]);
  return days.includes(undefined) ? undefined : `FREQ=WEEKLY;BYDAY=${[...new Set(days)].join()}`;
}

/** An RRULE from itself or from plain words, English or Russian; null for no repeat. */
export function readRepeat(typed: string): string | null {
  const text = plainly(typed);
  if (/^(?:|no|none|never|once|нет|никогда)$/.test(text)) return null;
  const rule = text.includes('=') ? cleanRule(text) : ruleInWords(text);
  if (rule !== undefined) return rule;
  throw new NotexError('invalid', '"{typed}" is not a repeat. Try daily, weekdays, every 2 weeks, or an RRULE.', {
    typed,
  });
}

/** Words that `readRepeat` takes back, or else the rule itself. */
export function formatRepeat(rule: string): string {
  const [, frequency, count] = /^FREQ=(\w+)(?:;INTERVAL=(\d+))?$/.exec(rule) ?? [];
  const unit = UNITS.find((each) => each.frequency === frequency)?.name;
  const counted = unit && (count ? `every ${count} ${unit}s` : `every ${unit}`);
  return NAMED.find(([known]) => known === rule)?.[1] ?? counted ?? rule;
}

/** Minutes, from `15`, `2 hours`, `1h 30m` or `за 2 дня`. */
export function readLead(typed: string): number {
  const text = plainly(typed).replace(/^за | before$/g, '');
  const amounts = Array.from(text.matchAll(/(\d+(?:[.,]\d+)?)? ?(\p{L}+)|\S+/gu), ([whole, count = '1', word]) => {
    if (word === undefined) return /^\d+$/.test(whole) ? Number(whole) : NaN;
    return Number(count.replace(',', '.')) * (unitOf(word)?.minutes || NaN);
  });
  const minutes = Math.round(amounts.reduce((sum, amount) => sum + amount, 0));
  if (minutes <= LONGEST_LEAD) return minutes;
  throw new NotexError('invalid', '"{typed}" is not a time of up to a year. Try 15 min, 2 hours or 1 day.', { typed });
}

/** Words that `readLead` takes back. */
export function formatLead(minutes: number): string {
  const unit = UNITS.findLast((each) => minutes % each.minutes === 0);
  if (!unit || !(minutes > 0)) return '';
  return `${minutes / unit.minutes} ${unit.name}${minutes === unit.minutes ? '' : 's'}`;
}
