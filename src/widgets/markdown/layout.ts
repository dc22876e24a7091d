import type { Block, FigureMaker, LineBlock, Passage, Size } from './passage.js';
import type { Ornament, Row } from './row.js';
import { spacing } from './spacing.js';
import { layOutTable } from './table-layout.js';
import { measure, wrap } from './wrap.js';

const CODE_GUTTER = 2;
const LETTERED_ITEM = /^[A-Za-z][.)] /;

function layOutLine(text: string, block: LineBlock, x: number, width: number): Row[] {
  const gutter = block.kind === 'code' && width > 4 * CODE_GUTTER ? CODE_GUTTER : 0;
  const line = text.slice(block.from, block.to);
  const indent = block.kind === 'code' ? measure(/^[ \t]*/.exec(line)?.[0] ?? '') : LETTERED_ITEM.test(line) ? 3 : 0;
  const options = {
    x: x + gutter,
    width: width - gutter,
    alignment: block.alignment,
    hang: Math.min(indent, width >> 2),
  };
  const continued: Ornament[] = gutter > 0 ? [{ x, text: '↳', look: ['muted'] }] : [];
  const isSpaced = spacing.line > 0 && block.kind === 'line' && line.length > 1;
  return wrap(text, block, options).flatMap((segments, index) => {
    const from = segments[0]?.from ?? block.from;
    const row = { from, source: block.source + from - block.from, segments, ornaments: index > 0 ? continued : [] };
    return isSpaced
      ? [row, { from: segments.at(-1)?.to ?? from, source: row.source + 1, segments: [], ornaments: [] }]
      : [row];
  });
}

/** A line's pictures stand below it, each under the one before. */
function layOutPictures(block: LineBlock, left: number, room: Size, figureOf: FigureMaker): Row[] {
  const slices = block.pictures.flatMap((picture) => {
    const figure = figureOf(picture, room);
    if (!figure) return [];
    const slack = Math.max(0, room.width - figure.width);
    const x = left + (block.alignment === 'right' ? slack : block.alignment === 'center' ? slack >> 1 : 0);
    return Array.from({ length: figure.height }, (_, index) => ({ figure, index, x }));
  });
  const source = block.source + block.to - block.from;
  return slices.map((slice, index) => ({ from: block.to, source: source + index, segments: [], ornaments: [], slice }));
}

/** The rows of one block, between columns `x` and `x + width`. */
function layOutBlock(text: string, block: Block, x: number, width: number): Row[] {
  switch (block.kind) {
    case 'line':
    case 'code':
      return layOutLine(text, block, x, width);
    case 'table':
      return layOutTable(text, block, x, width);
    case 'rule': {
      const segments = [{ from: block.from, to: block.to, x, width: 0 }];
      const ornaments: Ornament[] = [{ x, text: '─'.repeat(width), look: ['border'] }];
      return [{ from: block.from, source: block.source, segments, ornaments }];
    }
  }
}

/** The rows of a passage whose chunk ends at `sourceEnd` in the body. */
export function layOut(
  { text, blocks }: Passage,
  { width, height }: Size,
  sourceEnd: number,
  figureOf?: FigureMaker,
): Row[] {
  const rows: Row[] = [];
  blocks.forEach((block, blockIndex) => {
    const { margin } = block;
    // Deep nesting loses its outer levels before the text loses its room.
    const x = Math.min(margin.width, Math.floor(width * 0.6));
    const shift = margin.width - x;
    const bars = margin.bars.map((bar): Ornament => ({ x: bar - shift, text: '▎', look: ['border'] }));
    const markers = margin.markers.map(({ from, to, x: column }) => {
      return { from, to, x: column - shift, width: measure(text.slice(from, to)) };
    });
    const lastSource = Math.max(block.source, (blocks[blockIndex + 1]?.source ?? sourceEnd) - 1);
    const room = { width: width - x, height };
    const pictures = figureOf && block.kind === 'line' ? layOutPictures(block, x, room, figureOf) : [];
    layOutBlock(text, block, x, room.width)
      .concat(pictures)
      .forEach((row, index) => {
        const segments = index === 0 && markers.length > 0 ? [...markers, ...row.segments] : row.segments;
        rows.push({
          from: segments[0]?.from ?? row.from,
          source: Math.min(row.source, lastSource),
          segments,
          ornaments: bars.length > 0 ? [...bars, ...row.ornaments] : row.ornaments,
          slice: row.slice,
        });
      });
  });
  return rows;
}
