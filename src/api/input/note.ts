import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { FUNCTIONS, readNumber, type TotalFunction } from '../../model/note/numbers.js';
import { readDate, type DateOrder } from '../../model/time/dates.js';
import type { NoteEdit } from '../../store/edits/notes.js';

/** How typed values are read, and where a doubt about one goes. */
export interface InputRules {
  readonly dateOrder: DateOrder;
  warn(line: string): void;
}

export function warnOfAmbiguity(typed: string, date: string, rules: InputRules): void {
  rules.warn(t('"{typed}" was read as {date}. The setting "dateOrder" decides this.', { typed, date }));
}

/** A written date as `YYYY-MM-DD`. */
export function parseDate(typed: string, rules: InputRules): string {
  const found = readDate(typed, rules.dateOrder);
  if (!found) throw new NotexError('invalid', '"{typed}" is not a date. Write one such as 2026-03-24.', { typed });
  if (found.ambiguous) warnOfAmbiguity(typed, found.date, rules);
  return found.date;
}

function parseNumber(text: string): string {
  const number = readNumber(text);
  if (number === null) throw new NotexError('invalid', '"{text}" is not a number.', { text });
  return number;
}

function parseFunction(typed: string): TotalFunction {
  const found = FUNCTIONS.find((known) => known === typed.toLowerCase());
  if (found) return found;
  throw new NotexError('invalid', 'A function of the children is one of: {names}.', { names: FUNCTIONS.join(', ') });
}

/** Undefined leaves a field as it is, and an empty text clears it. */
function clearable<Value>(typed: string | undefined, parse: (typed: string) => Value): Value | null | undefined {
  return typed === undefined ? undefined : typed === '' ? null : parse(typed);
}

export function parseNoteFields(
  typed: Partial<Record<'date' | 'number' | 'function', string>>,
  rules: InputRules,
): NoteEdit {
  return {
    date: typed.date === undefined ? undefined : parseDate(typed.date, rules),
    number: clearable(typed.number, parseNumber),
    function: clearable(typed.function, parseFunction),
  };
}
