import type { RecordName } from '../../model/note/records.js';
import type { Sql } from '../db/sql.js';

export interface SyncState {
  /** The folder that the user chose. The document has one of its own name in it. */
  readonly folder: string;
  readonly name: string;
  /** The folder's marker as it was last seen. */
  readonly marker: string;
  /** Every key that the folder's packs have been under, as JSON. */
  readonly keys: string;
  /** Of the last sync that was complete. */
  readonly time: number | null;
}

/** A pack whose records this document has taken in, or written. */
export interface KnownPack {
  readonly key: number;
  readonly hash: string;
  readonly size: number;
  readonly modified: number;
  /** Of the key that it is under; empty if it is plain. */
  readonly recipe: string;
  /** It holds something that must go, and is to be replaced. */
  readonly obsolete: number;
}

export function readSyncState({ sql }: { readonly sql: Sql }): SyncState | undefined {
  return sql.row('SELECT folder, name, marker, keys, time FROM sync');
}

export function hasUnsent({ sql }: { readonly sql: Sql }): boolean {
  return sql.value('SELECT 1 FROM unsent') !== undefined;
}

const IS_HELD = 'EXISTS (SELECT 1 FROM holding WHERE holding.kind = unsent.kind AND holding.id = unsent.id)';

/** Which pack in the folder holds which record. A record counts as sent only while one does. */
export class Ledger {
  constructor(private readonly sql: Sql) {}

  /** Forgets what the folder holds, so that all of it is read, and all that it lacks is sent. */
  reset(folder: string, name: string): void {
    const { sql } = this;
    const keys = sql.value<string>('SELECT keys FROM sync') ?? '[]';
    for (const table of ['holding', 'pack', 'sync']) sql.run(`DELETE FROM ${table}`);
    sql.run("INSERT INTO sync (folder, name, marker, keys) VALUES (?, ?, '', ?)", folder, name, keys);
    this.queueAll();
  }

  private queueAll(): void {
    this.sql.run(`
      INSERT OR IGNORE INTO unsent (kind, id)
      SELECT iif(id IN (SELECT id FROM erasure), 'erased', 'revision'), id FROM (SELECT id FROM revision ORDER BY sequence)
      UNION ALL SELECT 'erased blob', id FROM erasure WHERE kind = 'blob'
      UNION ALL SELECT 'link', parent || ' ' || child FROM link
      UNION ALL SELECT kind, id FROM unknown_part WHERE kind = 'unknown'`);
  }

  /** Forgets what every pack holds, so that the next sync reads them all again and sends only what they lack. */
  forgetPacks(): void {
    const { sql } = this;
    for (const table of ['holding', 'pack', 'unsent', 'waiting']) sql.run(`DELETE FROM ${table}`);
    if (readSyncState({ sql })) this.queueAll();
  }

  recordMarker(marker: string, keys: string): void {
    this.sql.run('UPDATE sync SET marker = ?, keys = ? WHERE marker != ? OR keys != ?', marker, keys, marker, keys);
  }

  /** Records that the folder's format is being raised, so that the user is told even if this sync is stopped. */
  recordRaise(): void {
    this.sql.run("REPLACE INTO preference (name, value) VALUES ('folder raised', 'true')");
  }

  /** True once after `recordRaise`. */
  takeRaise(): boolean {
    return this.sql.run("DELETE FROM preference WHERE name = 'folder raised'") > 0;
  }

  recordSuccess(time: number): void {
    this.sql.run('UPDATE sync SET time = ?', time);
  }

  get packs(): KnownPack[] {
    return this.sql.rows('SELECT * FROM pack');
  }

  addPack({ hash, size, modified, recipe }: Omit<KnownPack, 'key' | 'obsolete'>): number {
    return this.sql.insert(
      'INSERT INTO pack (hash, size, modified, recipe) VALUES (?, ?, ?, ?)',
      hash,
      size,
      modified,
      recipe,
    );
  }

  touchPack(pack: number, modified: number): void {
    this.sql.run('UPDATE pack SET modified = ? WHERE key = ?', modified, pack);
  }

  hold(pack: number, { kind, id }: RecordName): void {
    this.sql.run('INSERT OR IGNORE INTO holding (kind, id, pack) VALUES (?, ?, ?)', kind, id, pack);
  }

  markObsolete(pack: number): void {
    this.sql.run('UPDATE pack SET obsolete = 1 WHERE key = ?', pack);
  }

  /** Marks the packs that hold an erased revision, blob or unknown record, and drops what was kept to pass on with it. */
  retire(kind: 'revision' | 'chunk' | 'unknown', id: string): void {
    const which = kind === 'chunk' ? [`${id} `, `${id} ~`] : [id, id];
    this.sql.run('DELETE FROM unknown_part WHERE kind = ? AND id BETWEEN ? AND ?', kind, ...which);
    this.sql.run(
      'UPDATE pack SET obsolete = 1 WHERE key IN (SELECT pack FROM holding WHERE kind = ? AND id BETWEEN ? AND ?)',
      kind,
      ...which,
    );
  }

  /** The pack has gone, or is about to: its records are due again. */
  release(pack: number): void {
    this.sql.run('INSERT OR IGNORE INTO unsent (kind, id) SELECT kind, id FROM holding WHERE pack = ?', pack);
    this.sql.run('DELETE FROM holding WHERE pack = ?', pack);
    this.sql.run('DELETE FROM pack WHERE key = ?', pack);
  }

  /** The packs with a record that waits. */
  get packsThatWait(): KnownPack[] {
    return this.sql.rows(
      'SELECT * FROM pack WHERE key IN (SELECT pack FROM waiting CROSS JOIN holding USING (kind, id))',
    );
  }

  /** The records that wait, and that no pack holds. */
  get strays(): RecordName[] {
    return this.sql.rows(`
      SELECT kind, id FROM waiting
      WHERE NOT EXISTS (SELECT 1 FROM holding WHERE holding.kind = waiting.kind AND holding.id = waiting.id)`);
  }

  holdersOf({ kind, id }: RecordName): number[] {
    return this.sql.values('SELECT pack FROM holding WHERE kind = ? AND id = ?', kind, id);
  }

  /** Tells the records that are due at this moment from those that become so later. */
  queuedNow(): (name: RecordName) => boolean {
    const queued = new Set(this.sql.values<string>("SELECT kind || ' ' || id FROM unsent"));
    return ({ kind, id }) => queued.has(`${kind} ${id}`);
  }

  /** The record has a new value, which no pack holds. */
  supersede({ kind, id }: RecordName): void {
    this.sql.run('DELETE FROM holding WHERE kind = ? AND id = ?', kind, id);
    this.sql.run('INSERT OR IGNORE INTO unsent (kind, id) VALUES (?, ?)', kind, id);
  }

  /** Drops from the queue what some pack holds already, and returns how much is left. */
  trimQueue(): number {
    this.sql.run(`DELETE FROM unsent WHERE ${IS_HELD}`);
    return this.sql.value<number>('SELECT count(*) FROM unsent') ?? 0;
  }

  /** Takes the next records off the queue. */
  takeDue(count: number): RecordName[] {
    const due = this.sql.rows<RecordName & { key: number; isHeld: number }>(
      `SELECT *, ${IS_HELD} AS isHeld FROM unsent ORDER BY key LIMIT ?`,
      count,
    );
    this.sql.run('DELETE FROM unsent WHERE key <= ?', due.at(-1)?.key ?? 0);
    return due.length > 0 && due.every(({ isHeld }) => isHeld)
      ? this.takeDue(count)
      : due.filter(({ isHeld }) => !isHeld);
  }
}
