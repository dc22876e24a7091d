import type { NotexError } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';

/** A note as one list holds it. */
export interface Placement {
  readonly parent: NoteId;
  readonly id: NoteId;
}

/** Where a new note goes: at the end of a list, or above a note as one more of its parents. */
export type Destination = { readonly parent: NoteId } | { readonly child: NoteId };

/** The tally of an operation on several notes, some of which may have to be left out. */
export class BatchResult {
  done = 0;
  skipped = 0;
  /** Why the first note was skipped. */
  reason: NotexError | null = null;
  /** The first note that arrived, for the cursor to go to. */
  first: NoteId | null = null;

  add(id: NoteId): void {
    this.done++;
    this.first ??= id;
  }

  skip(reason: () => NotexError): void {
    this.skipped++;
    this.reason ??= reason();
  }

  /** An operation that could do nothing at all fails, and says why. */
  orFail(): this {
    if (this.done === 0 && this.reason) throw this.reason;
    return this;
  }
}

/** The note that names a step of undo, if the step is about just one. */
export function subjectOf(ids: readonly NoteId[]): NoteId | null {
  return ids.length === 1 ? (ids[0] ?? null) : null;
}
