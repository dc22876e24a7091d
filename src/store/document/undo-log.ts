import type { NoteId } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';

export type ActionKind =
  'add' | 'edit' | 'link' | 'unlink' | 'copy' | 'move' | 'reorder' | 'delete' | 'restore' | 'import' | 'decrypt';

/** One step of undo, as the user thinks of it. */
export interface Action {
  readonly kind: ActionKind;
  /** The note that it was about, if there was just one. */
  readonly subject: NoteId | null;
}

/** Notes what one action changes, so that it can be undone. An action that changes nothing leaves no step. */
export class UndoLog {
  private key: number | undefined;

  constructor(
    private readonly sql: Sql,
    private readonly action: Action,
  ) {}

  recordNote(note: NoteId, before: string | null, after: string): void {
    this.sql.run(
      'INSERT INTO action_note VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET after = excluded.after',
      ...[this.step(), note, before, after],
    );
  }

  /** `before` and `after` are positions, or null for a link that is not present. */
  recordLink(parent: NoteId, child: NoteId, before: string | null, after: string | null): void {
    this.sql.run(
      'INSERT INTO action_link VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET after = excluded.after',
      ...[this.step(), parent, child, before, after],
    );
  }

  private step(): number {
    if (this.key === undefined) {
      this.sql.run('DELETE FROM action WHERE undone = 1');
      this.key = this.sql.insert(
        'INSERT INTO action (kind, subject) VALUES (?, ?)',
        this.action.kind,
        this.action.subject,
      );
    }
    return this.key;
  }
}

/** One open transaction. Whatever writes records takes one, so nothing is written outside a transaction. */
export interface Transaction {
  readonly sql: Sql;
  readonly time: number;
  /** Null for changes that cannot be undone, and for undo itself. */
  readonly undoLog: UndoLog | null;
  /** Notes that a merge may have left with no path from the root. They are looked at before the commit. */
  readonly maybeOrphans: Set<NoteId>;
}
