import { UserError } from '../model/errors.js';
import type { NoteId } from '../model/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from './document.js';
import { isListed } from './graph.js';
import type { Change } from './journal.js';
import { linkPosition, positionsBefore, writeLink } from './links.js';
import { readList, type Direction } from './lists.js';
import { subjectOf, type Placement } from './outcome.js';
import { sortOf } from './preferences.js';

/** Where notes are to go. */
export interface Target {
  readonly list: NoteId;
  /** Just above (-1) or below (1) a note, as the list is shown. Otherwise, and in a sorted list, they go to the end. */
  readonly beside?: { readonly id: NoteId; readonly side: Direction };
}

export function requireByHand(document: Document, list: NoteId): void {
  if (sortOf(document, list).by === 'manual') return;
  throw new UserError('This list is sorted, so its order cannot be changed. Choose View > Sort > By hand first.');
}

/** Puts notes in a list, in the order given, or moves them within it. */
export class Seating {
  private readonly positions: Map<NoteId, string>;

  constructor(
    private readonly change: Change,
    document: Document,
    private readonly target: Target,
    ids: readonly NoteId[],
  ) {
    const { list, beside } = target;
    const { by, descending } = sortOf(document, list);
    const distinct = new Set(ids);
    let next: NoteId | null = null;
    if (beside && by === 'manual' && isListed(change.sql, list, beside.id)) {
      const later = descending ? -1 : 1;
      const after = (id: NoteId) => readList(document, list, id, later, 1)[0]?.id ?? null;
      next = beside.side === later ? after(beside.id) : beside.id;
      while (next !== null && distinct.has(next)) next = after(next);
    }
    const inOrder = by === 'manual' && descending ? [...distinct].reverse() : [...distinct];
    this.positions = positionsBefore(change.sql, list, inOrder, next);
    // These are the notes that had to make room.
    for (const id of this.positions.keys()) if (!distinct.has(id)) this.seat(id);
  }

  seat(id: NoteId): void {
    writeLink(this.change, this.target.list, id, this.positions.get(id) ?? null);
  }
}

/** Groups placements by list, each group in the order that its list is shown in if that is by hand. */
export function inListOrder<Item extends Placement>(document: Document, placements: readonly Item[]): Item[] {
  const lists = new Map<NoteId, { item: Item; key: string }[]>();
  for (const item of placements) {
    const list = lists.get(item.parent) ?? [];
    list.push({ item, key: `${linkPosition(document.sql, item.parent, item.id) ?? '~'} ${item.id}` });
    lists.set(item.parent, list);
  }
  return [...lists].flatMap(([parent, list]) => {
    const { by, descending } = sortOf(document, parent);
    if (by === 'manual') list.sort((a, b) => (a.key < b.key !== descending ? -1 : 1));
    return list.map(({ item }) => item);
  });
}

/** Moves each note one step up (-1) or down (1) its list. Returns how many had room to move. */
export function shiftNotes(
  document: Document,
  placements: readonly Placement[],
  direction: Direction,
  progress: Progress,
): Promise<number> {
  const action = { kind: 'reorder', subject: subjectOf(placements.map(({ id }) => id)) } as const;
  return document.changeInSteps(action, async (change) => {
    const leadingFirst = inListOrder(document, placements);
    if (direction > 0) leadingFirst.reverse();
    const chosen = new Set(placements.map(({ parent, id }) => `${parent} ${id}`));
    let moved = 0;
    progress.begin(placements.length);
    for (const { parent, id } of leadingFirst) {
      requireByHand(document, parent);
      const [passed] = readList(document, parent, id, direction, 1);
      if (passed && !chosen.has(`${parent} ${passed.id}`)) {
        // A note that is only shown here has no position to go past until it is given one.
        if (!linkPosition(change.sql, parent, passed.id))
          new Seating(change, document, { list: parent }, [passed.id]).seat(passed.id);
        new Seating(change, document, { list: parent, beside: { id: passed.id, side: direction } }, [id]).seat(id);
        moved++;
      }
      await progress.advance();
    }
    return moved;
  });
}
