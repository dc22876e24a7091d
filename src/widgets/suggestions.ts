import { bind, type BoundCommand, type CommandGroup } from '../keymap/command.js';
import type { Canvas, Point } from '../terminal/canvas.js';
import { textWidth, truncate } from '../terminal/width.js';
import { theme } from './theme.js';

const MOST_SHOWN = 6;

export interface Suggestion {
  readonly label: string;
  take(): void;
}

/** Completions in a small box by the cursor. Typing goes on as if they were not there. */
export class Suggestions {
  private items: readonly Suggestion[] = [];
  private cursor = 0;
  /** False where Enter has its own work to do, until the user has stepped into the box. */
  takesEnter = false;

  get isOpen(): boolean {
    return this.items.length > 0;
  }

  offer(items: readonly Suggestion[], takesEnter = false): void {
    this.items = items.slice(0, MOST_SHOWN);
    this.cursor = 0;
    this.takesEnter = takesEnter;
  }

  close(): void {
    this.items = [];
  }

  step(direction: 1 | -1): void {
    this.cursor = (this.cursor + direction + this.items.length) % this.items.length;
    this.takesEnter = true;
  }

  take(): void {
    const item = this.items[this.cursor];
    this.close();
    item?.take();
  }

  commands(): BoundCommand[] {
    return this.isOpen ? bind(suggestionCommands, this) : [];
  }

  /** Below `at`, or above it if there is no room. */
  draw(canvas: Canvas, at: Point): void {
    const { length } = this.items;
    const width = Math.min(canvas.width, Math.max(0, ...this.items.map(({ label }) => textWidth(label))) + 2);
    const top = at.y + length < canvas.height || at.y < length ? at.y + 1 : at.y - length;
    const box = canvas.sub(Math.min(at.x, canvas.width - width), top, width, length);
    this.items.forEach(({ label }, y) => {
      box
        .row(y, y === this.cursor ? theme.cursor : theme.field)
        .fill()
        .text(1, 0, truncate(label, width - 2));
    });
  }
}

export const suggestionCommands: CommandGroup<Suggestions> = {
  title: 'While completions are shown',
  commands: [
    { id: 'complete.take', label: 'Take the completion', keys: ['Tab'], run: (box) => box.take() },
    {
      id: 'complete.enter',
      label: 'Take a title, or a completion chosen with the arrows',
      keys: ['Enter'],
      applies: (box) => box.takesEnter,
      run: (box) => box.take(),
    },
    { id: 'complete.next', label: 'Next completion', keys: ['Down'], run: (box) => box.step(1) },
    { id: 'complete.previous', label: 'Previous completion', keys: ['Up'], run: (box) => box.step(-1) },
    { id: 'complete.close', label: 'Hide the completions', keys: ['Esc'], run: (box) => box.close() },
  ],
};
