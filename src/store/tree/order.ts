import { NotexError } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { isListed } from '../derived/graph.js';
import { subjectOf, type Placement } from '../document/batch.js';
import type { Document } from '../document/document.js';
import { appendLink, linkPosition, positionsBefore, writeLink } from '../document/links.js';
import { sortOf } from '../document/preferences.js';
import type { Transaction, View } from '../document/view.js';
import { readList, type Direction } from '../queries/lists.js';

/** Where notes are to go. */
export interface Target {
  readonly list: NoteId;
  /** Just above (-1) or below (1) a note, as the list is shown. Otherwise, and in a sorted list, they go where new notes do. */
  readonly beside?: { readonly id: NoteId; readonly side: Direction };
}

export function requireByHand(view: View, list: NoteId): void {
  if (sortOf(view, list).by === 'manual') return;
  throw new NotexError('list-sorted', 'This list is sorted, so its order cannot be changed.');
}

/** Puts notes in a list, in the order given, or moves them within it. */
export class Positioner {
  /** Whether they go beside a note, and not just to the end. */
  readonly isExact: boolean;
  private readonly positions: Map<NoteId, string>;

  constructor(
    private readonly tx: Transaction,
    private readonly target: Target,
    ids: readonly NoteId[],
  ) {
    const { list, beside } = target;
    const { by, descending } = sortOf(tx, list);
    const distinct = new Set(ids);
    this.isExact = beside !== undefined && by === 'manual';
    let next: NoteId | null = null;
    if (beside && this.isExact && isListed(tx.sql, list, beside.id)) {
      const later = descending ? -1 : 1;
      next = beside.side === later ? (readList(tx, list, beside.id, later, 1)[0]?.id ?? null) : beside.id;
    }
    const inOrder = by === 'manual' && descending ? [...distinct].reverse() : [...distinct];
    this.positions = positionsBefore(tx.sql, list, inOrder, next);
    // These are the notes that had to make room.
    for (const id of this.positions.keys()) if (!distinct.has(id)) this.place(id);
  }

  place(id: NoteId): void {
    writeLink(this.tx, this.target.list, id, this.positions.get(id) ?? null);
  }
}

/** Groups placements by list, each group in the order that its list is shown in if that is by hand. */
export function inListOrder<Item extends Placement>(view: View, placements: readonly Item[]): Item[] {
  const lists = new Map<NoteId, { item: Item; key: string }[]>();
  for (const item of placements) {
    const list = lists.get(item.parent) ?? [];
    list.push({ item, key: `${linkPosition(view.sql, item.parent, item.id) ?? '~'} ${item.id}` });
    lists.set(item.parent, list);
  }
  return [...lists].flatMap(([parent, list]) => {
    const { by, descending } = sortOf(view, parent);
    if (by === 'manual') list.sort((a, b) => (a.key < b.key !== descending ? -1 : 1));
    return list.map(({ item }) => item);
  });
}

/** Chosen notes that are next to each other, the leading one first, and the note ahead of them if there is one. */
interface Run {
  readonly list: NoteId;
  readonly ids: NoteId[];
  readonly ahead: NoteId | undefined;
}

async function runsOf(view: View, placements: readonly Placement[], direction: Direction, progress: Progress) {
  const leadingFirst = inListOrder(view, placements);
  if (direction > 0) leadingFirst.reverse();
  const runs = new Map<string, Run>();
  for (const { parent, id } of leadingFirst) {
    if (runs.has(`${parent} ${id}`)) continue;
    requireByHand(view, parent);
    const ahead = readList(view, parent, id, direction, 1)[0]?.id;
    const run = runs.get(`${parent} ${ahead ?? ''}`) ?? { list: parent, ids: [], ahead };
    run.ids.push(id);
    runs.set(`${parent} ${id}`, run);
    await progress.advance(0);
  }
  return new Set(runs.values());
}

/** Moves each note one step up (-1) or down (1) its list. Returns how many had room to move. */
export function shiftNotes(
  document: Document,
  placements: readonly Placement[],
  direction: Direction,
  progress: Progress,
): Promise<number> {
  const action = { kind: 'reorder', subject: subjectOf(placements.map(({ id }) => id)) } as const;
  return document.transactInSteps(action, progress, async (tx) => {
    let moved = 0;
    progress.begin(placements.length);
    // Seated one by one, the notes of a run would each halve the same gap, and their positions would grow ever longer.
    for (const { list, ids, ahead } of await runsOf(tx, placements, direction, progress)) {
      if (ahead === undefined) continue;
      // A note that is only shown here has no position to go past until it is given one.
      if (!linkPosition(tx.sql, list, ahead)) appendLink(tx, list, ahead);
      if (direction > 0) ids.reverse();
      const positioner = new Positioner(tx, { list, beside: { id: ahead, side: direction } }, ids);
      for (const id of ids) {
        positioner.place(id);
        moved++;
        await progress.advance();
      }
    }
    return moved;
  });
}
