import type Database from 'better-sqlite3-multiple-ciphers';

// SQLite replays any WAL into any file of the same name. A stamp ties the two together. It is the schema cookie, which is
// on page 1 however the file is laid out, and which may have any value so long as a change of the schema changes it.
// Its high bits are a hash of the stamp before it, and the others are random. A new one is written only once the file
// itself has the present one, so the file alone is never more than one stamp behind its WAL.

const RANDOM_BITS = 17;
const HASHES = 2 ** 14 - 1;
/** SQLite adds one for each change of the schema, VACUUM too. */
const MOST_ADDED = 1024;

/** Never 0, which the high bits are in a file that has had no stamp yet. */
const hashOf = (stamp: number) => 1 + ((Math.imul(stamp, 0x9e3779b1) >>> 8) % HASHES);

export function readStamp(connection: Database.Database): number {
  return connection.pragma('schema_version', { simple: true }) as number;
}

/** Whether a file with the stamp `alone` can be the one whose WAL has `withWal`. */
export function leadsTo(alone: number, withWal: number): boolean {
  return (withWal >= alone && withWal - alone < MOST_ADDED) || withWal >>> RANDOM_BITS === hashOf(alone);
}

/** The pages in the WAL, and how many of them the file lacks. Not within a transaction. */
export function walPages(connection: Database.Database): { readonly all: number; readonly pending: number } {
  const [row] = connection.pragma('main.wal_checkpoint(NOOP)') as { busy: number; log: number; checkpointed: number }[];
  return row?.busy === 0 ? { all: row.log, pending: row.log - row.checkpointed } : { all: NaN, pending: NaN };
}

/** The present stamp, if the file itself has it and all else. Not within a transaction. */
export function settledStamp(connection: Database.Database): number | undefined {
  const stamp = readStamp(connection);
  return walPages(connection).pending === 0 ? stamp : undefined;
}

/** Writes the next stamp into the open transaction, unless the present one is no longer `settled`. */
export function restamp(connection: Database.Database, settled: number | undefined): void {
  if (settled === undefined || readStamp(connection) !== settled) return;
  const random = Math.floor(Math.random() * (2 ** RANDOM_BITS - MOST_ADDED));
  // The driver's defensive mode ignores this pragma.
  connection.unsafeMode(true);
  try {
    connection.exec(`PRAGMA schema_version = ${(hashOf(settled) << RANDOM_BITS) | random}`);
  } finally {
    connection.unsafeMode(false);
  }
}
