import type { Range } from '../../model/text/fold.js';
import { graphemes, graphemeWidth } from '../../terminal/width.js';
import type { Alignment } from './passage.js';

/** A range of a passage's text, placed on a row. */
export interface Segment extends Range {
  readonly x: number;
  readonly width: number;
  /** A tab or a stretched space: one character, drawn as `width` blanks. */
  readonly elastic?: boolean;
}

export interface WrapOptions {
  readonly x: number;
  readonly width: number;
  readonly alignment?: Alignment | undefined;
  /** How much further in every row but the first starts. */
  readonly hang?: number;
}

const TAB = 4;
// Chinese, Japanese and Korean text in which every unit is a grapheme is spared the slow segmenter.
const SIMPLE =
  /^[ -\u02ff\u2010-\u2027\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff60]*$/;
const NEVER_STARTS_ROW = '、。，．・：；！？）］｝〉》」』】〕ー々ゃゅょっャュョッ…’”,.:;!?)]}';
const NEVER_ENDS_ROW = '（［｛〈《「『【〔‘“([{\u00a0';
const HANGUL = /^[\uac00-\ud7a3]/;

export function characters(text: string): string[] {
  return SIMPLE.test(text) ? text.split('') : graphemes(text);
}

function isBlank(character: string | undefined): boolean {
  return character === ' ' || character === '\t';
}

function widthAt(character: string, column: number): number {
  return character === '\t' ? TAB - (column % TAB) : graphemeWidth(character);
}

/** Columns that one line of text takes. */
export function measure(text: string): number {
  return characters(text).reduce((column, character) => column + widthAt(character, column), 0);
}

function mayBreakBefore(parts: readonly string[], index: number): boolean {
  const before = parts[index - 1] ?? ' ';
  const after = parts[index] ?? ' ';
  if (isBlank(before) || isBlank(after)) return true;
  if (NEVER_STARTS_ROW.includes(after) || NEVER_ENDS_ROW.includes(before)) return false;
  if ('-–—'.includes(before)) return /\p{L}/u.test(parts[index - 2] ?? '') && /\p{L}/u.test(after);
  return [before, after].some((part) => graphemeWidth(part) === 2 && !HANGUL.test(part));
}

/** Where the row that starts at `start` ends. A word too long for any row is broken, after a slash if it has one. */
function rowEnd(parts: readonly string[], start: number, width: number): number {
  let end = start;
  for (let column = 0; end < parts.length; end++) {
    column += widthAt(parts[end] ?? '', column);
    if (column > width) break;
  }
  if (end === parts.length) return end;
  let firstLetter = start;
  while (firstLetter < end && isBlank(parts[firstLetter])) firstLetter++;
  for (let at = end; at > firstLetter; at--) if (mayBreakBefore(parts, at)) return at;
  for (let at = end; at > (start + end) / 2; at--) if (parts[at - 1] === '/') return at;
  return Math.max(end, start + 1);
}

/** One row's segments from column 0, with `slack` more columns shared among its spaces. */
function segmentsOf(parts: readonly string[], from: number, slack: number): Segment[] {
  const segments: Segment[] = [];
  let spaces = slack > 0 ? parts.filter((part) => part === ' ').length : 0;
  let start = { from, x: 0 };
  let to = from;
  let x = 0;
  for (const part of parts) {
    let width = widthAt(part, x);
    if (part === '\t' || (part === ' ' && spaces > 0)) {
      const extra = part === ' ' ? Math.ceil(slack / spaces--) : 0;
      slack -= extra;
      width += extra;
      segments.push({ from: start.from, to, x: start.x, width: x - start.x });
      segments.push({ from: to, to: to + 1, x, width, elastic: true });
      start = { from: to + 1, x: x + width };
    }
    to += part.length;
    x += width;
  }
  segments.push({ from: start.from, to, x: start.x, width: x - start.x });
  return segments;
}

function widthOf(segments: readonly Segment[]): number {
  const last = segments.at(-1);
  return last ? last.x + last.width : 0;
}

/** Breaks one line of `text` into rows. There is at least one, and each has at least one segment. */
export function wrap(text: string, { from, to }: Range, options: WrapOptions): Segment[][] {
  const parts = characters(text.slice(from, to));
  const rows: Segment[][] = [];
  let offset = from;
  let start = 0;
  do {
    const hang = start > 0 ? (options.hang ?? 0) : 0;
    const width = options.width - hang;
    let end = rowEnd(parts, start, width);
    let next = end;
    while (isBlank(parts[next])) next++;
    while (end > start && isBlank(parts[end - 1])) end--;

    const shown = parts.slice(start, end);
    let segments = segmentsOf(shown, offset, 0);
    const slack = Math.max(0, width - widthOf(segments));
    const { alignment } = options;
    if (alignment === 'justify' && next < parts.length) segments = segmentsOf(shown, offset, slack);
    const left = options.x + hang + (alignment === 'right' ? slack : alignment === 'center' ? slack >> 1 : 0);
    rows.push(left === 0 ? segments : segments.map((segment) => ({ ...segment, x: segment.x + left })));
    for (; start < next; start++) offset += parts[start]?.length ?? 0;
  } while (start < parts.length);
  return rows;
}
