import type { Canvas } from '../terminal/canvas.js';
import type { Style } from '../terminal/style.js';
import { graphemes, graphemeWidth, textWidth } from '../terminal/width.js';

/** Breaks a message into lines at its spaces, and within a word only if that is wider than a line. */
export function wrapWords(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const paragraph of text.split('\n')) {
    let line = '';
    let used = 0;
    for (const word of paragraph.split(/(?<= )(?! )/)) {
      const needed = textWidth(word.trimEnd());
      const parts = needed > width ? graphemes(word) : [word];
      for (const part of parts) {
        if (used > 0 && used + (parts.length > 1 ? graphemeWidth(part) : needed) > width) {
          lines.push(line.trimEnd());
          [line, used] = ['', 0];
        }
        line += part;
        used += textWidth(part);
      }
    }
    lines.push(line.trimEnd());
  }
  return lines;
}

/** A message in the middle of an otherwise empty area. */
export function drawCentred(canvas: Canvas, text: string, style?: Style): void {
  const lines = wrapWords(text, Math.max(1, canvas.width - 2));
  const top = Math.max(0, Math.floor((canvas.height - lines.length) / 2));
  lines.forEach((line, index) =>
    canvas.text(Math.floor((canvas.width - textWidth(line)) / 2), top + index, line, style),
  );
}
