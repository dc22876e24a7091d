import type { NoteId } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';

const COMMITS_KEPT = 500;
const MOST_LISTED = 200;

/** What one transaction changed, and who made it. */
export interface Commit {
  /** Counts this file's commits. */
  readonly seq: number;
  /** `interface`, `cli`, `sync`, or the name that a user of the library gave. */
  readonly origin: string;
  /** The notes with a new revision. Null stands for any: they were too many to list, or are not known. */
  readonly notes: readonly NoteId[] | null;
  /** The links that were made, moved or removed, or null likewise. */
  readonly links: readonly { readonly parent: NoteId; readonly child: NoteId }[] | null;
}

export function lastSeq(sql: Sql): number {
  return sql.value<number | null>('SELECT max(seq) FROM commit_log') ?? 0;
}

/** Stands for commits that the log does not hold. */
export function unknownCommit(seq: number): Commit {
  return { seq, origin: 'unknown', notes: null, links: null };
}

/** The commits after `seq`, oldest first. */
export function commitsAfter(sql: Sql, seq: number): Commit[] {
  const commits = sql
    .values<string>(
      `SELECT json_object('seq', seq, 'origin', origin, 'notes', json(notes), 'links', json(links))
       FROM commit_log WHERE seq > ? ORDER BY seq`,
      seq,
    )
    .map((json) => JSON.parse(json) as Commit);
  const missed = (commits[0]?.seq ?? 0) - 1;
  return missed > seq ? [unknownCommit(missed), ...commits] : commits;
}

/** Gathers what the open transaction changes. */
export class PendingCommit {
  private readonly lastRevision: number;
  private readonly links = new Set<string>();
  private isOfAll = false;

  constructor(
    private readonly sql: Sql,
    private readonly origin: string,
  ) {
    // Revisions are only ever added, so those after this one tell which notes have changed.
    this.lastRevision = sql.value<number | null>('SELECT max(sequence) FROM revision') ?? 0;
  }

  addLink(parent: NoteId, child: NoteId): void {
    if (this.links.size <= MOST_LISTED) this.links.add(`${parent} ${child}`);
  }

  /** For work that may change anything without writing a record, such as a repair. */
  addAll(): void {
    this.isOfAll = true;
  }

  /** Logs the commit, unless it changed no note and no link. */
  log(): void {
    const { sql, isOfAll } = this;
    const changed = 'SELECT DISTINCT +note FROM revision WHERE sequence > ? LIMIT ?';
    const notes = sql.values<NoteId>(changed, this.lastRevision, MOST_LISTED + 1);
    const links = [...this.links].map((link) => link.split(' ')).map(([parent, child]) => ({ parent, child }));
    if (notes.length + links.length === 0 && !isOfAll) return;
    const listed = (items: readonly unknown[]) =>
      isOfAll || items.length > MOST_LISTED ? null : JSON.stringify(items);
    const seq = sql.insert('INSERT INTO commit_log VALUES (NULL, ?, ?, ?)', this.origin, listed(notes), listed(links));
    // Trimming now and then leaves most commits with one page of the log to write.
    if (seq % 50 === 0) sql.run('DELETE FROM commit_log WHERE seq <= ?', seq - COMMITS_KEPT);
  }
}
