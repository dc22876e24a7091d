// A page does not say which table it belongs to, so rows are told apart by the types of their values.
import { tryRead } from '../db/damage.js';
import type { Sql, SqlValue } from '../db/sql.js';
import { valueOf, type Cell, type Field } from './cells.js';

/** The records, what is the user's own in the local tables, and the derived rows that can stand in for lost records. */
export const CARVED_TABLES = [
  ...['body', 'revision', 'link', 'blob', 'blob_chunk', 'erasure', 'unknown_part'],
  ...['draft', 'preference', 'sync', 'lost', 'note', 'entry'],
];

const isJson = (value?: SqlValue) => tryRead(() => (JSON.parse(String(value)), true)) ?? false;

/** For tables that have the same types. */
const TELLS_APART: Readonly<Record<string, (row: readonly SqlValue[]) => boolean>> = {
  erasure: ([, kind]) => !isJson(kind) && /^[a-z ]+$/.test(String(kind)),
  preference: ([, value]) => isJson(value),
  sync: ([, , , keys]) => String(keys).startsWith('['),
  lost: ([, , , standIn]) => !String(standIn).startsWith('['),
};

interface Column {
  readonly name: string;
  readonly type: string;
  readonly notnull: number;
  readonly pk: number;
}

export class RowShape {
  /** In the order in which they are stored. */
  private readonly columns: Column[];
  private readonly hasRowid: boolean;
  /** The column that is the rowid, and so is stored as null. */
  private readonly alias: Column | undefined;
  private readonly insertion: string;

  constructor(
    private readonly sql: Sql,
    readonly table: string,
  ) {
    this.hasRowid = sql.value('SELECT wr FROM pragma_table_list(?)', table) === 0;
    const order = this.hasRowid ? 'cid' : 'pk = 0, pk, cid';
    this.columns = sql.rows(`SELECT * FROM pragma_table_info(?) ORDER BY ${order}`, table);
    const [key, more] = this.columns.filter(({ pk }) => pk > 0);
    if (this.hasRowid && !more && key?.type === 'INTEGER') this.alias = key;
    const names = this.columns.map(({ name }) => name);
    this.insertion = `INSERT OR IGNORE INTO ${table} (${names.join()}) VALUES (${names.map(() => '?').join()})`;
  }

  fits({ rowid }: Cell, fields: readonly Field[]): boolean {
    if (fields.length === 0 || fields.length !== this.columns.length || this.hasRowid !== (rowid !== null))
      return false;
    return this.columns.every((column, index) => {
      const type = fields[index]?.type;
      if (column === this.alias) return type === 'NULL';
      if (type === 'NULL') return !column.notnull && !column.pk;
      if (column.type === 'ANY') return type === 'TEXT' || type === 'BLOB';
      return type === column.type || (type === 'INTEGER' && column.type === 'REAL');
    });
  }

  /** Adds the row, unless one with its key is there. Returns whether it did. */
  insert({ rowid }: Cell, fields: readonly Field[], record: Buffer): boolean {
    const { sql, table } = this;
    const row = fields.map((field, index) => (this.columns[index] === this.alias ? rowid : valueOf(record, field)));
    if (TELLS_APART[table]?.(row) === false) return false;
    // A table without a key has one row.
    if (this.columns.every(({ pk }) => !pk) && sql.value(`SELECT 1 FROM ${table}`)) return false;
    return Boolean(tryRead(() => sql.run(this.insertion, ...row)));
  }
}
