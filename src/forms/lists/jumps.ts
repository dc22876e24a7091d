import type { Path } from '../../api/lists.js';

const MOST_REMEMBERED = 200;

/** A place by its document's path, since the document may be closed by the time that the user comes back. */
export interface Visit {
  readonly file: string;
  readonly path: Path;
  readonly isInside?: boolean;
  /** Set if the jump was from search or another finder, to which Back returns. */
  readonly finder?: string;
}

/** The places that a panel has jumped from, for Back and Forward. */
export class Jumps {
  private readonly behind: Visit[] = [];
  private readonly ahead: Visit[] = [];

  record(from: Visit): void {
    if (this.behind.push(from) > MOST_REMEMBERED) this.behind.shift();
    this.ahead.length = 0;
  }

  canGo(direction: 1 | -1): boolean {
    return (direction < 0 ? this.behind : this.ahead).length > 0;
  }

  go(direction: 1 | -1, from: Visit): Visit | undefined {
    const [source, other] = direction < 0 ? [this.behind, this.ahead] : [this.ahead, this.behind];
    if (source.length > 0) other.push(from);
    return source.pop();
  }
}
