import type Database from 'better-sqlite3-multiple-ciphers';

export type SqlValue = string | number | null | Uint8Array;
type Parameters = readonly (SqlValue | Readonly<Record<string, SqlValue>>)[];

/** A connection that prepares each statement once. Users' text only ever reaches it as a parameter. */
export class Sql {
  private readonly statements = new Map<string, Database.Statement>();

  private leader: Sql | undefined;

  constructor(public connection: Database.Database) {}

  /** Goes on with the connection of `other`, once its own is closed. */
  takeOver(other: Sql): void {
    this.statements.clear();
    this.connection = other.connection;
  }

  /** From now on runs its statements through `other`, whatever connection that has. */
  follow(other: Sql): void {
    this.leader = other;
  }

  /** Returns the number of rows changed. */
  run(text: string, ...parameters: Parameters): number {
    return this.prepared(text).run(...parameters).changes;
  }

  /** Returns the new row's key. */
  insert(text: string, ...parameters: Parameters): number {
    return Number(this.prepared(text).run(...parameters).lastInsertRowid);
  }

  row<Row>(text: string, ...parameters: Parameters): Row | undefined {
    return this.query(text, false).get(...parameters) as Row | undefined;
  }

  rows<Row>(text: string, ...parameters: Parameters): Row[] {
    return this.query(text, false).all(...parameters) as Row[];
  }

  /** The first column of the first row. */
  value<Value>(text: string, ...parameters: Parameters): Value | undefined {
    return this.query(text, true).get(...parameters) as Value | undefined;
  }

  /** The first column of every row. */
  values<Value>(text: string, ...parameters: Parameters): Value[] {
    return this.query(text, true).all(...parameters) as Value[];
  }

  /** Ends the open transaction, if there is one, without a commit. */
  rollBack(): void {
    if (this.connection.inTransaction) this.run('ROLLBACK');
  }

  /** False if a reader in another process still needs the WAL's pages. */
  truncateWal(): boolean {
    return this.connection.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0;
  }

  private query(text: string, firstColumn: boolean): Database.Statement {
    return this.prepared(text).pluck(firstColumn);
  }

  private prepared(text: string): Database.Statement {
    if (this.leader) return this.leader.prepared(text);
    let statement = this.statements.get(text);
    if (!statement) this.statements.set(text, (statement = this.connection.prepare(text)));
    return statement;
  }
}
