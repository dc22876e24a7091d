import type { Cell, Point } from './canvas.js';
import type { Capabilities } from './capabilities.js';
import { glyphFilter, type GlyphFilter } from './glyphs.js';
import type { Pens } from './pens.js';
import { changePen, marksSpaces } from './sgr.js';

type Line = readonly Cell[];

const UNKNOWN = -1;
/** No cell has this style, so a cell marked with it is sent again. */
const DAMAGED = -1;
/** Shorter runs of blanks cost less as spaces than as an erase and the move past it. */
const ERASE_FROM = 11;
const ERASE_TO_END_FROM = 4;
/** Shorter gaps between changes cost less written again than jumped over. */
const JUMP_FROM = 4;

/**
 * Turns the difference between two frames into few bytes, by remembering the terminal's cursor and pen.
 * It starts on a cleared screen with the plain pen, and needs automatic wrapping off.
 */
export class FrameWriter {
  private readonly glyph: GlyphFilter;
  private output = '';
  private x = UNKNOWN;
  private y = UNKNOWN;
  private style = 0;
  private cursorShown = false;

  constructor(
    private readonly pens: Pens,
    private readonly capabilities: Capabilities,
  ) {
    this.glyph = glyphFilter(capabilities.characterSet);
  }

  /** The bytes that make the terminal show `wanted`. `shown` is brought up to date. */
  write(wanted: readonly Line[], shown: readonly Line[], cursor: Point | null): string {
    this.output = '';
    wanted.forEach((line, y) => this.writeLine(line, shown[y] ?? [], y));
    // Without synchronised output, a visible cursor would be seen flying over a large change.
    if (this.cursorShown && (!cursor || this.output.length > 200)) {
      this.output = `\x1b[?25l${this.output}`;
      this.cursorShown = false;
    }
    if (cursor) {
      this.moveTo(cursor.x, cursor.y);
      if (!this.cursorShown) this.output += '\x1b[?25h';
      this.cursorShown = true;
    }
    return this.output;
  }

  private writeLine(wanted: Line, shown: Line, y: number): void {
    for (let x = 0; x < wanted.length; x++) {
      const cell = wanted[x];
      if (!cell || cell[1] === '' || same(cell, shown[x])) continue;
      this.approach(wanted, x, y);
      this.usePen(cell[0]);
      const end = this.eraseBlanks(wanted, shown, x) ?? this.writeGrapheme(cell[1], wanted, shown, x);
      for (let at = x; at < end; at++) copy(wanted[at], shown[at]);
      x = end - 1;
    }
  }

  /** Returns the column after the grapheme. */
  private writeGrapheme(grapheme: string, wanted: Line, shown: Line, x: number): number {
    const width = wanted[x + 1]?.[1] === '' ? 2 : 1;
    const end = x + width;
    const text = this.glyph(grapheme, width);
    // Terminals disagree on the width of emoji and clusters.
    const doubtful = text === grapheme && (text.length > 1 || (width === 2 && text < '\u2e80'));
    if (doubtful) {
      // One may come out narrower, leaving old text beside it, or wider, covering its neighbours.
      if (width === 2) this.output += '\x1b[2X';
      for (const covered of shown.slice(end, x + 2 * Array.from(text).length)) covered[0] = DAMAGED;
    }
    this.output += text;
    this.x = doubtful || end === wanted.length ? UNKNOWN : end;
    return end;
  }

  /** Erases the run of blanks that starts at `x`, if that is safe and shorter, and returns the column after it. */
  private eraseBlanks(wanted: Line, shown: Line, x: number): number | undefined {
    if (wanted[x]?.[1] !== ' ') return undefined;
    const pen = this.pens.pen(this.style);
    if (marksSpaces(pen) || (pen.bg !== '' && !this.capabilities.erasesInColor)) return undefined;
    let end = x;
    let changedEnd = x;
    while (same(wanted[end], wanted[x])) {
      if (!same(wanted[end], shown[end])) changedEnd = end + 1;
      end++;
    }
    const changed = changedEnd - x;
    if (end === wanted.length && changed >= ERASE_TO_END_FROM) this.output += '\x1b[K';
    else if (changed >= ERASE_FROM) this.output += `\x1b[${changed}X`;
    else return undefined;
    return end;
  }

  private usePen(style: number): void {
    if (style === this.style) return;
    this.output += changePen(this.pens.pen(this.style), this.pens.pen(style));
    this.style = style;
  }

  private approach(line: Line, x: number, y: number): void {
    if (y === this.y && this.x !== UNKNOWN && x > this.x && x - this.x < JUMP_FROM) {
      const gap = line.slice(this.x, x);
      if (gap.every(([style, text]) => style === this.style && text.length === 1 && text < '\x7f')) {
        for (const [, text] of gap) this.output += text;
        this.x = x;
      }
    }
    this.moveTo(x, y);
  }

  private moveTo(x: number, y: number): void {
    if (x === this.x && y === this.y) return;
    const absolute = `\x1b[${y + 1}${x === 0 ? '' : `;${x + 1}`}H`;
    const relative = this.y === UNKNOWN ? absolute : this.horizontalMove(x) + this.verticalMove(y);
    this.output += relative.length < absolute.length ? relative : absolute;
    this.x = x;
    this.y = y;
  }

  private horizontalMove(x: number): string {
    if (x === this.x) return '';
    if (x === 0) return '\r';
    const toColumn = `\x1b[${x + 1}G`;
    if (this.x === UNKNOWN) return toColumn;
    const step = x - this.x;
    const byStep = step < 0 && step > -4 ? '\b'.repeat(-step) : steps(step, 'C', 'D');
    return byStep.length < toColumn.length ? byStep : toColumn;
  }

  private verticalMove(y: number): string {
    return y === this.y ? '' : steps(y - this.y, 'B', 'A');
  }
}

function steps(count: number, forward: string, back: string): string {
  return `\x1b[${Math.abs(count) === 1 ? '' : Math.abs(count)}${count > 0 ? forward : back}`;
}

function same(a: Cell | undefined, b: Cell | undefined): boolean {
  return a !== undefined && b !== undefined && a[0] === b[0] && a[1] === b[1];
}

function copy(from: Cell | undefined, to: Cell | undefined): void {
  if (!from || !to) return;
  to[0] = from[0];
  to[1] = from[1];
}
