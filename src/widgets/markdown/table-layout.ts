import type { Range } from '../../model/text/fold.js';
import { truncate } from '../../terminal/width.js';
import type { TableBlock, TableRow } from './passage.js';
import type { Ornament, Row } from './row.js';
import { measure, type Segment, wrap, type WrapOptions } from './wrap.js';

/** With less room than this for a column that needs it, the cells go under each other instead. */
const NARROWEST_COLUMN = 5;
const BETWEEN_WORDS = /\s|(?=[\u3000-\u9fff])/;

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** For each column, the widest of the parts that `separator` cuts its cells into. */
function widest({ alignments, sample }: TableBlock, separator: RegExp): number[] {
  const widths = alignments.map(() => 1);
  for (const cells of sample) {
    cells.forEach(
      (cell, column) => (widths[column] = Math.max(widths[column] ?? 1, ...cell.split(separator).map(measure))),
    );
  }
  return widths;
}

/** Gives out the free room a column at a time, to the narrowest that is still below its goal. */
function grow(widths: number[], goals: readonly number[], room: number): void {
  for (let free = room - sum(widths); free > 0; free--) {
    const wanting = widths.map((width, column) => (width < (goals[column] ?? 0) ? width : Infinity));
    const narrowest = Math.min(...wanting);
    if (narrowest === Infinity) return;
    widths[wanting.indexOf(narrowest)] = narrowest + 1;
  }
}

function wrapCell(text: string, cell: Range, options: WrapOptions): Segment[][] {
  let from = cell.from;
  return text
    .slice(cell.from, cell.to)
    .split('\n')
    .flatMap((line) => {
      const range = { from, to: from + line.length };
      from = range.to + 1;
      return wrap(text, range, options);
    });
}

function border(from: number, source: number, x: number, text: string): Row {
  return { from, source, segments: [], ornaments: [{ x, text, look: ['border'] }] };
}

/** Each row as a record: a cell on each line, after the name of its column. */
function stacked(text: string, table: TableBlock, x: number, width: number): Row[] {
  const names = (table.sample[0] ?? []).map((name) => name.replace(/\s/g, ' '));
  const nameWidth = Math.min(Math.max(0, ...names.map(measure)), Math.floor(width * 0.4));
  const indent = nameWidth > 0 ? nameWidth + 1 : 0;
  const records = table.beganEarlier || table.rows.length === 1 ? table.rows : table.rows.slice(1);
  const rows = records.flatMap(({ from, source, cells }) => [
    border(from, source, x, '─'.repeat(width)),
    ...cells.flatMap((cell, column) =>
      wrapCell(text, cell, { x: x + indent, width: width - indent }).map((segments, index): Row => {
        const name = index === 0 ? truncate(names[column] ?? '', indent - 1) : '';
        const start = segments[0]?.from ?? from;
        return {
          from: start,
          source: source + 1 + start - from,
          segments,
          ornaments: [{ x, text: name, look: ['muted'] }],
        };
      }),
    ),
  ]);
  return table.goesOn ? rows : [...rows, border(table.to, Infinity, x, '─'.repeat(width))];
}

function boxed(text: string, table: TableBlock, x: number, widths: readonly number[], ruled: boolean): Row[] {
  const edges = [x, ...widths.map((_, column) => x + sum(widths.slice(0, column + 1)) + 3 * (column + 1))];
  const ornaments = edges.map((edge): Ornament => ({ x: edge, text: '│', look: ['border'] }));
  const rule = (left: string, middle: string, right: string) =>
    left + widths.map((width) => '─'.repeat(width + 2)).join(middle) + right;
  const content = ({ from, source, cells }: TableRow): Row[] => {
    const columns = cells.map((cell, column) =>
      wrapCell(text, cell, {
        x: (edges[column] ?? 0) + 2,
        width: widths[column] ?? 1,
        alignment: table.alignments[column],
      }),
    );
    return Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, index) => {
      const segments = columns.flatMap((column) => column[index] ?? []);
      return { from: segments[0]?.from ?? from, source: source + 1 + index, segments, ornaments };
    });
  };

  const between = rule('├', '┼', '┤');
  const rows = table.rows.flatMap((row, index) => {
    const fromTop = table.beganEarlier ? Infinity : index;
    if (fromTop > 1 && !ruled) return content(row);
    return [border(row.from, row.source, x, fromTop === 0 ? rule('╭', '┬', '╮') : between), ...content(row)];
  });
  return table.goesOn ? rows : [...rows, border(table.to, Infinity, x, rule('╰', '┴', '╯'))];
}

export function layOutTable(text: string, table: TableBlock, x: number, width: number): Row[] {
  const natural = widest(table, /\n/);
  const room = width - 3 * natural.length - 1;
  const widths = natural.map((wanted) => Math.min(wanted, NARROWEST_COLUMN));
  if (sum(widths) > room) return stacked(text, table, x, width);
  const wraps = sum(natural) > room;
  if (wraps) grow(widths, widest(table, BETWEEN_WORDS), room);
  grow(widths, natural, room);
  // Rows outside the sample may be wider than it.
  if (table.beganEarlier || table.goesOn)
    grow(
      widths,
      natural.map((wanted) => 2 * wanted + 8),
      room,
    );
  // Lines between the rows are noise, until a row takes several lines.
  const ruled = wraps || table.sample.some((cells) => cells.some((cell) => cell.includes('\n')));
  return boxed(text, table, x, widths, ruled);
}
