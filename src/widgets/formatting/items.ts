import type { ChangeSpec } from '@codemirror/state';
import type { Direction } from '../text-area/boundaries.js';
import type { Edit } from './edit.js';
import { eachOf, Line } from './lines.js';

export const FIRST_MARKERS = { bullet: '- ', number: '1. ', capital: 'A. ', small: 'a. ', none: '' } as const;
export type ListStyle = keyof typeof FIRST_MARKERS;

const ALPHABET = 26;

export function styleOf(marker: string): ListStyle {
  if (/^\d/.test(marker)) return 'number';
  if (/^[A-Z]/.test(marker)) return 'capital';
  if (/^[a-z]/.test(marker)) return 'small';
  return marker === '' ? 'none' : 'bullet';
}

/** From 1. After Z come AA and BB. */
export function ordinalOf(marker: string): number {
  const letters = /^[a-z]*/.exec(marker.toLowerCase())?.[0] ?? '';
  if (letters !== '') return (letters.length - 1) * ALPHABET + parseInt(letters.charAt(0), 36) - 9;
  return styleOf(marker) === 'number' ? parseInt(marker, 10) : 1;
}

/** A marker like `model`, for another place in its list. */
export function markerFor(model: string, ordinal: number): string {
  const index = Math.max(0, ordinal - 1);
  const letters = ((index % ALPHABET) + 10).toString(36).repeat((Math.floor(index / ALPHABET) % 3) + 1);
  return model
    .replace(/^\d+/, String(ordinal))
    .replace(/^[a-z]+/, letters)
    .replace(/^[A-Z]+/, letters.toUpperCase());
}

function isUnder(line: Line, item: Line): boolean {
  return line.quoteDepth === item.quoteDepth && line.column > item.column + 1;
}

/** The last line of all that belongs to an item. For any other line, that line. */
export function endOfItem(item: Line): Line {
  let end = item;
  for (const line of item.isItem ? item.walk(1) : []) {
    if (line.isBlank) continue;
    if (!isUnder(line, item)) break;
    end = line;
  }
  return end;
}

/** The item that a line lies in, further out. */
export function parentOf(line: Line): Line | undefined {
  const outer = line.nearest(-1, (above) => !above.isBlank && (above.column === 0 || isUnder(line, above)));
  if (!outer || !isUnder(line, outer)) return undefined;
  return outer.isItem ? outer : parentOf(outer);
}

/** The other items of its list on one side, nearest first. */
export function* siblingsOf(item: Line, direction: Direction): Generator<Line> {
  for (const line of item.walk(direction)) {
    if (line.isBlank || isUnder(line, item)) continue;
    const isLevel = line.quoteDepth === item.quoteDepth && !isUnder(item, line);
    if (!isLevel || styleOf(line.marker) !== styleOf(item.marker) || !line.isItem) return;
    yield line;
  }
}

export function siblingOf(item: Line, direction: Direction): Line | undefined {
  const [sibling] = item.isItem ? siblingsOf(item, direction) : [];
  return sibling;
}

export function listOf(item: Line): Line[] {
  return [...[...siblingsOf(item, -1)].reverse(), item, ...siblingsOf(item, 1)];
}

export function shifted(lines: readonly Line[], columns: number): ChangeSpec {
  return lines
    .filter((line) => columns !== 0 && !line.isBlank)
    .map((line) => ({
      from: line.indentFrom,
      to: line.markerFrom,
      insert: ' '.repeat(Math.max(0, line.column + columns)),
    }));
}

/** Gives a line another marker. What lies under it stays in line with its text. */
export function remarked(line: Line, marker: string, box = line.box): ChangeSpec {
  if (marker === line.marker && box === line.box) return [];
  const growth = marker.length - line.marker.length;
  const under = growth === 0 ? [] : eachOf({ first: line, last: endOfItem(line) }).slice(1);
  return [{ from: line.markerFrom, to: line.markerTo + line.box.length, insert: marker + box }, shifted(under, growth)];
}

/** Numbers the item in that line and those after it. */
export function numberOn(edit: Edit, lineNumber: number, ordinal: number): void {
  const item = new Line(edit.doc, lineNumber);
  if (!item.isItem || styleOf(item.marker) === 'bullet') return;
  const items = [item, ...siblingsOf(item, 1)];
  edit.change(items.map((one, index) => remarked(one, markerFor(item.marker, ordinal + index))));
}

/** The same, going on from the item before it; from 1 if there is none. */
export function numberAfterSibling(edit: Edit, lineNumber: number): void {
  const before = siblingOf(new Line(edit.doc, lineNumber), -1);
  numberOn(edit, lineNumber, before ? ordinalOf(before.marker) + 1 : 1);
}
