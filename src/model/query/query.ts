import { fold } from '../text/fold.js';
import { readDate, type DateOrder } from '../time/dates.js';

const TEXT_FIELDS = ['title', 'text', 'file', 'tag'] as const;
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

// Neither `--force` nor `->` is a negation, and `file://` starts an address.
const HEAD = new RegExp(
  String.raw`^(-(?=[^\s>-]))?(?:(?:(${TEXT_FIELDS.join('|')}):(?!//)([=^~]?))|(${RANGE_FIELDS.join('|')}|in|is):)?`,
  'i',
);
const CLOSING_QUOTES: Readonly<Record<string, string>> = { '"': '"', '“': '”"', '„': '“”"', '«': '»' };
const LIST_FIELDS = ['tag', 'is'];
const HASHTAG = /^#(?=.*\p{L})[\p{L}\p{N}_][\p{L}\p{N}\p{M}_/-]*$/u;
/** A regular expression cannot be of any length, and a pasted text can. */
const LONGEST_PATTERN = 1000;
const MODES: Readonly<Record<string, TextMode>> = { '=': 'equals', '^': 'starts', '~': 'contains' };

export function normalize(text: string): string {
  return fold(text).replace(/\s+/g, ' ');
}

/** A value as it must be typed to stay one piece of plain text. */
export function quote(value: string): string {
  return /^[\p{L}\p{N}]+$/u.test(value) ? value : `"${value.replaceAll('"', '""')}"`;
}

/** The first or last day of a year, a month or a day. Empty for an open end, and undefined for what is no date. */
function dayOf(text: string, end: 'first' | 'last', order: DateOrder): string | undefined {
  // A date that is still being typed counts as far as it is whole.
  if (/^(1|19\d?|2|20\d?)?$/.test(text)) return '';
  const [, year, month] = /^(\d{4})(?:-0?([1-9]|1[0-2]))?(?:-0?)?$/.exec(text) ?? [];
  if (year === undefined) return readDate(text, order)?.date;
  const lastOfMonth = new Date(Date.UTC(Number(year), Number(month ?? 12), 0)).getUTCDate();
  const padded = month?.padStart(2, '0');
  return end === 'first' ? `${year}-${padded ?? '01'}-01` : `${year}-${padded ?? '12'}-${lastOfMonth}`;
}

function numberOf(text: string): string | undefined {
  if (text === '' || text === '-') return '';
  return /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? text.replace(',', '.') : undefined;
}

function rangeOf(field: RangeTest['field'], value: string, order: DateOrder): RangeTest | undefined {
  const [low = '', high = low, ...more] = value.split('..').map((end) => end.trim());
  const read = (text: string, end: 'first' | 'last') => {
    if (field === 'title') return normalize(text);
    // One dot is the first of two.
    const whole = text.replace(/(?<=\d)\.$/, '');
    return field === 'number' ? numberOf(whole) : dayOf(whole, end, order);
  };
  const [from, to] = [read(low, 'first'), read(high, 'last')];
  return from === undefined || to === undefined || more.length > 0 ? undefined : { kind: 'range', field, from, to };
}

interface Value {
  readonly text: string;
  readonly isQuoted: boolean;
  /** What is typed after it. */
  readonly rest: string;
}

/** A quotation that is never closed runs to the end, and `""` within one stands for the mark itself. */
function readValue(typed: string, end: RegExp): Value {
  const closing = CLOSING_QUOTES[typed.charAt(0)];
  if (closing === undefined) {
    const [text = ''] = typed.split(end, 1);
    return { text, isQuoted: false, rest: typed.slice(text.length) };
  }
  let at = 1;
  for (; at < typed.length; at++) {
    if (typed.startsWith('""', at)) at++;
    else if (closing.includes(typed.charAt(at))) break;
  }
  return { text: typed.slice(1, at).replaceAll('""', '"'), isQuoted: true, rest: typed.slice(at + 1) };
}

/** What a piece of a query comes to: a test, `unfinished` if it has no value yet, or undefined if it makes no sense. */
type Reading = Test | 'unfinished' | undefined;

function listTest(name: string, sign: string, texts: readonly string[]): Reading {
  const choices = texts
    .flatMap((text) => normalize(text).split(name === 'is' ? /[,|]/ : ','))
    .map((choice) => choice.trim().replace(/^# ?/, ''))
    .filter(Boolean);
  if (choices.length === 0) return 'unfinished';
  if (name === 'tag') return { kind: 'tag', mode: MODES[sign] ?? 'equals', anyOf: choices };
  const anyOf = KINDS.filter((kind) => choices.some((choice) => `${kind}s`.startsWith(choice)));
  return anyOf.length > 0 ? { kind: 'is', anyOf } : undefined;
}

function valueTest(name: string, sign: string, value: Value, order: DateOrder): Reading {
  const text = value.isQuoted ? normalize(value.text) : normalize(value.text).trim();
  if (text.trim() === '') return 'unfinished';
  const rangeField = RANGE_FIELDS.find((field) => field === name);
  if (rangeField) return rangeOf(rangeField, value.text, order);
  if (name === 'in') return { kind: 'under', reference: value.text };
  const ends = name === 'title' && sign === '' ? /^\[(.*)\]$/.exec(value.text)?.[1] : undefined;
  const between = ends?.includes('..') ? rangeOf('title', ends, order) : undefined;
  if (between) return between;
  const field = name === 'title' || name === 'text' || name === 'file' ? name : 'any';
  const isHashtag = field === 'any' && !value.isQuoted && text.length <= LONGEST_PATTERN && HASHTAG.test(text);
  return { kind: 'text', field, mode: isHashtag ? 'hashtag' : (MODES[sign] ?? 'contains'), text };
}

/** Reads the condition that `typed` starts with. */
function readCondition(typed: string, order: DateOrder): { condition?: Condition; rest: string } {
  const [head = '', minus = '', textField, sign = '', otherField] = HEAD.exec(typed) ?? [];
  const name = (textField ?? otherField ?? '').toLowerCase();
  const isList = LIST_FIELDS.includes(name);
  let value = readValue(typed.slice(head.length), isList ? /[\s,]/ : /\s/);
  const texts = [value.text];
  while (isList && value.rest.startsWith(',')) {
    value = readValue(value.rest.slice(1), /[\s,]/);
    texts.push(value.text);
  }
  const test = (isList ? listTest(name, sign, texts) : valueTest(name, sign, value, order)) ?? {
    kind: 'text',
    field: 'any',
    mode: 'contains',
    text: normalize(head.slice(minus.length) + texts.join(',')),
  };
  const rest = value.rest.replace(/^,/, '').trimStart();
  return test === 'unfinished' ? { rest } : { condition: { ...test, isNegated: minus !== '' }, rest };
}

/**
 * Reads a query. Nothing is an error: what cannot be read as a condition is looked for as text, and what is only begun,
 * such as a field with no value or a last minus, narrows nothing.
 */
export function parseQuery(typed: string, order: DateOrder = 'dmy'): Condition[] {
  const conditions: Condition[] = [];
  let rest = typed.toWellFormed().trim();
  while (rest !== '' && (rest !== '-' || conditions.length === 0)) {
    const next = readCondition(rest, order);
    if (next.condition) conditions.push(next.condition);
    rest = next.rest;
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
  if (text.length > LONGEST_PATTERN) {
    return (folded) => {
      const line = folded.replace(/\s+/g, ' ');
      if (mode === 'equals') return line.trim() === text;
      return mode === 'starts' ? line.trimStart().startsWith(text) : line.includes(text);
    };
  }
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
