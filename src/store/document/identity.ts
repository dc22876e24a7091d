import { existsSync } from 'node:fs';
import { isSameFile } from '../../system/directories.js';
import { openDatabase } from '../db/connection.js';
import { tryRead } from '../db/damage.js';
import { randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';

/** Which document a file is. It is a preference, so that a file of format 1 can have one too. */
export interface Identity {
  /** Names its automatic backup. Each device's file has its own. */
  readonly id: string;
  /** Where the file was when it was last written. */
  readonly path: string;
  /** `backup` is a copy that still has its original's id. A `fork` has got its own, and has not been synced since. */
  readonly role: 'original' | 'backup' | 'fork';
  /** Changes when the automatic backup can no longer go by what is new, as after a repair or a change of password. */
  readonly generation: string;
  /** The folder of its automatic backup, so that erasures reach that even after the setting has changed. */
  readonly backup?: string | undefined;
}

export function newIdentity(path: string, role: Identity['role'] = 'original'): Identity {
  return { id: randomId(), path, role, generation: randomId() };
}

export function readIdentity(sql: Sql): Identity | undefined {
  const identity = tryRead(
    () =>
      JSON.parse(
        sql.value<string>("SELECT value FROM preference WHERE name = 'identity'") ?? 'null',
      ) as Identity | null,
  );
  // The id becomes the name of a folder.
  return identity && /^[\da-f]{20}$/.test(identity.id) && typeof identity.path === 'string' ? identity : undefined;
}

export function writeIdentity(sql: Sql, identity: Identity): void {
  sql.run("REPLACE INTO preference (name, value) VALUES ('identity', ?)", JSON.stringify(identity));
}

export function changeIdentity(sql: Sql, changes: Partial<Identity>): void {
  const identity = readIdentity(sql);
  if (identity) writeIdentity(sql, { ...identity, ...changes });
}

/** That of a file that is not open here. Null if the file cannot be read, and undefined if it has none. */
export function identityAt(path: string, password: string | null): Identity | null | undefined {
  try {
    const { sql } = openDatabase(path, password);
    try {
      return readIdentity(sql);
    } finally {
      sql.connection.close();
    }
  } catch {
    return null;
  }
}

/** Whether the file at `path` has the id of another that still exists. One that was renamed or carried away has not. */
export function hasBorrowedId(identity: Identity, path: string, password: string | null): boolean {
  if (identity.role === 'backup') return true;
  if (identity.path === path || !existsSync(identity.path) || isSameFile(identity.path, path)) return false;
  const other = identityAt(identity.path, password);
  return other === null || other?.id === identity.id;
}

/** The identity that a file must be given before it is written. Undefined if it has the right one. */
export function identityToClaim(sql: Sql, path: string, password: string | null): Identity | undefined {
  const identity = readIdentity(sql);
  if (!identity) return newIdentity(path);
  if (hasBorrowedId(identity, path, password)) return newIdentity(path, 'fork');
  return identity.path === path ? undefined : { ...identity, path };
}
