import type { Range } from '../../model/text/fold.js';
import { compare, type Position, type Rendering } from './rendering.js';
import { columnOf } from './row.js';
import type { Viewport } from './viewport.js';
import { characters } from './wrap.js';

export type Stride = 'character' | 'word' | 'row' | 'row edge' | 'page' | 'note';

export interface Selection {
  readonly anchor: Position;
  readonly head: Position;
  /** The column that the head returns to as it moves up and down. */
  readonly column?: number;
}

/** No word or grapheme is looked for further than this. */
const REACH = 200;
const WORD = /[\p{L}\p{N}_]/u;

export function ends({ anchor, head }: Selection): [Position, Position] {
  return compare(anchor, head) <= 0 ? [anchor, head] : [head, anchor];
}

/** The part of a selection that lies in one chunk. */
export function selectedIn(selection: Selection, chunk: number): Range {
  const [start, end] = ends(selection);
  const clip = (position: Position) =>
    position.chunk === chunk ? position.offset : position.chunk < chunk ? 0 : Infinity;
  return { from: clip(start), to: clip(end) };
}

/** The characters next to an offset, the nearest first. */
function neighbours(text: string, offset: number, direction: 1 | -1): string[] {
  if (direction === 1) return characters(text.slice(offset, offset + REACH));
  return characters(text.slice(Math.max(0, offset - REACH), offset)).reverse();
}

function lengthWhile(parts: readonly string[], holds: (part: string, index: number) => boolean): number {
  const end = parts.findIndex((part, index) => !holds(part, index));
  return (end < 0 ? parts : parts.slice(0, end)).join('').length;
}

/** The word at a position, or else its one character. */
export function wordAt(rendering: Rendering, { chunk, offset }: Position): Selection {
  const { text } = rendering.passage(chunk);
  const after = neighbours(text, offset, 1);
  const [first = '\n'] = after;
  const inWord = WORD.test(first);
  const back = inWord ? lengthWhile(neighbours(text, offset, -1), (part) => WORD.test(part)) : 0;
  const forward = inWord ? lengthWhile(after, (part) => WORD.test(part)) : first === '\n' ? 0 : first.length;
  return { anchor: { chunk, offset: offset - back }, head: { chunk, offset: offset + forward } };
}

function sideways(rendering: Rendering, from: Position, direction: 1 | -1, byWord: boolean): Position {
  for (const chunk of rendering.walk(from.chunk, direction)) {
    const { text } = rendering.passage(chunk);
    const offset = chunk === from.chunk ? from.offset : direction === 1 ? 0 : text.length;
    const parts = neighbours(text, offset, direction);
    if (parts.length === 0) continue;
    const wordStart = parts.findIndex((part) => WORD.test(part));
    const length = lengthWhile(parts, (part, index) =>
      byWord ? wordStart < 0 || index < wordStart || WORD.test(part) : index === 0,
    );
    const atEnd = offset + direction * length === text.length && rendering.beside(chunk, 1) === null;
    return atEnd ? rendering.end : { chunk, offset: offset + direction * length };
  }
  return from;
}

function vertically(viewport: Viewport, selection: Selection, direction: 1 | -1, rows: number): Selection {
  const { rendering } = viewport;
  const { anchor, head } = selection;
  let address = viewport.addressOf(head);
  const column = selection.column ?? columnOf(rendering.passage(head.chunk).text, viewport.row(address), head.offset);
  // A table's borders and wrapped cells make rows that would not move the head on.
  for (let count = rows; ; count = 1) {
    const next = viewport.step(address, direction * count);
    if (next.chunk === address.chunk && next.index === address.index) {
      return { anchor, head: direction === 1 ? rendering.end : rendering.start, column };
    }
    const position = viewport.positionIn(next, column);
    if (compare(position, head) * direction > 0) return { anchor, head: position, column };
    address = next;
  }
}

export function extended(viewport: Viewport, selection: Selection, stride: Stride, direction: 1 | -1): Selection {
  const { rendering } = viewport;
  const { anchor, head } = selection;
  switch (stride) {
    case 'character':
    case 'word':
      return { anchor, head: sideways(rendering, head, direction, stride === 'word') };
    case 'row':
      return vertically(viewport, selection, direction, 1);
    case 'page':
      return vertically(viewport, selection, direction, viewport.page);
    case 'row edge':
      return { anchor, head: viewport.edgeOf(viewport.addressOf(head), direction) };
    case 'note':
      return { anchor, head: direction === 1 ? rendering.end : rendering.start };
  }
}
