import { APPLICATION_ID, FORMAT_1, format2Tables } from './schema.js';
import type { Sql } from './sql.js';

/**
 * Takes a database to the next format. Where `schema` is `temp`, the file must stay as it is, and the migration only
 * makes stand-ins for what is missing. Derived tables are filled afterwards, by their indexers.
 */
type Migration = (sql: Sql, schema: 'main' | 'temp') => void;

/** Entry `n` takes a document from format `n` to `n + 1`. A released entry never changes. */
const MIGRATIONS: readonly Migration[] = [
  ({ connection }) => connection.exec(FORMAT_1),
  ({ connection }, schema) => connection.exec(format2Tables(schema)),
];

export const FORMAT = MIGRATIONS.length;

export function formatOf({ connection }: Sql): number {
  return connection.pragma('user_version', { simple: true }) as number;
}

/** Lets this connection use a file of an older format as a current one, through tables that are only in memory. */
export function addStandIns(sql: Sql): void {
  for (const migration of MIGRATIONS.slice(formatOf(sql))) migration(sql, 'temp');
}

/** Brings the file to `format`, within the caller's transaction. What the stand-ins hold is carried over. */
export function migrate(sql: Sql, format = FORMAT): void {
  const { connection } = sql;
  for (const migration of MIGRATIONS.slice(formatOf(sql), format)) migration(sql, 'main');
  for (const table of sql.values<string>("SELECT name FROM temp.sqlite_schema WHERE type = 'table'")) {
    connection.exec(`REPLACE INTO main.${table} SELECT * FROM temp.${table}; DROP TABLE temp.${table}`);
  }
  connection.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${format};`);
}
