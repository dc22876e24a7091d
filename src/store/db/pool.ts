import { openAgain } from './connection.js';
import type { Sql } from './sql.js';

/**
 * A document's connections. Long work borrows one, so that others in the process, who get another, neither see its
 * uncommitted state nor disturb its snapshot. A second connection is opened only when that happens.
 */
export class Pool {
  private readonly all: Sql[];
  private readonly borrowed = new Map<Sql, Promise<unknown>>();
  private reserved: Promise<unknown> | undefined;

  /** `canOpenMore` is false while the path does not lead to the file of the `first` connection. */
  constructor(
    readonly first: Sql,
    private readonly canOpenMore: () => boolean,
  ) {
    this.all = [first];
  }

  /** A connection that nobody has borrowed, if one can be had. */
  get free(): Sql {
    if (this.borrowed.size === 0) return this.first;
    const idle = this.all.find((sql) => !this.borrowed.has(sql));
    if (idle || !this.canOpenMore() || this.isAlone) return idle ?? this.first;
    const another = openAgain(this.first);
    this.all.push(another);
    return another;
  }

  /** Whether the first connection has the file to itself, as after `beginAlone`. */
  private get isAlone(): boolean {
    const { connection } = this.first;
    return !connection.readonly && connection.pragma('journal_mode', { simple: true }) !== 'wal';
  }

  get isLent(): boolean {
    return this.borrowed.size > 0;
  }

  /** Gives `work` a connection to itself, and rolls back whatever transaction it leaves open. */
  async lend<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result> {
    while (this.reserved || this.borrowed.has(this.free)) await (this.reserved ?? this.whenReturned());
    const sql = this.free;
    let giveBack: () => void = () => undefined;
    this.borrowed.set(sql, new Promise<void>((resolve) => (giveBack = resolve)));
    try {
      return await work(sql);
    } finally {
      this.borrowed.delete(sql);
      giveBack();
      sql.rollBack();
    }
  }

  /** Lends nothing while `work` runs, since it may close the file or need it to itself. */
  async reserve<Result>(work: () => Promise<Result>): Promise<Result> {
    const running = work().finally(() => (this.reserved = undefined));
    this.reserved = running.catch(() => undefined);
    return running;
  }

  async whenReturned(): Promise<void> {
    while (this.isLent) await Promise.all(this.borrowed.values());
  }

  rollBack(): void {
    for (const sql of this.all) sql.rollBack();
  }

  /** Closes all but the first. Whoever still holds one of them, as a text that is read late does, gets the first. */
  shrink(): void {
    for (const sql of this.all.splice(1)) {
      sql.connection.close();
      sql.follow(this.first);
    }
  }

  close(): void {
    this.shrink();
    this.first.connection.close();
  }
}
