import { BlessedProgram, BlessedScreen } from './blessed.js';
import { Canvas, type Grid } from './canvas.js';
import type { Capabilities } from './capabilities.js';
import { FrameWriter } from './frame-writer.js';
import { Pens } from './pens.js';

/** Pictures bring a style for each cell. Past this many, the numbering starts again. */
const MOST_STYLES = 100_000;

/** The full screen. Its methods return the bytes to send. */
export class Screen {
  private readonly program = new BlessedProgram();
  private readonly frames = new BlessedScreen({ program: this.program });
  private pens: Pens;
  /** Absent while what the terminal shows is not known. */
  private writer: FrameWriter | undefined;

  constructor(private readonly capabilities: Capabilities) {
    this.pens = new Pens(capabilities.colorDepth);
  }

  get width(): number {
    return this.program.cols;
  }

  get height(): number {
    return this.program.rows;
  }

  enter(): string {
    this.frames.enter();
    this.forget();
    return this.program.takeOutput();
  }

  leave(): string {
    this.frames.leave();
    return this.program.takeOutput();
  }

  resize(width: number, height: number): void {
    this.program.cols = width;
    this.program.rows = height;
    this.forget();
  }

  forget(): void {
    this.writer = undefined;
  }

  draw(paint: (canvas: Canvas) => void): string {
    const kept = this.pens.size > MOST_STYLES ? undefined : this.writer;
    const start = kept ? '' : this.clear();
    const { pens } = this;
    const { lines, olines } = this.frames;
    const grid: Grid = { lines, cursor: null, styleId: (style) => pens.idOf(style) };
    // If painting throws, nothing is sent, and the next frame has to start afresh.
    this.forget();
    paint(new Canvas(grid, { x: 0, y: 0, width: this.width, height: this.height }));
    this.writer = kept ?? new FrameWriter(pens, this.capabilities);
    const output = start + this.writer.write(lines, olines, grid.cursor);
    return output && `\x1b[?2026h${output}\x1b[?2026l`;
  }

  private clear(): string {
    this.pens = new Pens(this.capabilities.colorDepth);
    this.frames.alloc();
    return `\x1b[?25l${this.program.takeOutput()}`;
  }
}
