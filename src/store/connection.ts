import type Database from 'better-sqlite3-multiple-ciphers';
import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UserError } from '../model/errors.js';
import { isDamage } from './damage.js';
import { APPLICATION_ID, FORMAT, MIGRATIONS } from './schema.js';
import { Sql } from './sql.js';

export const BUSY_TIMEOUT_MS = 5000;
const HEADER = { size: 100, magic: 'SQLite format 3\0', formatAt: 60, applicationAt: 68 };

export function driverPath(): string {
  return createRequire(import.meta.url).resolve('better-sqlite3-multiple-ciphers');
}

function connect(path: string, options: Database.Options): Database.Database {
  // The driver reads this once, as it loads. Paths here are absolute, so none is taken for a URI by mistake.
  process.env.SQLITE_USE_URI = '1';
  const Driver = createRequire(import.meta.url)(driverPath()) as typeof Database;
  return new Driver(path, { timeout: BUSY_TIMEOUT_MS, ...options });
}

function checkFormat(path: string, format: number): void {
  if (format <= FORMAT) return;
  throw new UserError(
    '{path} was written by a newer notex (format {format}; this one reads up to {known}). Update notex to open it.',
    { path, format, known: FORMAT },
  );
}

/** Judges a file by its first bytes, because SQLite may write to a file merely on opening it. */
function checkHeader(path: string): void {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new UserError('{path} is a folder, not a notex document.', { path });
  const header = Buffer.alloc(HEADER.size);
  if (stats.isFile()) {
    const file = openSync(path, 'r');
    readSync(file, header, 0, HEADER.size, 0);
    closeSync(file);
  }
  const isSqlite = header.toString('latin1', 0, HEADER.magic.length) === HEADER.magic;
  if (!isSqlite || header.readInt32BE(HEADER.applicationAt) !== APPLICATION_ID) {
    throw new UserError('{path} is not a notex document. To bring notes in from other files, use "notex import".', {
      path,
    });
  }
  checkFormat(path, header.readInt32BE(HEADER.formatAt));
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    // The journal is a file beside the document.
    accessSync(dirname(path), constants.W_OK);
  } catch {
    return false;
  }
  // The administrator may write to anything, but a file marked read-only is meant to be so.
  return (statSync(path).mode & 0o222) !== 0;
}

function prepareForWriting(connection: Database.Database): void {
  connection.exec(`
    PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;
    PRAGMA secure_delete = ON; PRAGMA journal_size_limit = ${16 * 1024 * 1024};
  `);
  if (formatOf(connection) === FORMAT) return;
  const migrate = connection.transaction(() => {
    for (const migration of MIGRATIONS.slice(formatOf(connection))) connection.exec(migration);
    connection.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${FORMAT};`);
  });
  migrate.immediate();
}

function formatOf(connection: Database.Database): number {
  return connection.pragma('user_version', { simple: true }) as number;
}

/** Opens the document at an absolute path; read-only if it cannot be written. */
export function openDatabase(path: string): Sql {
  checkHeader(path);
  const readonly = !isWritable(path);
  // Without this, even a reader would have to make journal files beside the document.
  const address = readonly && !existsSync(`${path}-wal`) ? `${pathToFileURL(path).href}?immutable=1` : path;
  const connection = connect(address, { readonly, fileMustExist: true });
  try {
    // The journal can hold a later format than the header says.
    checkFormat(path, formatOf(connection));
    connection.pragma('temp_store = MEMORY');
    if (!readonly) prepareForWriting(connection);
    // This reads the schema, so that damage to it shows here and not at some later step.
    connection.prepare('SELECT 1 FROM sqlite_schema');
  } catch (error) {
    connection.close();
    if (!isDamage(error)) throw error;
    throw new UserError('{path} is damaged and cannot be opened. Restore it from a backup.', { path });
  }
  return new Sql(connection);
}

const SCHEMA_PARTS = 'SELECT name, sql FROM sqlite_schema';

/** The names of the tables, indexes and triggers that are missing, or not as a new document has them. */
export function damagedSchemaParts(sql: Sql): string[] {
  const model = new Sql(connect(':memory:', {}));
  try {
    for (const migration of MIGRATIONS) model.connection.exec(migration);
    const partsOf = (of: Sql) => of.rows<{ name: string; sql: string | null }>(SCHEMA_PARTS);
    const found = new Map(partsOf(sql).map((part) => [part.name, part.sql]));
    return partsOf(model).flatMap((part) => (found.get(part.name) === part.sql ? [] : [part.name]));
  } finally {
    model.connection.close();
  }
}

/** Makes an empty database in a new file that only its owner can read. */
export function createDatabase(path: string): Sql {
  closeSync(openSync(path, 'wx', 0o600));
  const connection = connect(path, {});
  prepareForWriting(connection);
  return new Sql(connection);
}
