import type { ChangeDesc, Text } from '@codemirror/state';
import { mapNearby } from './changes.js';
import { Layout, type Place, type Row } from './layout.js';

const ROWS_ABOVE_JUMP = 2;

/** Which rows are on screen. It catches up with the cursor only when asked for them, as its size may change first. */
export class Viewport {
  readonly layout: Layout;
  height = 24;
  private top = 0;
  /** How a cursor off screen comes into view: at the nearest edge, near the top, or not at all after the wheel. */
  private mode: 'follow' | 'jump' | 'stay' = 'follow';

  constructor(doc: Text) {
    this.layout = new Layout(doc, 80);
  }

  resize(width: number, height: number): void {
    this.layout.setWidth(width);
    this.height = height;
  }

  update(doc: Text, changes: ChangeDesc): void {
    this.layout.update(doc, changes);
    this.top = mapNearby(changes, this.top);
  }

  followCursor(): void {
    if (this.mode === 'stay') this.mode = 'follow';
  }

  jumpToCursor(): void {
    this.mode = 'jump';
  }

  /** Leaves the cursor behind, until `followCursor`. */
  scroll(cursor: Place, count: number): void {
    this.top = this.layout.step(this.topRow(cursor), count).from;
    this.mode = 'stay';
  }

  topRow(cursor: Place): Row {
    const { layout, height } = this;
    let top = layout.rowAt({ offset: this.top });
    if (this.mode !== 'stay') {
      const row = layout.rowAt(cursor);
      if (row.from < top.from || row.from > layout.step(top, height - 1).from) {
        const atEdge = row.from < top.from ? 0 : height - 1;
        top = layout.step(row, -(this.mode === 'jump' ? Math.min(ROWS_ABOVE_JUMP, height >> 2) : atEdge));
      }
      this.mode = 'follow';
    }
    // No rows stay empty below while text is hidden above.
    top = layout.step(top, this.rowsFrom(top).length - height);
    this.top = top.from;
    return top;
  }

  rowsFrom(top: Row): Row[] {
    const rows = [top];
    for (let row = this.layout.rowAfter(top); row && rows.length < this.height; row = this.layout.rowAfter(row)) {
      rows.push(row);
    }
    return rows;
  }
}
