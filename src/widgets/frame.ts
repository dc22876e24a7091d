import type { Canvas } from '../terminal/canvas.js';
import { textWidth, truncate, truncateStart } from '../terminal/width.js';
import { theme } from './theme.js';

export interface FrameLabels {
  /** At the top left. Of a path that is too long, the end is kept. */
  readonly title?: string;
  /** At the top right. */
  readonly corner?: string;
  /** At the bottom right. */
  readonly footer?: string;
}

/** Draws a border, and returns the blank canvas within it. */
export function drawFrame(canvas: Canvas, isActive: boolean, { title, corner, footer }: FrameLabels = {}): Canvas {
  const { width, height } = canvas;
  const border = isActive ? theme.activeBorder : theme.border;
  const line = '─'.repeat(Math.max(0, width - 2));
  canvas.sub(0, 0, 1, height).fill(border, '│');
  canvas.sub(width - 1, 0, 1, height).fill(border, '│');
  canvas.text(0, 0, `┌${line}┐`, border);
  canvas.text(0, height - 1, `└${line}┘`, border);

  const room = width - 6;
  const atRight = (y: number, text: string) => canvas.text(width - 4 - textWidth(text), y, ` ${text} `, border);
  const cornerWidth = corner && room >= textWidth(corner) + 12 ? textWidth(corner) + 3 : 0;
  if (corner && cornerWidth > 0) atRight(0, corner);
  if (footer && room > 0) atRight(height - 1, truncate(footer, room));
  if (title && room > 0) {
    const shorten = title.includes(' ▸ ') ? truncateStart : truncate;
    canvas.text(2, 0, ` ${shorten(title, room - cornerWidth)} `, isActive ? theme.activeTitle : undefined);
  }
  return canvas.sub(1, 1, width - 2, height - 2);
}

/** The most that a window's contents can take of the screen. */
export function windowRoom(screen: Canvas): { width: number; height: number } {
  return { width: screen.width - 6, height: screen.height - 2 };
}

/** Draws a window in the middle of the screen, and returns a canvas for contents of the given size. */
export function drawWindow(screen: Canvas, width: number, height: number, labels: FrameLabels): Canvas {
  const room = windowRoom(screen);
  const outer = { width: Math.min(width, room.width) + 4, height: Math.min(height, room.height) + 2 };
  const x = Math.floor((screen.width - outer.width) / 2);
  const y = Math.floor((screen.height - outer.height) * 0.45);
  screen.hideCursor();
  // A blank margin sets it off from the text behind.
  screen.sub(x - 1, y, outer.width + 2, outer.height).fill();
  const inner = drawFrame(screen.sub(x, y, outer.width, outer.height), true, labels);
  return inner.sub(1, 0, inner.width - 2, inner.height);
}
