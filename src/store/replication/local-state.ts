import type { Sql } from '../db/sql.js';
import { Ledger, readSyncState, type SyncState } from '../records/ledger.js';

/** What belongs to one copy of a document, and is worth having again after a restore. */
export interface LocalState {
  /** The sort of each list, and the bookmarks. */
  readonly preferences: readonly { readonly name: string; readonly value: string }[];
  readonly sync: Pick<SyncState, 'folder' | 'name' | 'marker' | 'keys'> | undefined;
}

export function readLocalState(sql: Sql): LocalState {
  const select = "SELECT name, value FROM preference WHERE name GLOB 'sort *' OR name GLOB 'bookmark *'";
  return { preferences: sql.rows(select), sync: readSyncState({ sql }) };
}

/** Fills in what the document lacks of it. */
export function restoreLocalState(sql: Sql, { preferences, sync }: LocalState): void {
  for (const { name, value } of preferences) sql.run('INSERT OR IGNORE INTO preference VALUES (?, ?)', name, value);
  if (!sync || readSyncState({ sql })) return;
  const ledger = new Ledger(sql);
  ledger.reset(sync.folder, sync.name);
  ledger.recordMarker(sync.marker, sync.keys);
}
