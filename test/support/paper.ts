import { Canvas } from '../../src/terminal/canvas.js';

/** A canvas that is not on any terminal, for reading what a widget drew. */
export function paper(width, height) {
  const styles = [{}];
  const lines = Array.from({ length: height }, () => Array.from({ length: width }, () => [0, ' ']));
  const grid = { lines, cursor: null, styleId: (style) => styles.push(style) - 1 };
  return {
    canvas: new Canvas(grid, { x: 0, y: 0, width, height }),
    rows: () => lines.map((line) => line.reduce((text, cell) => text + cell[1], '').trimEnd()),
    styleAt: (x, y) => styles[lines[y][x][0]],
    cursor: () => grid.cursor,
  };
}
