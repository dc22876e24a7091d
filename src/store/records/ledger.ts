import type { RecordName } from '../../model/note/records.js';
import type { Progress } from '../../model/progress.js';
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

const NAMES_AT_ONCE = 500;

/** A pack that is obsolete is about to go, so it does not count. */
const isHeld = (kind: string, id: string) => `EXISTS (
  SELECT 1 FROM holding CROSS JOIN pack ON pack.key = holding.pack
  WHERE holding.kind = ${kind} AND holding.id = ${id} AND NOT obsolete)`;
const IS_HELD = isHeld('unsent.kind', 'unsent.id');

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

  /** A link follows its note, so that a device which has taken in only some packs has those notes in their places. */
  private queueAll(): void {
    this.sql.run(`
      INSERT OR IGNORE INTO unsent (kind, id)
      SELECT kind, id FROM (
        SELECT iif(id IN (SELECT id FROM erasure), 'erased', 'revision') AS kind, id, sequence AS turn FROM revision
        UNION ALL SELECT 'link', parent || ' ' || child, (SELECT min(sequence) + 0.5 FROM revision WHERE note = child) FROM link
        ORDER BY turn)
      UNION ALL SELECT 'erased blob', id FROM erasure WHERE kind = 'blob'
      UNION ALL SELECT kind, id FROM unknown_part WHERE kind = 'unknown'`);
  }

  /** The document no longer has a sync folder. */
  forgetFolder(): void {
    this.sql.run('DELETE FROM sync');
    this.forgetPacks();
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

  /** Makes the pack's records due again. It stays known until it has been deleted, since it still holds them. */
  beginReplacing(pack: number): void {
    this.markObsolete(pack);
    this.sql.run(
      `INSERT OR IGNORE INTO unsent (kind, id)
       SELECT kind, id FROM holding AS own WHERE pack = ? AND NOT ${isHeld('own.kind', 'own.id')}`,
      pack,
    );
  }

  forgetPack(pack: number): void {
    this.sql.run('DELETE FROM holding WHERE pack = ?', pack);
    this.sql.run('DELETE FROM pack WHERE key = ?', pack);
  }

  /** The pack has gone: its records are due again. */
  release(pack: number): void {
    this.beginReplacing(pack);
    this.forgetPack(pack);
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

  isHeld({ kind, id }: RecordName): boolean {
    return this.sql.value(`SELECT ${isHeld('?', '?')}`, kind, id) === 1;
  }

  /** The record has a new value, which no pack holds. */
  supersede({ kind, id }: RecordName): void {
    this.sql.run('DELETE FROM holding WHERE kind = ? AND id = ?', kind, id);
    this.sql.run('INSERT OR IGNORE INTO unsent (kind, id) VALUES (?, ?)', kind, id);
  }

  dequeue({ kind, id }: RecordName): void {
    this.sql.run('DELETE FROM unsent WHERE kind = ? AND id = ?', kind, id);
  }

  get queueLength(): number {
    return this.sql.value<number>('SELECT count(*) FROM unsent') ?? 0;
  }

  /** Drops from the queue what the folder has. Returns `KIND ID` for each record that no pack at all holds. */
  async trimQueue(progress: Progress): Promise<Set<string>> {
    const news = new Set<string>();
    for (const name of this.queued()) {
      if (name.isHeld) this.dequeue(name);
      else if (this.holdersOf(name).length === 0) news.add(`${name.kind} ${name.id}`);
      await progress.advance(0);
    }
    return news;
  }

  /** What the folder lacks, oldest first. */
  *due(): Generator<RecordName> {
    for (const { kind, id, isHeld: held } of this.queued()) if (!held) yield { kind, id };
  }

  private *queued(): Generator<RecordName & { isHeld: number }> {
    const select = `SELECT *, ${IS_HELD} AS isHeld FROM unsent WHERE key > ? ORDER BY key LIMIT ${NAMES_AT_ONCE}`;
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows: (RecordName & { key: number; isHeld: number })[] = this.sql.rows(select, after);
      yield* rows;
      after = rows.at(-1)?.key;
    }
  }
}
