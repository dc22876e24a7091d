import type { NoteId } from '../../model/note/note.js';
import type { Key } from '../../system/cipher.js';
import type { Sql } from '../db/sql.js';
import type { PendingCommit } from './commit-log.js';
import type { UndoLog } from './undo-log.js';

/**
 * What reading a document takes. The document itself shows what is committed, a transaction adds its own changes, and a
 * snapshot stays as it began. So code within one of those must read through it, and not through the document.
 */
export interface View {
  readonly sql: Sql;
  readonly path: string;
  readonly name: string;
  /** The keys of the notes that are unlocked. They are only ever in memory. */
  readonly keyring: Map<NoteId, readonly Key[]>;
  /** The preferences that a read-only document cannot store, as JSON. */
  readonly unsavedPreferences: Map<string, string>;
}

/** One open transaction. Whatever writes records takes one, so nothing is written outside a transaction. */
export interface Transaction extends View {
  readonly time: number;
  /** Null for changes that cannot be undone, and for undo itself. */
  readonly undoLog: UndoLog | null;
  /** Is told of each link that is written. */
  readonly commit: PendingCommit;
  /** Notes that a merge may have left with no path from the root. They are looked at before the commit. */
  readonly maybeOrphans: Set<NoteId>;
}
