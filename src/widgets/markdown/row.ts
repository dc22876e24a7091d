import type { Range } from '../../model/text/fold.js';
import { graphemeWidth } from '../../terminal/width.js';
import type { Figure, Look } from './passage.js';
import { characters, measure, type Segment } from './wrap.js';

/** Something drawn that is not text: it is neither selected nor searched. */
export interface Ornament {
  readonly x: number;
  readonly text: string;
  readonly look: Look;
}

/** A row of the screen. One without segments, such as a border, stands at `from` in the passage's text. */
export interface Row {
  readonly from: number;
  /** The offset in the body; within a wrapped line it is an estimate. */
  readonly source: number;
  readonly segments: readonly Segment[];
  readonly ornaments: readonly Ornament[];
  /** One row of a picture. */
  readonly slice?: { readonly figure: Figure; readonly index: number; readonly x: number } | undefined;
}

export function extentOf({ from, segments }: Row): Range {
  return { from, to: segments.at(-1)?.to ?? from };
}

/** The offset of the character in column `x`, or of the nearest end of the text beside it. */
export function offsetAt(text: string, row: Row, x: number): number {
  const segment = row.segments.findLast((candidate) => candidate.x <= x);
  if (!segment) return row.from;
  if (x >= segment.x + segment.width) return segment.to;
  let offset = segment.from;
  let column = segment.x;
  for (const character of segment.elastic ? [] : characters(text.slice(segment.from, segment.to))) {
    column += graphemeWidth(character);
    if (column > x) break;
    offset += character.length;
  }
  return offset;
}

export function columnOf(text: string, row: Row, offset: number): number {
  const segment = row.segments.findLast(({ from }) => from <= offset);
  return segment && offset > row.from ? segment.x + measure(text.slice(segment.from, Math.min(offset, segment.to))) : 0;
}

/** The index of the row that shows an offset, or else of the last one before it. */
export function rowShowing(rows: readonly Row[], offset: number): number {
  const exact = rows.findLastIndex(({ segments }) => segments.some(({ from, to }) => from <= offset && offset <= to));
  if (exact >= 0) return exact;
  return Math.max(
    0,
    rows.findLastIndex(({ from }) => from <= offset),
  );
}
