/** What every importer produces: a plain stream of items that knows nothing of documents. */

import type { CarriedFields } from './fields.js';
import type { NoteId, NoteState } from './note.js';
import type { ListSort } from './sort.js';

export interface IncomingAttachment {
  readonly name: string;
  /** Its keys that this version does not know. */
  readonly unknown?: NoteState['unknown'];
  /** The content, in pieces. It may be called more than once. */
  read(): Iterable<Uint8Array>;
}

export interface IncomingPlace {
  /** The source of a parent; null for the import's target. */
  readonly parent: string | null;
  /** Notes with a rank follow those without one, the lowest first. */
  readonly rank: number;
}

export interface IncomingNote {
  /** Names this note in its origin, the same on every import and unlike any other origin's: `markdown:/abs/a.md`. */
  readonly source: string;
  /** Sources of its parents, which may come later in the stream. With none, it lands under the import's target. */
  readonly parents: readonly string[];
  /** In place of `parents`, where no one order of arrival could give the order of every list. */
  readonly places?: readonly IncomingPlace[];
  /** Of its own list. */
  readonly sort?: ListSort;
  /** By source, the ids that it and the notes it names had in the document they came from. Those that are free are kept. */
  readonly ids?: ReadonlyMap<string, NoteId>;
  /** The note or task of which it is a partial copy. A document that has the original keeps that, and takes no copy. */
  readonly original?: { readonly note: NoteId; readonly task?: string };
  readonly title: string;
  readonly body: string;
  /** True for a folder or notebook, which becomes a note only to hold others and is counted apart. */
  readonly container?: boolean;
  /** `YYYY-MM-DD`; by default the day of `created`. */
  readonly date?: string;
  /** Milliseconds since 1970. */
  readonly created?: number;
  readonly modified?: number;
  readonly tags?: readonly string[];
  /** From a target as the body spells it (see `mentionTarget`) to the source of the note that it means. */
  readonly mentions?: ReadonlyMap<string, string>;
  readonly attachments?: readonly IncomingAttachment[];
  readonly fields?: Partial<CarriedFields & Pick<NoteState, 'unknown'>>;
  /** The body is then the lines of an encrypted note, as they are stored. */
  readonly encrypted?: boolean;
}

export type ImportItem =
  /** Siblings keep the order in which they arrive. */
  | { readonly kind: 'note'; readonly note: IncomingNote }
  /** A note that could not be read. The message names it and the cause. */
  | { readonly kind: 'skipped'; readonly message: string }
  /** A loss or a guess within a note that was read. */
  | { readonly kind: 'warning'; readonly message: string }
  /** How many notes and skips to expect, where that is known ahead. */
  | { readonly kind: 'total'; readonly count: number };

export type ImportStream = Iterable<ImportItem> | AsyncIterable<ImportItem>;
