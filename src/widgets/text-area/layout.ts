import type { ChangeDesc, Text } from '@codemirror/state';
import type { Range } from '../../model/text/fold.js';
import { graphemeWidth } from '../../terminal/width.js';
import { lineEnd, snap, splitGraphemes } from './boundaries.js';

/** The part of a line that one screen row shows, without the line end. */
export interface Row extends Range {
  readonly endsLine: boolean;
}

/** A place for the cursor. Where a line wraps, one offset is both the end of a row and the start of the next. */
export interface Place {
  readonly offset: number;
  readonly atRowEnd?: boolean;
}

const TAB_STOP = 4;
const LONGEST_STRETCH = 16_384;
const SEAM_REACH = 256;
const MOST_CACHED_STRETCHES = 512;
const NEVER_STARTS_ROW = new Set('、。，．：；！？）」』】〉》ー,.:;!?)');

export function columnsOf(grapheme: string, column: number): number {
  return grapheme === '\t' ? TAB_STOP - (column % TAB_STOP) : graphemeWidth(grapheme);
}

function isBlank(grapheme: string): boolean {
  return grapheme === ' ' || grapheme === '\t';
}

/** Where each row of `text` starts. The last column is kept for the cursor, and for the blank at which a row breaks. */
function rowStarts(text: string, width: number): number[] {
  const starts = [0];
  let offset = 0;
  let column = 0;
  let breakOffset = 0;
  let breakColumn = 0;
  let mayBreak = false;
  for (const grapheme of splitGraphemes(text)) {
    const columns = columnsOf(grapheme, column);
    const blank = isBlank(grapheme);
    const wide = !blank && columns === 2;
    if ((mayBreak || wide) && !NEVER_STARTS_ROW.has(grapheme)) {
      breakOffset = offset;
      breakColumn = column;
    }
    while (!blank && column > 0 && column + columns >= width) {
      starts.push(breakColumn > 0 ? breakOffset : offset);
      column = breakColumn > 0 ? column - breakColumn : 0;
      breakColumn = 0;
    }
    offset += grapheme.length;
    column += columns;
    mayBreak = blank || wide;
    if (blank && column >= width) {
      starts.push(offset);
      column = breakColumn = 0;
    }
  }
  return starts;
}

/**
 * Soft wrap, worked out only where it is asked for. A very long line is cut at seams into stretches that wrap on their
 * own. Seams move with the text, so rows stay as they are while the user scrolls and types.
 */
export class Layout {
  private seams: number[] = [];
  private readonly rowsByStretch = new Map<number, readonly Row[]>();

  constructor(
    public doc: Text,
    private width: number,
  ) {}

  setWidth(width: number): void {
    if (width !== this.width) this.rowsByStretch.clear();
    this.width = width;
  }

  update(doc: Text, changes: ChangeDesc): void {
    this.doc = doc;
    this.rowsByStretch.clear();
    this.seams = this.seams.map((seam) => {
      const moved = changes.mapPos(seam, -1);
      return changes.touchesRange(seam - SEAM_REACH, seam + SEAM_REACH) ? snap(doc, moved, -1) : moved;
    });
  }

  rowAt({ offset, atRowEnd }: Place): Row {
    const inside = atRowEnd ? offset - 1 : offset;
    const stretch = this.stretchAt(inside);
    return this.rowsOf(stretch).findLast((row) => row.from <= inside) ?? stretch;
  }

  rowAfter(row: Row): Row | null {
    const offset = row.endsLine ? this.doc.lineAt(row.to).to + 1 : row.to;
    return offset > this.doc.length ? null : this.rowAt({ offset });
  }

  /** The row `count` below this one, or above it when negative; the first or last row if there are not so many. */
  step(row: Row, count: number): Row {
    for (; count < 0 && row.from > 0; count++) row = this.rowAt({ offset: row.from - 1 });
    for (; count > 0; count--) row = this.rowAfter(row) ?? row;
    return row;
  }

  columnAt(row: Row, offset: number): number {
    const before = splitGraphemes(this.doc.sliceString(row.from, offset));
    return before.reduce((column, grapheme) => column + columnsOf(grapheme, column), 0);
  }

  /** The place before the grapheme that covers `column`, or the row's last place. */
  placeAt(row: Row, column: number): Place {
    let offset = row.from;
    let reached = 0;
    for (const grapheme of splitGraphemes(this.doc.sliceString(row.from, row.to))) {
      reached += columnsOf(grapheme, reached);
      const breaksRow = !row.endsLine && offset + 1 === row.to && isBlank(grapheme);
      if (reached > column || breaksRow) return { offset };
      offset += grapheme.length;
    }
    return { offset, atRowEnd: !row.endsLine };
  }

  private stretchAt(offset: number): Row {
    const end = lineEnd(this.doc, offset);
    let from = this.doc.lineAt(offset).from;
    let to = end;
    const narrow = (seam: number): void => {
      if (seam <= from || seam >= to) return;
      if (seam <= offset) from = seam;
      else to = seam;
    };
    this.seams.forEach(narrow);
    while (to - from > LONGEST_STRETCH) narrow(this.addSeamNear((from + to) >>> 1));
    return { from, to, endsLine: to === end };
  }

  private addSeamNear(offset: number): number {
    const seam = snap(this.doc, offset + this.doc.sliceString(offset, offset + SEAM_REACH).indexOf(' ') + 1, -1);
    this.seams.push(seam);
    return seam;
  }

  private rowsOf({ from, to, endsLine }: Row): readonly Row[] {
    let rows = this.rowsByStretch.get(from);
    if (!rows) {
      const starts = rowStarts(this.doc.sliceString(from, to), this.width);
      rows = starts.map((start, index) => ({
        from: from + start,
        to: from + (starts[index + 1] ?? to - from),
        endsLine: endsLine && index === starts.length - 1,
      }));
      if (this.rowsByStretch.size >= MOST_CACHED_STRETCHES) this.rowsByStretch.clear();
      this.rowsByStretch.set(from, rows);
    }
    return rows;
  }
}
