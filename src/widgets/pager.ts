import type { Canvas } from '../terminal/canvas.js';
import type { InputEvent } from '../terminal/events.js';
import type { Span } from '../terminal/style.js';
import { drawWindow, windowRoom } from './frame.js';
import { isClick, wheelRows, type Overlays } from './overlay.js';
import { wrapWords } from './paragraph.js';

export type Line = readonly Span[];

/** Lines that scroll. `layOut` is called again whenever the width changes. */
export class ScrolledLines {
  private lines: readonly Line[] = [];
  private width = 0;
  private height = 1;
  private top = 0;

  constructor(private readonly layOut: (width: number) => readonly Line[]) {}

  /** Empty when all of it is in view. */
  get position(): string {
    const { top, height, lines } = this;
    return lines.length > height ? `${top + 1}-${top + height}/${lines.length}` : '';
  }

  /** Takes the room that there is, and returns how many lines of it are needed. */
  fit(width: number, height: number): number {
    if (width !== this.width) this.lines = this.layOut((this.width = width));
    this.height = height;
    this.scroll(0);
    return Math.min(height, this.lines.length);
  }

  draw(canvas: Canvas): void {
    this.fit(canvas.width, canvas.height);
    this.lines.slice(this.top, this.top + canvas.height).forEach((line, y) => canvas.spans(0, y, line));
  }

  /** False when the event is no way to scroll. */
  input(event: InputEvent): boolean {
    const page = Math.max(1, this.height - 1);
    const byKey = { Up: -1, Down: 1, PageUp: -page, PageDown: page, Space: page, Home: -Infinity, End: Infinity };
    const steps: Readonly<Record<string, number>> = byKey;
    const rows = event.type === 'mouse' ? wheelRows(event) : event.type === 'key' ? (steps[event.chord] ?? 0) : 0;
    this.scroll(rows);
    return rows !== 0;
  }

  private scroll(rows: number): void {
    this.top = Math.max(0, Math.min(this.top + rows, this.lines.length - this.height));
  }
}

/** Text to read, in a window of its own. */
export async function showPager(
  overlays: Overlays,
  title: string,
  layOut: (width: number) => readonly Line[],
): Promise<void> {
  const lines = new ScrolledLines(layOut);
  await overlays.show((close) => ({
    draw(screen) {
      const room = windowRoom(screen);
      const width = Math.min(room.width, 84);
      const height = lines.fit(width, Math.max(1, room.height - 2));
      lines.draw(drawWindow(screen, width, height, { title, corner: 'Esc', footer: lines.position }));
    },
    input(event) {
      const closes = event.type === 'key' && ['Esc', 'Enter', 'F1', 'F10', 'Q', 'Ctrl-C'].includes(event.chord);
      if (!lines.input(event) && (closes || isClick(event))) close(null);
    },
  }));
}

export function showText(overlays: Overlays, title: string, paragraphs: readonly string[]): Promise<void> {
  return showPager(overlays, title, (width) => wrapWords(paragraphs.join('\n'), width).map((text) => [{ text }]));
}
