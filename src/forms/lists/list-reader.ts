import { findRow, indexInList, isListed, readList, type Direction, type NoteRow } from '../../api/lists.js';
import type { Document } from '../../api/workspace.js';
import { groupDigits } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';

const MOST_REMEMBERED = 5000;

/** Reads lists, and counts along as it goes, so that showing `3/7` need not count a long list at every key. */
export class ListReader {
  private readonly indexes = new Map<string, number>();

  constructor(private readonly document: Document) {}

  read(list: NoteId, from: NoteId | null, direction: Direction, count: number): NoteRow[] {
    const rows = readList(this.document, list, from, direction, count);
    const start = from !== null ? this.indexes.get(`${list} ${from}`) : direction > 0 ? -1 : this.sizeOf(list);
    if (start === undefined) return rows;
    if (this.indexes.size > MOST_REMEMBERED) this.forget();
    if (from !== null) this.indexes.set(`${list} ${from}`, start);
    rows.forEach(({ id }, step) => this.indexes.set(`${list} ${id}`, start + direction * (step + 1)));
    return rows;
  }

  /** Null unless the note is in that list. */
  find(list: NoteId, id: NoteId): NoteRow | null {
    return isListed(this.document, list, id) ? findRow(this.document, id) : null;
  }

  sizeOf(list: NoteId): number {
    return findRow(this.document, list)?.children ?? 0;
  }

  /** `3/7`. `neighbours` are the ids shown with it from the same list, in order, itself among them. */
  position(list: NoteId, id: NoteId, neighbours: readonly NoteId[]): string {
    const index = this.indexes.get(`${list} ${id}`) ?? indexInList(this.document, list, id);
    const first = index - neighbours.indexOf(id);
    neighbours.forEach((other, step) => this.indexes.set(`${list} ${other}`, first + step));
    return `${groupDigits(index + 1)}/${groupDigits(this.sizeOf(list))}`;
  }

  forget(): void {
    this.indexes.clear();
  }
}
