import type { Direction } from '../../widgets/virtual-list.js';
import { Marks, sameMark, type Mark } from './marks.js';

/** Marks that can also be stretched from a row, as Shift does, and shrink again on the way back. */
export class Selection extends Marks {
  /** The rows from where the stretch began to the cursor, and whether each was selected before. */
  private stretch: { readonly mark: Mark; readonly wasMarked: boolean }[] = [];
  private direction: Direction = 1;

  /** Takes one step from the row `from` to its neighbour `to`, which is null at the end of the list. */
  extend(from: Mark, to: Mark | null, direction: Direction): void {
    const last = this.stretch.at(-1);
    if (!last || !sameMark(last.mark, from)) {
      this.stretch = [];
      this.push(from);
    }
    if (!to) return;
    if (this.stretch.length === 1) this.direction = direction;
    if (direction === this.direction) this.push(to);
    else this.set(from, this.stretch.pop()?.wasMarked ?? false);
  }

  override clear(): void {
    super.clear();
    this.stretch = [];
  }

  private push(mark: Mark): void {
    this.stretch.push({ mark, wasMarked: this.has(mark) });
    this.set(mark, true);
  }
}
