import type { NoteId } from '../../model/note/note.js';
import { tryRead } from '../db/damage.js';
import type { Sql } from '../db/sql.js';
import { lastSeq } from './commit-log.js';

export type ActionKind =
  'add' | 'edit' | 'link' | 'unlink' | 'copy' | 'move' | 'reorder' | 'delete' | 'restore' | 'import' | 'decrypt';

/** One step of undo, as the user thinks of it. */
export interface Action {
  readonly kind: ActionKind;
  /** The note that it was about, if there was just one. */
  readonly subject: NoteId | null;
}

export interface Step extends Action {
  readonly key: number;
}

export type UndoDirection = 'undo' | 'redo';

/** Whose steps undo takes: the document's last, whoever made it, or the caller's own last. */
export type UndoScope = 'any' | 'own';

/** One opening of a document. Its own steps are those that it made, and those that its origin made before it. */
export interface Session {
  readonly origin: string;
  readonly id: string;
  readonly began: number;
  /** The last step at that time. Those up to it that have no origin, as format 1 gave none, are anybody's. */
  readonly lastStep: number;
}

export function beginSession(sql: Sql, origin: string): Session {
  // A damaged log must not keep the document from opening.
  const lastStep = tryRead(() => sql.value<number | null>('SELECT max(key) FROM action')) ?? 0;
  return { origin, id: Math.random().toString(36).slice(2), began: Date.now(), lastStep };
}

const STEPS = 'action LEFT JOIN action_origin ON action = key';
const IS_OWN = 'iif(origin IS NULL, key <= @lastStep, session = @id OR (origin = @origin AND time <= @began))';

/** The step that undo or redo would take. */
export function findStep(sql: Sql, session: Session, direction: UndoDirection, scope: UndoScope): Step | undefined {
  const whose = scope === 'own' ? IS_OWN : 'NOT coalesce(superseded, 0)';
  const which = direction === 'undo' ? 'undone = 0 ORDER BY key DESC' : 'undone = 1 ORDER BY undone_at DESC, key';
  return sql.row<Step>(`SELECT key, kind, subject FROM ${STEPS} WHERE ${whose} AND ${which} LIMIT 1`, { ...session });
}

export function markStep(sql: Sql, { key }: Step, direction: UndoDirection): void {
  sql.run('UPDATE action SET undone = ? WHERE key = ?', Number(direction === 'undo'), key);
  sql.run(
    `INSERT INTO action_origin (action, undone_at) VALUES (?, ?)
     ON CONFLICT DO UPDATE SET undone_at = excluded.undone_at, superseded = 0`,
    ...[key, lastSeq(sql) + 1],
  );
}

/** Records what one action changes, so that it can be undone. An action that changes nothing leaves no step. */
export class UndoLog {
  private key: number | undefined;

  constructor(
    private readonly sql: Sql,
    private readonly action: Action,
    private readonly session: Session,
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
    if (this.key !== undefined) return this.key;
    const { sql, action, session } = this;
    if (sql.value('SELECT 1 FROM action WHERE undone = 1')) this.endRedo();
    this.key = sql.insert('INSERT INTO action (kind, subject) VALUES (?, ?)', action.kind, action.subject);
    sql.run(
      'REPLACE INTO action_origin (action, origin, session, time) VALUES (?, ?, ?, ?)',
      this.key,
      session.origin,
      session.id,
      Date.now(),
    );
    return this.key;
  }

  /** A new step ends redo, except for other callers of their own steps. */
  private endRedo(): void {
    const { sql, session } = this;
    const own = `SELECT key FROM ${STEPS} WHERE undone = 1 AND (origin IS NULL OR ${IS_OWN})`;
    for (const key of sql.values<number>(own, { ...session })) {
      sql.run('DELETE FROM action WHERE key = ?', key);
      sql.run('DELETE FROM action_origin WHERE action = ?', key);
    }
    sql.run('UPDATE action_origin SET superseded = 1 WHERE action IN (SELECT key FROM action WHERE undone = 1)');
  }
}
