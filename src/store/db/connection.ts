import Database from 'better-sqlite3-multiple-ciphers';
import { accessSync, closeSync, constants, existsSync, openSync, readSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { t } from '../../i18n/translate.js';
import { errorCode, NotexError } from '../../model/errors.js';
import { isOnNetwork } from '../../system/network-folder.js';
import { isDamage } from './damage.js';
import { BUSY_TIMEOUT_MS, isBusy } from './locks.js';
import { addStandIns, FORMAT, formatOf, migrate } from './migrations.js';
import { fitsAnyPage, PAGE_BYTES } from './page-cipher.js';
import { passphrasesOf, type Passphrase } from './passphrases.js';
import { APPLICATION_ID } from './schema.js';
import { Sql } from './sql.js';
import { leadsTo, readStamp, restamp } from './stamp.js';
import { setWalAside, walBytes } from './wal-file.js';

const CACHE_KIB = { usual: 8 * 1024, large: 64 * 1024 };
const HEADER = { magic: 'SQLite format 3\0', formatAt: 60, applicationAt: 68 };

export class PasswordNeeded extends NotexError {
  constructor(readonly path: string) {
    super('password-needed', '{path} is encrypted, and needs its password.', { path });
  }
}

export class WrongPassword extends NotexError {
  constructor(readonly path: string) {
    super('wrong-password', 'Wrong password for {path}, or it is not a notex document.', { path });
  }
}

export function driverPath(): string {
  return createRequire(import.meta.url).resolve('better-sqlite3-multiple-ciphers');
}

/** The driver reads this variable once, as its compiled part loads. The environment is then put back as it was. */
function withUriNames<Result>(load: () => Result): Result {
  const before = process.env.SQLITE_USE_URI;
  process.env.SQLITE_USE_URI = '1';
  try {
    return load();
  } finally {
    if (before === undefined) delete process.env.SQLITE_USE_URI;
    else process.env.SQLITE_USE_URI = before;
  }
}

/** Ends the address of a reader that takes no locks, and so can keep the WAL's index in memory instead of in a file. */
const UNSHARED = '&vfs=multipleciphers-unix-none';

/** What every connection runs before it reads. Without `fullfsync`, macOS leaves a commit in the drive's cache. */
export function firstPragmas(address: string): string {
  return address.endsWith(UNSHARED) ? 'PRAGMA locking_mode = EXCLUSIVE' : 'PRAGMA fullfsync = ON';
}

export function connect(address: string, options: Database.Options): Database.Database {
  // The rest of the driver is in the bundle, from where it could not find its compiled part.
  const nativeBinding = join(driverPath(), '../../build/Release/better_sqlite3.node');
  if (!existsSync(nativeBinding)) {
    throw new NotexError(
      'not-installed',
      'SQLite was not built when notex was installed. Install notex again with {option}.',
      {
        option: '--allow-scripts=better-sqlite3-multiple-ciphers',
      },
    );
  }
  const connection = withUriNames(() => new Database(address, { timeout: BUSY_TIMEOUT_MS, nativeBinding, ...options }));
  connection.exec(firstPragmas(address));
  return connection;
}

function cannotBeOpened(path: string): NotexError {
  return new NotexError('document-damaged', '{path} is damaged and cannot be opened.', { path });
}

function checkFormat(path: string, format: number): void {
  if (format < 1) throw cannotBeOpened(path);
  if (format <= FORMAT) return;
  throw new NotexError(
    'newer-format',
    '{path} was written by a newer notex (format {format}; this one reads up to {known}). Update notex to open it.',
    { path, format, known: FORMAT },
  );
}

/** Judges a file by its first bytes, because SQLite may write to a file merely on opening it. */
function kindOfFile(path: string): 'plain' | 'encrypted' {
  const stats = statSync(path);
  if (stats.isDirectory()) throw new NotexError('unreadable', '{path} is a folder, not a notex document.', { path });
  const page = Buffer.alloc(PAGE_BYTES);
  if (stats.isFile()) {
    const file = openSync(path, 'r');
    readSync(file, page, 0, PAGE_BYTES, 0);
    closeSync(file);
  }
  const isSqlite = page.toString('latin1', 0, HEADER.magic.length) === HEADER.magic;
  if (!isSqlite && stats.size % PAGE_BYTES === 0 && looksRandom(page)) return 'encrypted';
  if (!isSqlite || page.readInt32BE(HEADER.applicationAt) !== APPLICATION_ID)
    throw notADocument(path, !isSqlite && looksRandom(page));
  checkFormat(path, page.readInt32BE(HEADER.formatAt));
  return 'plain';
}

function notADocument(path: string, isCut = false): NotexError {
  if (/\.notex$/i.test(path)) {
    if (isCut) return new NotexError('document-damaged', '{path} is cut short, or is not a notex document.', { path });
    return new NotexError('document-damaged', '{path} is not a notex document, or its start is damaged.', { path });
  }
  return new NotexError('not-a-document', '{path} is not a notex document.', {
    path,
  });
}

/** Text uses few byte values, and the headers of pictures and archives have many zeros. Chance does either once in 10¹². */
export function looksRandom(page: Buffer): boolean {
  return new Set(page).size >= 250 && page.subarray(0, 32).filter((byte) => byte === 0).length < 8;
}

/** The address that makes SQLite read or write a file under `password`. It must never leave memory. */
export function addressOf(path: string, password: string | Passphrase | null, isImmutable = false): string {
  const passphrase = typeof password === 'string' ? passphrasesOf(password)[0] : password;
  const cipher = passphrase ? `cipher=sqlcipher&legacy=4&hexkey=${passphrase.bytes.toString('hex')}` : 'key=';
  return `${pathToFileURL(path).href}?${cipher}${isImmutable ? '&immutable=1' : ''}`;
}

function checkPassword(connection: Database.Database, path: string, passphrase: Passphrase): void {
  let application: unknown;
  try {
    application = connection.pragma('application_id', { simple: true });
  } catch (error) {
    if (errorCode(error) !== 'SQLITE_NOTADB') throw error;
    throw fitsAnyPage(path, passphrase) ? cannotBeOpened(path) : new WrongPassword(path);
  }
  if (application !== APPLICATION_ID) throw notADocument(path);
}

interface FileAlone {
  readonly passphrase: Passphrase | null;
  /** Null if it is damaged. */
  readonly stamp: number | null;
}

/** Reads the file without its journal, which a connection with the wrong key must not get to replay. */
function readAlone(path: string, password: string | null, mustBeWhole = false): FileAlone {
  for (const passphrase of password === null ? [null] : passphrasesOf(password)) {
    const connection = connect(addressOf(path, passphrase, true), { readonly: true, fileMustExist: true });
    try {
      // In the middle of a checkpoint the file is shorter than its header says, which only this makes SQLite accept.
      if (!mustBeWhole) connection.unsafeMode(true).exec('PRAGMA writable_schema = ON');
      if (passphrase) checkPassword(connection, path, passphrase);
      return { passphrase, stamp: readStamp(connection) };
    } catch (error) {
      if (isDamage(error)) return { passphrase, stamp: null };
      if (!(error instanceof WrongPassword)) throw error;
    } finally {
      connection.close();
    }
  }
  throw new WrongPassword(path);
}

/** The stamp of the file without its journal, or null if that is damaged. Fails if the password is wrong. */
export function stampOfFile(path: string, password: string | null): number | null {
  return readAlone(path, password).stamp;
}

/** Null for a file that needs no password. */
function passwordFor(path: string, given: string | null): string | null {
  if (kindOfFile(path) === 'plain') return null;
  if (given === null) throw new PasswordNeeded(path);
  if (given === '') throw new WrongPassword(path);
  return given;
}

/** The stamp of a file that is to be opened next. Fails, with nothing touched, if it cannot be or is not all there yet. */
export function stampOfWholeFile(path: string, given: string | null): number {
  const { stamp } = readAlone(path, passwordFor(path, given), true);
  if (stamp === null) throw cannotBeOpened(path);
  return stamp;
}

/** Null if the WAL's first page is none that this connection can read, as when it is under another key. */
export function stampWithWal(connection: Database.Database): number | null {
  try {
    return readStamp(connection);
  } catch (error) {
    if (isDamage(error)) return null;
    throw error;
  }
}

/** Runs `close`, without the checkpoint that SQLite makes when the last connection goes. */
export function closeLeavingWal(path: string, close: () => void): void {
  const reader = connect(addressOf(path, null), { readonly: true, fileMustExist: true, timeout: 0 });
  try {
    // In this mode it keeps its lock, even if it cannot read the file.
    reader.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA schema_version');
  } catch {
    // The lock is all that it is for.
  }
  close();
  reader.close();
}

/** Where a document's successor is written, until it takes the document's place. */
export function replacementPath(path: string): string {
  return join(dirname(path), `.${basename(path)}-next`);
}

export function isWritable(path: string): boolean {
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

/** While another process changes the journal's mode, as an upgrade does, SQLite may refuse this without waiting. */
export function useWal({ connection }: Sql): void {
  for (
    const deadline = Date.now() + BUSY_TIMEOUT_MS;
    ;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5)
  ) {
    try {
      return void connection.exec('PRAGMA journal_mode = WAL');
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
    }
  }
}

function prepareForWriting(sql: Sql): void {
  useWal(sql);
  sql.connection.exec(`
    PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;
    PRAGMA secure_delete = ON; PRAGMA journal_size_limit = ${16 * 1024 * 1024};
  `);
}

function prepare(sql: Sql): Sql {
  sql.connection.exec(`PRAGMA temp_store = MEMORY; PRAGMA cache_size = -${CACHE_KIB.usual}`);
  if (!sql.connection.readonly) prepareForWriting(sql);
  // This reads the schema, so that damage to it shows here and not at some later step.
  sql.connection.prepare('SELECT 1 FROM sqlite_schema');
  addStandIns(sql);
  return sql;
}

export interface OpenDatabase {
  readonly sql: Sql;
  /** Null if the file needed none. */
  readonly password: string | null;
  /** What the user must be told of how it was opened. */
  readonly notices?: readonly (() => string)[];
}

/** Thrown by an attempt to open a file whose WAL is that of another. */
class StrayWal extends Error {}

interface FileToOpen extends FileAlone {
  readonly path: string;
  readonly password: string | null;
}

/** The WAL is held against the file's stamp, if that is given. */
function openAt(address: string, readonly: boolean, { path, password, passphrase, stamp: alone }: FileToOpen): Sql {
  const connection = connect(address, { readonly, fileMustExist: true });
  const sql = new Sql(connection);
  try {
    const withWal = alone === null ? null : stampWithWal(connection);
    const isOwn = alone === null || (withWal !== null && leadsTo(alone, withWal));
    // The file is read again, as another process may have moved both on between the two readings.
    if (!isOwn && stampOfFile(path, password) === alone) {
      closeLeavingWal(path, () => connection.close());
      throw new StrayWal();
    }
    if (passphrase) checkPassword(connection, path, passphrase);
    // The journal can hold a later format than the header says.
    checkFormat(path, formatOf(sql));
    return prepare(sql);
  } catch (error) {
    connection.close();
    // The last is what SQLite says to a header whose schema format is garbage.
    if (!isDamage(error) && !String(error).includes('unsupported file format')) throw error;
    throw cannotBeOpened(path);
  }
}

/** Whether SQLite could not make the files that it keeps beside a document, even to read it. */
const lacksJournal = (error: unknown) => /^SQLITE_(FULL|CANTOPEN|READONLY|IOERR_(SHM|WRITE))/.test(errorCode(error));

/** Opens the document at an absolute path; read-only if it cannot be written. A WAL that is not its own is not applied. */
export function openDatabase(path: string, given: string | null): OpenDatabase {
  const password = passwordFor(path, given);
  const hasWal = walBytes(path) > 0;
  const [first = null, ...others] = password === null ? [] : passphrasesOf(password);
  // A password is tried first only if there is a choice of passphrases, or a journal.
  const isReadFirst = hasWal || others.length > 0 || (first !== null && existsSync(`${path}-journal`));
  const { passphrase, stamp } = isReadFirst ? readAlone(path, password) : { passphrase: first, stamp: null };
  const file = { path, password, passphrase, stamp: hasWal ? stamp : null };
  const [address, readonly] = [addressOf(path, passphrase), !isWritable(path)];
  // Unless it is immutable, even a reader has to make journal files beside the document.
  const openFileAlone = () => openAt(addressOf(path, passphrase, true), true, { ...file, stamp: null });
  const notices: (() => string)[] = [];
  let sql: Sql;
  try {
    try {
      sql = readonly && !existsSync(`${path}-wal`) ? openFileAlone() : openAt(address, readonly, file);
    } catch (error) {
      if (!lacksJournal(error)) throw error;
      sql = hasWal ? openAt(address + UNSHARED, true, file) : openFileAlone();
      notices.push(() =>
        readonly
          ? t('{path} is open read-only: it cannot be written where it is.', { path })
          : t('{path} is open read-only: its disk is full, or cannot be written.', { path }),
      );
    }
  } catch (error) {
    if (!(error instanceof StrayWal)) throw error;
    if (!readonly) {
      notices.push(...setWalAside(path));
      const opened = openDatabase(path, given);
      return { ...opened, notices: [...notices, ...(opened.notices ?? [])] };
    }
    sql = openFileAlone();
    notices.push(() => t('The journal beside {path} belongs to another file, and was not applied.', { path }));
  }
  if (sql.connection.readonly) return { sql, password, notices };
  // A change of password that was killed may have left a copy without one.
  rmSync(replacementPath(path), { force: true });
  if (isOnNetwork(path)) notices.push(() => networkWarning(path));
  return { sql, password, notices };
}

const networkWarning = (path: string) =>
  t(
    '{path} is on a network file system, where a second machine or a dropped connection can damage it. Keep it on a local disk, and sync through the network.',
    { path },
  );

/** For work that writes all over the indexes, whose pages would otherwise go to the journal again and again. */
export async function withLargeCache<Result>({ connection }: Sql, work: () => Promise<Result>): Promise<Result> {
  connection.pragma(`cache_size = -${CACHE_KIB.large}`);
  try {
    return await work();
  } finally {
    if (connection.open) connection.pragma(`cache_size = -${CACHE_KIB.usual}`);
  }
}

/** An empty document that is only in memory. */
export function blankDatabase(format = FORMAT): Sql {
  const sql = new Sql(connect(':memory:', {}));
  migrate(sql, format);
  return sql;
}

/** One more connection like this one. */
export function openAgain({ connection }: Sql): Sql {
  return prepare(new Sql(connect(connection.name, { readonly: connection.readonly, fileMustExist: true })));
}

/** One more connection to the same file, only for reading, and of use even if the schema is damaged. */
export function openReader({ connection }: Sql): Sql {
  return new Sql(connect(connection.name, { readonly: true, fileMustExist: true }));
}

const SCHEMA_PARTS = 'SELECT name, sql FROM main.sqlite_schema';

/** The names of the tables, indexes and triggers that are missing, or not as a new document has them. */
export function damagedSchemaParts(sql: Sql): string[] {
  const model = blankDatabase(formatOf(sql));
  try {
    const partsOf = (of: Sql) => of.rows<{ name: string; sql: string | null }>(SCHEMA_PARTS);
    const found = new Map(partsOf(sql).map((part) => [part.name, part.sql]));
    return partsOf(model).flatMap((part) => (found.get(part.name) === part.sql ? [] : [part.name]));
  } finally {
    model.connection.close();
  }
}

/** Makes an empty database in a new file that only its owner can read. */
export function createDatabase(path: string, password: string | null, format = FORMAT): Sql {
  closeSync(openSync(path, 'wx', 0o600));
  const sql = new Sql(connect(addressOf(path, password), {}));
  sql.connection.pragma('temp_store = MEMORY');
  prepareForWriting(sql);
  sql.connection.transaction(() => {
    migrate(sql, format);
    restamp(sql.connection, readStamp(sql.connection));
  })();
  return sql;
}
