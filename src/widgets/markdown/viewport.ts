import type { Size } from './passage.js';
import { HEADER, type Position, type Rendering } from './rendering.js';
import { extentOf, offsetAt, type Row, rowShowing } from './row.js';

/** A row of the note at the present width. */
export interface RowAddress {
  readonly chunk: number;
  readonly index: number;
}

/** A row as it can be found again at another width, or after a change to the note. */
export interface Anchor {
  readonly chunk: number;
  readonly source: number;
}

/** Up to this length, a body is laid out in full to count its rows. */
const COUNTED_LENGTH = 6144;
const NO_ROW: Row = { from: 0, source: 0, segments: [], ornaments: [] };

function order(a: RowAddress, b: RowAddress): number {
  return a.chunk - b.chunk || a.index - b.index;
}

/** The window on a rendering. It moves row by row from where it is, and never needs the rows outside it. */
export class Viewport {
  /** Where the reader last scrolled to. Resizing leaves it alone, so the place does not drift. */
  private wanted: Anchor;
  private knownTop: RowAddress | null = null;

  constructor(
    readonly rendering: Rendering,
    private dimensions: Size,
  ) {
    this.wanted = { chunk: rendering.first, source: 0 };
  }

  get size(): Size {
    return this.dimensions;
  }

  set size({ width, height }: Size) {
    if (width === this.dimensions.width && height === this.dimensions.height) return;
    this.dimensions = { width, height };
    this.knownTop = null;
  }

  /** The rows that a page key moves by: one stays in the window, to read on from. */
  get page(): number {
    return Math.max(1, this.size.height - 1);
  }

  get anchor(): Anchor {
    return this.wanted;
  }

  set anchor(anchor: Anchor) {
    this.wanted = anchor;
    this.knownTop = null;
  }

  get top(): RowAddress {
    if (!this.knownTop) {
      const { chunk, source } = this.wanted;
      const rows = this.rowsOf(chunk);
      const exact = rows.findIndex((row) => row.source === source);
      const index = exact >= 0 ? exact : rows.findLastIndex((row) => row.source < source);
      this.knownTop = this.withoutOverhang({ chunk, index: Math.max(0, index) });
    }
    return this.knownTop;
  }

  get bottom(): RowAddress {
    return this.step(this.top, this.size.height - 1);
  }

  /** `1-20/57` for a short note, and else how much of it lies above the bottom of the window. */
  get progress(): string {
    const { rendering, top, bottom } = this;
    const { length } = rendering.content.body;
    if (length > COUNTED_LENGTH) {
      const read = bottom.chunk === HEADER ? 0 : this.row(bottom).source;
      return order(this.step(bottom, 1), bottom) === 0 ? '100%' : `${Math.floor((read * 100) / length)}%`;
    }
    let above = top.index;
    let total = 0;
    for (const chunk of rendering.walk(rendering.first, 1)) {
      total += this.rowsOf(chunk).length;
      if (chunk < top.chunk) above = total + top.index;
    }
    return `${above + 1}-${Math.min(total, above + this.size.height)}/${total}`;
  }

  row({ chunk, index }: RowAddress): Row {
    return this.rowsOf(chunk)[index] ?? NO_ROW;
  }

  /** The row `count` rows further down, or up; it stops at the first and the last. */
  step(from: RowAddress, count: number): RowAddress {
    let { chunk } = from;
    let index = from.index + count;
    while (index < 0) {
      const previous = this.rendering.beside(chunk, -1);
      if (previous === null) return { chunk, index: 0 };
      chunk = previous;
      index += this.rowsOf(chunk).length;
    }
    for (let { length } = this.rowsOf(chunk); index >= length; length = this.rowsOf(chunk).length) {
      const next = this.rendering.beside(chunk, 1);
      if (next === null) return { chunk, index: length - 1 };
      chunk = next;
      index -= length;
    }
    return { chunk, index };
  }

  visibleRows(): RowAddress[] {
    const addresses = [this.top];
    for (let last = this.top; addresses.length < this.size.height;) {
      const next = this.step(last, 1);
      if (order(next, last) === 0) break;
      addresses.push((last = next));
    }
    return addresses;
  }

  addressOf({ chunk, offset }: Position): RowAddress {
    return { chunk, index: rowShowing(this.rowsOf(chunk), offset) };
  }

  positionIn(address: RowAddress, x: number): Position {
    const { chunk } = address;
    return { chunk, offset: offsetAt(this.rendering.passage(chunk).text, this.row(address), x) };
  }

  /** The text at a cell of the window. Below the last row lies the end of the note. */
  positionAt(x: number, y: number): Position {
    const address = this.visibleRows()[Math.max(0, Math.min(y, this.size.height - 1))];
    return address ? this.positionIn(address, x) : this.rendering.end;
  }

  /** The start or the end of a row. */
  edgeOf(address: RowAddress, direction: 1 | -1): Position {
    const { from, to } = extentOf(this.row(address));
    return { chunk: address.chunk, offset: direction === 1 ? to : from };
  }

  shows(position: Position): boolean {
    const { top, bottom } = this;
    if (position.chunk < top.chunk || position.chunk > bottom.chunk) return false;
    const address = this.addressOf(position);
    return order(address, top) >= 0 && order(address, bottom) <= 0;
  }

  scroll(count: number): void {
    this.moveTo(this.step(this.top, count));
  }

  scrollToEdge(direction: 1 | -1): void {
    const chunk = direction === 1 ? this.rendering.last : this.rendering.first;
    this.moveTo({ chunk, index: direction === 1 ? this.rowsOf(chunk).length - 1 : 0 });
  }

  /** Brings a position into the window: by the shortest way, or with the rows that lead up to it. */
  reveal(position: Position, how: 'nearest' | 'in context'): void {
    if (this.shows(position)) return;
    const address = this.addressOf(position);
    const { height } = this.size;
    const nearest = order(address, this.top) < 0 ? 0 : height - 1;
    this.moveTo(this.step(address, how === 'nearest' ? -nearest : -Math.floor(height / 3)));
  }

  private moveTo(address: RowAddress): void {
    this.knownTop = this.withoutOverhang(address);
    this.wanted = { chunk: this.knownTop.chunk, source: this.row(this.knownTop).source };
  }

  /** The top row that leaves no empty rows below the end of the note. */
  private withoutOverhang(top: RowAddress): RowAddress {
    const below = this.size.height - 1;
    return this.step(this.step(top, below), -below);
  }

  private rowsOf(chunk: number): readonly Row[] {
    return this.rendering.rows(chunk, this.size);
  }
}
