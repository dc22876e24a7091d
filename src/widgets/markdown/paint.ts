import type { Canvas } from '../../terminal/canvas.js';
import type { Style } from '../../terminal/style.js';
import { theme } from '../theme.js';
import type { Look, Run } from './passage.js';
import { extentOf, type Row } from './row.js';
import { characters, type Segment } from './wrap.js';

function styleOf(look: Look): Style {
  return look.reduce<Style>(
    (style, layer) => Object.assign(style, typeof layer === 'string' ? theme[layer] : layer),
    {},
  );
}

function paintSegment(canvas: Canvas, y: number, text: string, segment: Segment, runs: readonly Run[]): void {
  const parts = segment.elastic ? [' '.repeat(segment.width)] : characters(text.slice(segment.from, segment.to));
  let { x, from: offset } = segment;
  for (let index = 0; index < parts.length;) {
    const look: Look[number][] = [];
    let change = Infinity;
    for (const run of runs) {
      if (run.to <= offset) continue;
      if (run.from <= offset) look.push(...run.look);
      change = Math.min(change, run.from <= offset ? run.to : run.from);
    }
    // A grapheme is drawn whole, even where a style changes inside it.
    let stretch = '';
    while (index < parts.length && offset + stretch.length < change) stretch += parts[index++] ?? '';
    x = canvas.text(x, y, stretch, styleOf(look));
    offset += stretch.length;
  }
}

/** Draws a row of a passage with this text. Later runs lie over earlier ones. */
export function paintRow(canvas: Canvas, y: number, text: string, row: Row, runs: readonly Run[]): void {
  for (const ornament of row.ornaments) canvas.text(ornament.x, y, ornament.text, styleOf(ornament.look));
  if (row.slice) canvas.spans(row.slice.x, y, row.slice.figure.row(row.slice.index));
  const { from, to } = extentOf(row);
  const onRow = runs.filter((run) => run.from < to && run.to > from);
  for (const segment of row.segments) paintSegment(canvas, y, text, segment, onRow);
}
