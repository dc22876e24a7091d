import type { Text } from '@codemirror/state';
import type { Range } from '../../model/text/fold.js';
import { type Direction, lineEnd, stepGrapheme, stepWord } from './boundaries.js';
import type { Place } from './layout.js';
import type { Viewport } from './viewport.js';

export interface Cursor extends Place {
  /** The column that Up and Down aim for, kept across shorter rows. */
  readonly goalColumn?: number;
}

/** Where a key takes the cursor. `dropped` is the selection that the key ends, if it ends one. */
export type Motion = (cursor: Cursor, viewport: Viewport, dropped?: Range) => Cursor;

// Hebrew to Myanmar, and Khmer: their vowels and points are typed one by one, and Backspace takes them back so.
const SPELLED_WITH_MARKS = /^[\u0590-\u109f\u1780-\u17ff]+$/;

export function byGrapheme(direction: Direction): Motion {
  return ({ offset }, { layout }, dropped) => {
    if (dropped) return { offset: direction < 0 ? dropped.from : dropped.to };
    return { offset: stepGrapheme(layout.doc, offset, direction) };
  };
}

export function byWord(direction: Direction): Motion {
  return ({ offset }, { layout }) => ({ offset: stepWord(layout.doc, offset, direction) });
}

export function byRows(count: number): Motion {
  return (cursor, { layout }) => {
    const row = layout.rowAt(cursor);
    const goalColumn = cursor.goalColumn ?? layout.columnAt(row, cursor.offset);
    const target = layout.step(row, count);
    if (target.from === row.from) return { offset: count < 0 ? 0 : layout.doc.length, goalColumn };
    return { ...layout.placeAt(target, goalColumn), goalColumn };
  };
}

export function byPage(direction: Direction): Motion {
  return (cursor, viewport) => {
    const count = direction * Math.max(1, viewport.height - 1);
    viewport.followCursor();
    viewport.scroll(cursor, count);
    return byRows(count)(cursor, viewport);
  };
}

/** To the start of the row, and from there to the start of the line. */
export const toRowStart: Motion = (cursor, { layout }) => {
  const { from } = layout.rowAt(cursor);
  return { offset: from === cursor.offset ? layout.doc.lineAt(from).from : from };
};

/** To the end of the row, and from there to the end of the line. */
export const toRowEnd: Motion = (cursor, { layout }) => {
  const end = layout.placeAt(layout.rowAt(cursor), Infinity);
  return end.offset === cursor.offset ? { offset: lineEnd(layout.doc, cursor.offset) } : end;
};

export const toTextStart: Motion = () => ({ offset: 0 });

export const toTextEnd: Motion = (_cursor, { layout }) => ({ offset: layout.doc.length });

function backspaceStart(doc: Text, offset: number): number {
  const start = stepGrapheme(doc, offset, -1);
  return SPELLED_WITH_MARKS.test(doc.sliceString(start, offset)) ? offset - 1 : start;
}

export const byBackspace: Motion = ({ offset }, { layout }) => ({ offset: backspaceStart(layout.doc, offset) });
