import { chmodSync, constants, copyFileSync, mkdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode, NotexError } from '../../model/errors.js';
import { reservePartial, type PartialFile } from '../../system/partial-files.js';
import { addressOf, connect } from './connection.js';
import { Sql, type SqlValue } from './sql.js';

export type ForeignRow<Column extends string> = Readonly<Record<Column, SqlValue>>;

const JOURNALS = ['-journal', '-wal'];

const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** SQLite's errors are turned into others, since an import takes them for faults of the document. */
function reading<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!errorCode(error).startsWith('SQLITE')) throw error;
    if (errorCode(error) === 'SQLITE_NOTADB') throw new NotexError('unreadable', 'It is not a database.');
    throw new NotexError('unreadable', 'The database is damaged.');
  }
}

/** The database of another program. It is never changed or locked, and no file appears beside it. */
export class ForeignDatabase {
  private readonly sql: Sql;
  private readonly scratch: PartialFile | undefined;
  private readonly columns = new Map<string, ReadonlySet<string>>();

  constructor(path: string) {
    const journals = JOURNALS.filter((suffix) => statSync(path + suffix, { throwIfNoEntry: false })?.size);
    if (journals.length === 0) {
      this.sql = new Sql(reading(() => connect(addressOf(path, null, true), { readonly: true, fileMustExist: true })));
      return;
    }
    // The file is incomplete without its journal, and playing that back writes. A copy takes the writing.
    this.scratch = reservePartial(tmpdir());
    const copy = join(this.scratch.path, 'copy');
    try {
      mkdirSync(this.scratch.path, 0o700);
      for (const suffix of ['', ...journals]) {
        copyFileSync(path + suffix, copy + suffix, constants.COPYFILE_FICLONE);
        chmodSync(copy + suffix, 0o600);
      }
      this.sql = new Sql(reading(() => connect(addressOf(copy, null), { fileMustExist: true })));
    } catch (error) {
      this.scratch.remove();
      throw error;
    }
  }

  /** Views do not count: reading one would run whatever the file says. */
  hasTable(table: string): boolean {
    const query = "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ? COLLATE NOCASE";
    return reading(() => this.sql.value(query, table)) !== undefined;
  }

  keysOf(table: string): number[] {
    return reading(() => this.sql.values(`SELECT rowid FROM ${quoted(table)} ORDER BY rowid`));
  }

  /** A column that the table lacks reads as null, as older versions of a program have fewer. */
  row<Column extends string>(table: string, key: number, columns: readonly Column[]): ForeignRow<Column> {
    const row = reading(() => {
      const present = this.columnsOf(table);
      const list = columns.map(
        (name) => `${present.has(name.toLowerCase()) ? quoted(name) : 'NULL'} AS ${quoted(name)}`,
      );
      return this.sql.row<ForeignRow<Column>>(`SELECT ${list.join()} FROM ${quoted(table)} WHERE rowid = ?`, key);
    });
    if (!row) throw new NotexError('unreadable', 'The database is damaged.');
    return row;
  }

  close(): void {
    this.sql.connection.close();
    this.scratch?.remove();
  }

  private columnsOf(table: string): ReadonlySet<string> {
    const columns =
      this.columns.get(table) ??
      new Set(this.sql.values<string>('SELECT lower(name) FROM pragma_table_info(?)', table));
    this.columns.set(table, columns);
    return columns;
  }
}
