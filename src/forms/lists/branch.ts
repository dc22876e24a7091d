import type { Path } from '../../api/lists.js';
import { ROOT, type NoteId } from '../../model/note/note.js';

/** A branch as saved: the index of the one above it (the root is 0), its note, and 1 if it is open. */
export type SavedBranch = readonly [up: number, id: NoteId, isOpen: number];

/** A note's list at one place in the tree. A note with two parents has two, which open and close apart. */
export class Branch {
  readonly depth: number;
  isOpen: boolean;
  isGone = false;
  /** Whether it is the last of its list, once that is known. It spares a deep tree a query for each level. */
  isLast: boolean | undefined;
  private readonly below = new Map<NoteId, Branch>();

  constructor(
    readonly id: NoteId = ROOT,
    readonly up: Branch | null = null,
  ) {
    this.depth = up ? up.depth + 1 : 0;
    this.isOpen = !up;
  }

  get path(): Path {
    const ids = [this.id];
    for (let at = this.up; at; at = at.up) ids.push(at.id);
    return ids.reverse();
  }

  /** False if it, or any branch above it, is closed or gone. */
  get isShown(): boolean {
    let isShown = this.isOpen && !this.isGone;
    for (let at = this.up; at && isShown; at = at.up) isShown = at.isOpen;
    return isShown;
  }

  isWithin(id: NoteId): boolean {
    let at = this.up;
    while (at && at.id !== id) at = at.up;
    return this.id === id || at !== null;
  }

  opened(id: NoteId): Branch | undefined {
    const branch = this.below.get(id);
    return branch?.isOpen ? branch : undefined;
  }

  open(id: NoteId): Branch {
    const branch = this.below.get(id) ?? new Branch(id, this);
    this.below.set(id, branch);
    branch.isOpen = true;
    return branch;
  }

  /** What was open within it is open again when it is. */
  close(): void {
    this.isOpen = false;
    if (this.below.size === 0) this.up?.below.delete(this.id);
  }

  /** Itself and all below it, each after the one above it. */
  all(): Branch[] {
    const branches: Branch[] = [this];
    for (const branch of branches) for (const child of branch.below.values()) branches.push(child);
    return branches;
  }

  /** Drops the branches whose notes have left their lists. */
  prune(isListed: (parent: NoteId, child: NoteId) => boolean): void {
    for (const branch of this.all()) {
      const { up } = branch;
      branch.isLast = undefined;
      branch.isGone = up !== null && (up.isGone || !isListed(up.id, branch.id));
      if (branch.isGone) up?.below.delete(branch.id);
    }
  }

  save(): SavedBranch[] {
    const branches = this.all();
    const indexes = new Map<Branch | null, number>(branches.map((branch, index) => [branch, index]));
    return branches.slice(1).map(({ up, id, isOpen }) => [indexes.get(up) ?? 0, id, Number(isOpen)]);
  }

  restore(saved: readonly SavedBranch[]): void {
    const branches: (Branch | undefined)[] = [this];
    for (const [up, id, isOpen] of saved) {
      const branch = branches[up]?.open(id);
      if (branch) branch.isOpen = isOpen === 1;
      branches.push(branch);
    }
  }
}
