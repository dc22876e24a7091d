import { cellText } from './sanitize.js';
import type { Span, Style } from './style.js';
import { graphemes, graphemeWidth } from './width.js';

/** A style's id and a grapheme. The right half of a wide grapheme holds `''`. */
export type Cell = [style: number, text: string];

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rect extends Point {
  readonly width: number;
  readonly height: number;
}

export function contains(rect: Rect, { x, y }: Point): boolean {
  return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

/** The cells of one frame. */
export interface Grid {
  readonly lines: readonly (readonly Cell[])[];
  styleId(style: Style): number;
  /** Where the terminal's own cursor shows; hidden when null. */
  cursor: Point | null;
}

/** A rectangle of the screen with its own origin. Nothing drawn on it lands outside it, or acts on the terminal. */
export class Canvas {
  readonly width: number;
  readonly height: number;

  constructor(
    private readonly grid: Grid,
    /** In screen coordinates. */
    readonly bounds: Rect,
    private readonly base: Style = {},
  ) {
    this.width = bounds.width;
    this.height = bounds.height;
  }

  /** A part of this canvas. Everything drawn on it lies over `base`. */
  sub(x: number, y: number, width: number, height: number, base?: Style): Canvas {
    const left = Math.max(0, x);
    const top = Math.max(0, y);
    const bounds = {
      x: this.bounds.x + left,
      y: this.bounds.y + top,
      width: Math.max(0, Math.min(x + width, this.width) - left),
      height: Math.max(0, Math.min(y + height, this.height) - top),
    };
    return new Canvas(this.grid, bounds, base ? { ...this.base, ...base } : this.base);
  }

  row(y: number, base?: Style): Canvas {
    return this.sub(0, y, this.width, 1, base);
  }

  /** Covers the canvas with a character of one column. */
  fill(style?: Style, character = ' '): this {
    const id = this.idOf(style);
    for (let y = 0; y < this.height; y++) {
      const line = this.lineAt(y);
      if (!line || this.width === 0) continue;
      this.splitWide(line, 0, this.width);
      for (let x = 0; x < this.width; x++) setCell(line[this.bounds.x + x], id, character);
    }
    return this;
  }

  /** Draws one line of text, and returns the column after it. `x` may be negative, to scroll sideways. */
  text(x: number, y: number, text: string, style?: Style): number {
    const line = this.lineAt(y);
    const id = this.idOf(style);
    for (const grapheme of graphemes(text)) {
      if (x >= this.width) break;
      const end = x + graphemeWidth(grapheme);
      if (line && end > 0) {
        const from = Math.max(0, x);
        const to = Math.min(end, this.width);
        this.splitWide(line, from, to);
        setCell(line[this.bounds.x + from], id, to - from === end - x ? cellText(grapheme) : ' ');
        if (to - from === 2) setCell(line[this.bounds.x + from + 1], id, '');
      }
      x = end;
    }
    return x;
  }

  spans(x: number, y: number, spans: readonly Span[]): number {
    return spans.reduce((at, span) => this.text(at, y, span.text, span.style), x);
  }

  showCursor(x: number, y: number): void {
    const point = { x: this.bounds.x + x, y: this.bounds.y + y };
    if (contains(this.bounds, point)) this.grid.cursor = point;
  }

  hideCursor(): void {
    this.grid.cursor = null;
  }

  private idOf(style?: Style): number {
    return this.grid.styleId(style ? { ...this.base, ...style } : this.base);
  }

  private lineAt(y: number): readonly Cell[] | undefined {
    return y >= 0 && y < this.height ? this.grid.lines[this.bounds.y + y] : undefined;
  }

  /** Blanks the other half of any wide grapheme that writing columns `from` to `to` would cut. */
  private splitWide(line: readonly Cell[], from: number, to: number): void {
    const before = line[this.bounds.x + from - 1];
    const after = line[this.bounds.x + to];
    if (before && line[this.bounds.x + from]?.[1] === '') before[1] = ' ';
    if (after?.[1] === '') after[1] = ' ';
  }
}

function setCell(cell: Cell | undefined, style: number, text: string): void {
  if (!cell) return;
  cell[0] = style;
  cell[1] = text;
}
