import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { View } from '../../store/document/view.js';
import { findRow, readWholeList } from '../../store/queries/lists.js';

export interface Place {
  /** Null at the top of the export. */
  readonly parent: TreeNote | null;
  /** From 1. */
  readonly rank: number;
}

export interface TreeNote {
  readonly id: NoteId;
  readonly title: string;
  readonly encrypted: boolean;
  /** The first is its home, where it is written: of all its places, the nearest to the top. */
  readonly places: [Place, ...Place[]];
  /** Of its home, from 0. */
  readonly depth: number;
  /** Its whole list, wherever each has its home. */
  readonly children: TreeNote[];
}

/** The notes of an export, without their texts. Each is there once, however many paths lead to it. */
export interface Tree {
  readonly tops: readonly TreeNote[];
  /** Shallow notes first, so a note's home comes before it. */
  readonly notes: ReadonlyMap<NoteId, TreeNote>;
}

export type ListOrder = (view: View, list: NoteId) => NoteId[];

export const asShown: ListOrder = (view, list) => readWholeList(view, list).map(({ id }) => id);

export async function gatherTree(
  view: View,
  ids: readonly NoteId[],
  order: ListOrder,
  progress: Progress,
): Promise<Tree> {
  const notes = new Map<NoteId, TreeNote>();
  const lists: TreeNote[] = [];
  const fill = async (list: TreeNote[], parent: TreeNote | null, members: Iterable<NoteId>) => {
    for (const id of members) {
      const place = { parent, rank: list.length + 1 };
      let note = notes.get(id);
      if (note) note.places.push(place);
      else {
        const row = findRow(view, id);
        if (!row?.live) continue;
        const depth = parent ? parent.depth + 1 : 0;
        note = { id, title: row.title, encrypted: row.encrypted, places: [place], depth, children: [] };
        notes.set(id, note);
        if (row.children > 0) lists.push(note);
      }
      list.push(note);
      await progress.advance(0);
    }
  };
  const tops: TreeNote[] = [];
  await fill(tops, null, new Set(ids.flatMap((id) => (id === ROOT ? asShown(view, ROOT) : id))));
  for (const note of lists) await fill(note.children, note, order(view, note.id));
  return { tops, notes };
}

export function childrenAtHome(note: TreeNote): TreeNote[] {
  return note.children.filter((child) => child.places[0].parent === note);
}

/** Each note at its home, followed by those below it. */
export function* inReadingOrder({ tops }: Tree): Generator<TreeNote> {
  const pending = tops.toReversed();
  for (let note = pending.pop(); note; note = pending.pop()) {
    yield note;
    for (const child of childrenAtHome(note).reverse()) pending.push(child);
  }
}

export function parentsWithin({ places }: TreeNote): TreeNote[] {
  return places.flatMap(({ parent }) => parent ?? []);
}
