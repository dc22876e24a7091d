import { readDate, type DateOrder } from './dates.js';
import { fold } from './fold.js';

export const TEXT_FIELDS = ['title', 'text', 'file', 'tag'] as const;
export const RANGE_FIELDS = ['date', 'created', 'changed', 'number'] as const;
export const KINDS = ['task', 'event', 'encrypted', 'conflict'] as const;

export type TextMode = 'contains' | 'starts' | 'equals' | 'hashtag';

/** Text is folded, with one space for any run of white space. */
export interface TextTest {
  readonly kind: 'text';
  readonly field: 'any' | 'title' | 'text' | 'file';
  readonly mode: TextMode;
  readonly text: string;
}

/** Both ends are included, and an empty one is open. */
export interface RangeTest {
  readonly kind: 'range';
  readonly field: (typeof RANGE_FIELDS)[number] | 'title';
  readonly from: string;
  readonly to: string;
}

export type Test =
  | TextTest
  | RangeTest
  | { readonly kind: 'tag'; readonly mode: TextMode; readonly anyOf: readonly string[] }
  | { readonly kind: 'under'; readonly reference: string }
  | { readonly kind: 'is'; readonly anyOf: readonly (typeof KINDS)[number][] };

export type Condition = Test & { readonly isNegated: boolean };

/** All must hold. */
export type Query = readonly Condition[];

const FIELDS = [...TEXT_FIELDS, ...RANGE_FIELDS, 'in', 'is'].join('|');
// A sign, a field with its mode, and a value. A quotation that is never closed runs to the end.
const PART = new RegExp(
  String.raw`(-(?=\S))?(?:(${FIELDS}):([=^~]?))?(?:["“«]((?:[^"”»]|"")*)["”»]?(?!,)|((?:"[^"]*"(?=,|\s|$)|\S)*))`,
  'giy',
);
const MODES: Readonly<Record<string, TextMode>> = { '=': 'equals', '^': 'starts', '~': 'contains' };

export function normalize(text: string): string {
  return fold(text).replace(/\s+/g, ' ');
}

/** A value as it must be typed to stay one piece of plain text. */
export function quote(value: string): string {
  return /^[\p{L}\p{N}]+$/u.test(value) ? value : `"${value.replaceAll('"', '""')}"`;
}

/** The first or last day of a year, a month or a day. Undefined when it is none of these. */
function dayOf(text: string, end: 'first' | 'last', order: DateOrder): string | undefined {
  const [, year, month] = /^(\d{4})(?:-(0[1-9]|1[0-2]))?$/.exec(text) ?? [];
  if (year === undefined) return text === '' ? '' : readDate(text, order)?.date;
  const lastOfMonth = new Date(Date.UTC(Number(year), Number(month ?? 12), 0)).getUTCDate();
  return end === 'first' ? `${year}-${month ?? '01'}-01` : `${year}-${month ?? '12'}-${lastOfMonth}`;
}

function rangeOf(field: RangeTest['field'], value: string, order: DateOrder): RangeTest | undefined {
  const [low = '', high = low, ...more] = value.split('..').map((end) => end.trim());
  const read = (text: string, end: 'first' | 'last') => {
    if (field === 'title') return normalize(text);
    if (field !== 'number') return dayOf(text, end, order);
    return /^(-?\d+([.,]\d+)?)?$/.test(text) ? text.replace(',', '.') : undefined;
  };
  const [from, to] = [read(low, 'first'), read(high, 'last')];
  return from === undefined || to === undefined || more.length > 0 ? undefined : { kind: 'range', field, from, to };
}

function testOf(name: string, sign: string, value: string, isQuoted: boolean, order: DateOrder): Test | undefined {
  const text = isQuoted ? normalize(value) : normalize(value).trim();
  const choices = (separator: RegExp) =>
    text
      .split(separator)
      .map((one) => one.trim().replace(/^"|"$/g, ''))
      .filter(Boolean);
  const rangeField = RANGE_FIELDS.find((field) => field === name);
  if (rangeField) return rangeOf(rangeField, value, order);
  if (name === 'in') return { kind: 'under', reference: value };
  if (name === 'tag') {
    return { kind: 'tag', mode: MODES[sign] ?? 'equals', anyOf: choices(/,/).map((tag) => tag.replace(/^#/, '')) };
  }
  if (name === 'is') {
    const anyOf = KINDS.filter((kind) => choices(/[,|]/).includes(kind));
    return anyOf.length > 0 ? { kind: 'is', anyOf } : undefined;
  }
  const between = name === 'title' && sign === '' ? /^\[(.*\.\..*)\]$/.exec(value)?.[1] : undefined;
  if (between !== undefined) return rangeOf('title', between, order);
  const field = name === 'title' || name === 'text' || name === 'file' ? name : 'any';
  const isHashtag =
    field === 'any' && !isQuoted && /^#[\p{L}\p{N}_][\p{L}\p{N}\p{M}_/-]*$/u.test(text) && /\p{L}/u.test(text);
  return text.trim() === ''
    ? undefined
    : { kind: 'text', field, mode: isHashtag ? 'hashtag' : (MODES[sign] ?? 'contains'), text };
}

/** Reads a query. Nothing is an error: what cannot be read as a condition is looked for as text. */
export function parseQuery(typed: string, order: DateOrder = 'dmy'): Condition[] {
  const conditions: Condition[] = [];
  for (let rest = typed.toWellFormed().trim(); rest !== '';) {
    PART.lastIndex = 0;
    const [whole = rest, minus, name = '', sign = '', quoted, bare = ''] = PART.exec(rest) ?? [];
    rest = rest.slice(Math.max(1, whole.length)).trimStart();
    const value = quoted?.replaceAll('""', '"') ?? bare;
    // A field with no value yet, as it is while being typed, narrows nothing.
    if (value === '') continue;
    const test =
      testOf(name.toLowerCase(), sign, value, quoted !== undefined, order) ??
      testOf('', '', name === '' ? value : `${name}:${sign}${value}`, true, order);
    if (test) conditions.push({ ...test, isNegated: minus !== undefined });
  }
  return conditions;
}

/** What to highlight in a note that was found. */
export function termsOf(query: Query): string[] {
  return query.flatMap((condition) => (condition.kind === 'text' && !condition.isNegated ? [condition.text] : []));
}

/** Tells whether a folded text passes. In a phrase, a space stands for any white space, line breaks too. */
export function matcherOf({ mode, text }: Pick<TextTest, 'mode' | 'text'>): (folded: string) => boolean {
  if (mode === 'contains' && !text.includes(' ')) return (folded) => folded.includes(text);
  const literal = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const inner = literal.replace(/^ | $/g, '\\s').replaceAll(' ', '\\s+');
  const pattern = {
    contains: inner,
    starts: `^\\s*${inner}`,
    equals: `^\\s*${inner}\\s*$`,
    hashtag: `(?<![\\p{L}\\p{N}\\p{M}#&/])${inner}(?!-?[\\p{L}\\p{N}\\p{M}_])`,
  }[mode];
  const expression = new RegExp(pattern, 'u');
  return (folded) => expression.test(folded);
}
