import Big from 'big.js';
import { groupDigits } from '../errors.js';

export const FUNCTIONS = ['sum', 'average', 'minimum', 'maximum', 'count'] as const;
export type TotalFunction = (typeof FUNCTIONS)[number];

/** In place of a total that depends on itself. */
export const LOOP = 'loop';

const MOST_DIGITS = 40;
const AVERAGE_PLACES = 6;
// Thousands may be set apart by spaces or apostrophes, or by whichever of point and comma is not the decimal sign.
const SPELLINGS = [
  /^(\d+)(?:[.,](\d+))?$/,
  /^(\d{1,3}(?:[\s']\d{3})+)(?:[.,](\d+))?$/,
  /^(\d{1,3}(?:,\d{3})+)(?:\.(\d+))?$/,
  /^(\d{1,3}(?:\.\d{3})+)(?:,(\d+))?$/,
];

/** A decimal in its plainest spelling, or null if the text is not just a number. A lone comma is the decimal sign. */
export function readNumber(typed: string): string | null {
  const [, sign = '', unsigned = ''] = /^([-+−]?)(.*)$/s.exec(typed.trim()) ?? [];
  if (unsigned.length > MOST_DIGITS) return null;
  const [, whole, fraction = '0'] = SPELLINGS.map((spelling) => spelling.exec(unsigned)).find(Boolean) ?? [];
  if (whole === undefined) return null;
  const value = new Big(`${whole.replace(/\D/g, '')}.${fraction}`);
  return (sign === '' || sign === '+' || value.eq(0) ? value : value.neg()).toFixed();
}

/** `values` has one entry for each child, null for a child without a number. Those count only for `count`. */
export function totalOf(kind: TotalFunction, values: readonly (string | null)[]): string | null {
  if (kind === 'count') return String(values.length);
  if (values.includes(LOOP)) return LOOP;
  // A stored number that cannot be read counts as none, since no stored data may stop a save.
  const numbers = values.flatMap((value) => (value !== null && /^-?\d+(\.\d+)?$/.test(value) ? [new Big(value)] : []));
  const sum = () => numbers.reduce((total, number) => total.plus(number), new Big(0));
  if (kind === 'sum') return sum().toFixed();
  if (numbers.length === 0) return null;
  if (kind === 'average') return sum().div(numbers.length).round(AVERAGE_PLACES).toFixed();
  return numbers.reduce((best, number) => (number.gt(best) === (kind === 'maximum') ? number : best)).toFixed();
}

const SIGNS: Record<TotalFunction, string> = { sum: 'Σ', average: 'avg', minimum: 'min', maximum: 'max', count: '#' };

/** `Σ 1,250.5`, or a plain number. Empty for a note with neither. */
export function formatValue(note: {
  readonly number: string | null;
  readonly function: TotalFunction | null;
  readonly total: string | null;
}): string {
  if (note.function === null) return groupDigits(note.number ?? '');
  return `${SIGNS[note.function]} ${note.total === LOOP ? '↻' : groupDigits(note.total ?? '-')}`;
}
