import { Regions } from '../../markdown/regions.js';
import type { Range } from '../../model/text/fold.js';

const CELL = 2048;
/** How many cells may pass in wait for a better kind of cut. */
const PATIENCE = 2;

// A numbered item is no place to cut: its number depends on the items before it.
const BETWEEN_BLOCKS = /\n[ \t\r]*\n(?=\S)(?!\d+[.)]\s)/g;
// Nor is a line that only underlines a heading or a table's head.
const BETWEEN_LINES = /\n(?=[^\n]*[^\s|:=-])/;
const BETWEEN_CHARACTERS = /(?<=[^\u200d\r])[^\p{M}\p{Emoji_Modifier}\p{Regional_Indicator}\p{Cs}\u200d\n]/u;

/**
 * Cuts a body into chunks that are parsed alone. The body is a grid of equal cells, each with at most one cut, which
 * depends only on the cells nearby: so any chunk is found without visiting those before it. A chunk's id is the cell
 * that it starts in.
 */
export class Chunks {
  readonly regions: Regions;
  private readonly cuts = new Map<number, number | null>();

  constructor(readonly body: string) {
    this.regions = new Regions(body);
  }

  /** The chunk that holds an offset of the body. */
  at(offset: number): number {
    const within = Math.max(0, Math.min(offset, this.body.length));
    let cell = Math.floor(within / CELL);
    while (cell > 0 && (this.cutIn(cell) ?? Infinity) > within) cell--;
    return cell;
  }

  beside(chunk: number, direction: 1 | -1): number | null {
    for (let cell = chunk + direction; cell >= 0 && cell * CELL < this.body.length; cell += direction) {
      if (this.cutIn(cell) !== null) return cell;
    }
    return null;
  }

  range(chunk: number): Range {
    const next = this.beside(chunk, 1);
    return { from: this.cutIn(chunk) ?? 0, to: (next === null ? null : this.cutIn(next)) ?? this.body.length };
  }

  private cutIn(cell: number): number | null {
    if (cell === 0) return 0;
    let cut = this.cuts.get(cell);
    if (cut === undefined) {
      cut = this.cutBetweenBlocks(cell) ?? this.forcedCut(cell);
      this.cuts.set(cell, cut);
    }
    return cut;
  }

  private textOf(cell: number): string {
    return this.body.slice(cell * CELL, (cell + 1) * CELL);
  }

  private cutBetweenBlocks(cell: number): number | null {
    const text = this.textOf(cell);
    const start = cell * CELL;
    for (BETWEEN_BLOCKS.lastIndex = 0; BETWEEN_BLOCKS.test(text);) {
      const region = this.regions.around(start + BETWEEN_BLOCKS.lastIndex);
      if (!region) return start + BETWEEN_BLOCKS.lastIndex;
      BETWEEN_BLOCKS.lastIndex = region.to - start;
    }
    return null;
  }

  private forcedCut(cell: number): number | null {
    const start = cell * CELL;
    if (cell <= PATIENCE || start + CELL > this.body.length) return null;
    for (let back = 1; back <= PATIENCE; back++) if (this.cutBetweenBlocks(cell - back) !== null) return null;

    const text = this.textOf(cell).slice(0, -1);
    if (text.includes('\n')) return start + Math.max(text.search(BETWEEN_LINES), text.indexOf('\n')) + 1;
    if (this.body.slice(start - PATIENCE * CELL, start).includes('\n')) return null;
    if (text.includes(' ')) return start + text.indexOf(' ') + 1;
    const between = text.search(BETWEEN_CHARACTERS);
    return start + (between >= 0 ? between : /^[\udc00-\udfff]/.test(text) ? 1 : 0);
  }
}
