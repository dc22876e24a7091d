export type Direction = 1 | -1;

/** Rows that are reached from their neighbours, so that no list is ever counted or loaded whole. */
export interface RowSource<Row> {
  /** Up to `count` rows past `from`, nearest first; from that end of the list when `from` is null. */
  beyond(from: Row | null, direction: Direction, count: number): Row[];
  /** The row as it is now, or null when it has gone. */
  refresh(row: Row): Row | null;
}

/** A cursor in a list of any length, and the window of rows around it. */
export class VirtualList<Row> {
  private window: Row[] = [];
  private cursor = 0;
  private height = 1;
  private drift = 0;
  /** The line that the cursor asked for, kept until the window's height is known. */
  private wantedLine: number | null = null;

  constructor(private readonly source: RowSource<Row>) {}

  get current(): Row | null {
    return this.window[this.cursor] ?? null;
  }

  get rows(): readonly Row[] {
    return this.window;
  }

  /** The cursor's place in `rows`. */
  get line(): number {
    return this.wantedLine ?? this.cursor;
  }

  get page(): number {
    return Math.max(1, this.height - 1);
  }

  resize(height: number): void {
    if (height < 1 || (height === this.height && this.wantedLine === null)) return;
    const { line } = this;
    this.height = height;
    this.load(this.current, line);
    this.wantedLine = null;
  }

  /** Puts the cursor on a row, or on the first. It stays on its line if `isSame` finds it in the window. */
  select(row: Row | null, isSame?: (other: Row) => boolean, line = Math.floor(this.height / 2)): void {
    const visibleAt = isSame ? this.window.findIndex(isSame) : -1;
    this.load(row, visibleAt >= 0 ? visibleAt : line);
  }

  /** Before the first `resize`, says where on the screen the cursor was. */
  keepLine(line: number): void {
    if (this.height === 1) this.wantedLine = line;
  }

  /** The current row has changed places with a neighbour, so the next `refresh` shows it a line up or down. */
  shiftLine(direction: Direction): void {
    this.drift = direction;
  }

  pointAt(line: number): boolean {
    if (line < 0 || line >= this.window.length) return false;
    this.cursor = line;
    return true;
  }

  /** False when the cursor is at that end already. */
  moveBy(steps: number): boolean {
    if (this.pointAt(this.cursor + steps)) return true;
    const target = this.source.beyond(this.current, steps > 0 ? 1 : -1, Math.abs(steps)).at(-1);
    if (target === undefined) return false;
    // Scrolling by half a window at a time spares a slow connection from redrawing the list at every key.
    this.load(target, Math.abs(steps) < this.page ? Math.floor(this.height / 2) : this.cursor);
    return true;
  }

  moveToEnd(direction: Direction): void {
    const [row = null] = this.source.beyond(null, direction > 0 ? -1 : 1, 1);
    this.load(row, direction > 0 ? this.height : 0);
  }

  /** Reads the window again. If the current row has gone, the cursor goes to its nearest neighbour, or to `otherwise`. */
  refresh(otherwise: () => Row | null = () => null): void {
    const nearest = [...this.window.slice(this.cursor), ...this.window.slice(0, this.cursor).reverse()];
    const line = Math.max(0, this.cursor + this.drift);
    this.drift = 0;
    for (const row of nearest) {
      const fresh = this.source.refresh(row);
      if (fresh !== null) return this.load(fresh, line - Math.max(0, this.cursor - this.window.indexOf(row)));
    }
    this.load(otherwise(), this.cursor);
  }

  private load(row: Row | null, line: number): void {
    const { source, height } = this;
    const around = (direction: Direction, count: number) => (count > 0 ? source.beyond(row, direction, count) : []);
    if (row === null) {
      this.window = around(1, height);
      this.cursor = 0;
      return;
    }
    let above = around(-1, Math.min(line, height - 1));
    const below = around(1, height - 1 - above.length);
    if (above.length === line && above.length + below.length < height - 1)
      above = around(-1, height - 1 - below.length);
    this.window = [...above.reverse(), row, ...below];
    this.cursor = above.length;
  }
}

/** Rows that are all at hand. `keyOf` tells which is which after the array has been replaced. */
export function arraySource<Row>(
  rows: () => readonly Row[],
  keyOf: (row: Row) => unknown = (row) => row,
): RowSource<Row> {
  const indexOf = (row: Row) => rows().findIndex((other) => keyOf(other) === keyOf(row));
  return {
    beyond(from, direction, count) {
      if (direction > 0) {
        const start = from === null ? 0 : indexOf(from) + 1;
        return rows().slice(start, start + count);
      }
      const end = from === null ? rows().length : Math.max(0, indexOf(from));
      return rows()
        .slice(Math.max(0, end - count), end)
        .reverse();
    },
    refresh: (row) => rows()[indexOf(row)] ?? null,
  };
}

/** Moves the cursor if `chord` is one of the usual keys for that. */
export function moveByKey<Row>(list: VirtualList<Row>, chord: string): boolean {
  const steps = { Up: -1, Down: 1, PageUp: -list.page, PageDown: list.page }[chord];
  if (steps !== undefined) list.moveBy(steps);
  else if (chord === 'Home' || chord === 'End') list.moveToEnd(chord === 'End' ? 1 : -1);
  else return false;
  return true;
}
