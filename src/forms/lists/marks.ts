import { isListed, isLive } from '../../api/lists.js';
import type { Document } from '../../api/workspace.js';
import type { NoteId } from '../../model/note/note.js';
import type { Host, ListRow } from '../form.js';

/** A row that a command is to act on. */
export interface Mark {
  readonly document: Document;
  readonly parent: NoteId | null;
  readonly id: NoteId;
}

/** What "move from here" has picked up. Either panel can put it down. */
export const carried = new WeakMap<Host, readonly Mark[]>();

export function markOf({ document, parent, note }: ListRow): Mark {
  return { document, parent, id: note.id };
}

const keyOf = ({ document, parent, id }: Mark) => `${id} ${parent} ${document.path}`;

export function sameMark(a: Mark, b: Mark): boolean {
  return a.id === b.id && a.parent === b.parent && a.document === b.document;
}

/** A set of rows: the selection, or the ticks. */
export class Marks {
  private readonly marks = new Map<string, Mark>();

  get size(): number {
    return this.marks.size;
  }

  get all(): Mark[] {
    return [...this.marks.values()];
  }

  has(mark: Mark): boolean {
    return this.marks.size > 0 && this.marks.has(keyOf(mark));
  }

  set(mark: Mark, isMarked: boolean): void {
    if (isMarked) this.marks.set(keyOf(mark), mark);
    else this.marks.delete(keyOf(mark));
  }

  /** Marks all of them, unless all are marked already: then none. */
  toggle(marks: readonly Mark[]): void {
    const isMarked = !marks.every((mark) => this.has(mark));
    for (const mark of marks) this.set(mark, isMarked);
  }

  clear(): void {
    this.marks.clear();
  }

  /** Forgets the rows that are no longer there. */
  prune(): void {
    for (const mark of this.marks.values()) {
      const { document, parent, id } = mark;
      const isThere = parent === null ? isLive(document, id) : isListed(document, parent, id);
      if (!isThere) this.set(mark, false);
    }
  }
}

/** The lasting selection of a panel, which outlives its lists and forms. */
export class Ticks extends Marks {
  areShown = false;
}
