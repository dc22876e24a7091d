import { readZone } from '../../model/time/event-time.js';
import { checkRepeat, type EventPlan } from '../../model/time/event.js';
import { readLead, readRepeat } from '../../model/time/recurrence-words.js';
import { readTypedDate, type TypedDate } from '../../model/time/typed-date.js';
import { warnOfAmbiguity, type InputRules } from './note.js';

function parseWhen(typed: string, rules: InputRules, zone?: string): TypedDate {
  const found = readTypedDate(typed, { now: Date.now(), dateOrder: rules.dateOrder, zone: zone && readZone(zone) });
  if (found.ambiguous) warnOfAmbiguity(typed, found.start.slice(0, 10), rules);
  return found;
}

/** A day, written or in words such as "friday", as `YYYY-MM-DD`. */
export function parseDay(typed: string | undefined, rules: InputRules): string | undefined {
  return typed === undefined ? undefined : parseWhen(typed, rules).start.slice(0, 10);
}

export function parseEvent(
  when: string,
  typed: Partial<Record<'repeat' | 'zone' | 'before', string>>,
  rules: InputRules,
): EventPlan {
  const { start, zone } = parseWhen(when, rules, typed.zone);
  const repeat = readRepeat(typed.repeat ?? '');
  if (repeat !== null) checkRepeat({ start, zone }, repeat);
  return { start, zone, repeat, lead: readLead(typed.before ?? '') };
}
