import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { NotexError } from '../../model/errors.js';
import { BLANK_STATE, EMPTY_BODY, ROOT, type NoteId } from '../../model/note/note.js';
import { blankDatabase, BUSY_TIMEOUT_MS, createDatabase, openDatabase, type OpenDatabase } from '../db/connection.js';
import { writeNewFile } from '../db/new-file.js';
import type { Sql } from '../db/sql.js';
import { indexChangedBodies } from '../derived/indexing.js';
import { adoptOrphans } from '../derived/orphans.js';
import { updateTotals } from '../derived/totals.js';
import { insertRevision } from '../records/revisions.js';
import { mergeHeads } from './heads.js';
import { UndoLog, type Action, type Transaction } from './undo-log.js';

export { PasswordNeeded, WrongPassword } from '../db/connection.js';

export function documentName(path: string): string {
  return basename(path).replace(/\.notex$/i, '');
}

/** Gives a note with a fixed id the first revision that it has in every document. */
export function insertFixedNote(sql: Sql, id: NoteId): void {
  mergeHeads(sql, [insertRevision(sql, { id, note: id, parents: [], time: 0, state: BLANK_STATE, body: EMPTY_BODY })]);
}

/** An open file of notes: its connection, its transactions, and word of its changes. */
export class Document {
  readonly name: string;
  private readonly listeners = new Set<() => void>();
  /** A locked document reads as an empty one, and cannot be changed. */
  isLocked = false;
  private inode: number;
  /** How many changes that can be undone this process has begun. */
  stepsMade = 0;
  private seenVersion: number | undefined;

  private constructor(
    readonly path: string,
    readonly sql: Sql,
    private secret: string | null,
  ) {
    this.name = documentName(path);
    this.inode = statSync(path).ino;
    this.seenVersion = this.dataVersion();
  }

  /** Throws `PasswordNeeded` or `WrongPassword` if it is encrypted. A document that is not ignores the password. */
  static open(path: string, password: string | null = null): Document {
    if (!existsSync(path)) {
      throw new NotexError('document-not-found', 'There is no document {path}.', { path: resolve(path) });
    }
    const realPath = realpathSync(path);
    const opened = openDatabase(realPath, password);
    return new Document(realPath, opened.sql, opened.password);
  }

  /** Stands for an encrypted document until it is given its password. */
  static locked(path: string): Document {
    const document = new Document(realpathSync(path), blankDatabase(), null);
    document.lock();
    return document;
  }

  /** What `fill` puts in is there from the start, and is no step to undo. */
  static async create(
    path: string,
    fill?: (tx: Transaction) => void,
    password: string | null = null,
  ): Promise<Document> {
    if (password === '') throw new NotexError('invalid', 'The password is empty.');
    await writeNewFile(resolve(path), (partial) => {
      const document = new Document(partial, createDatabase(partial, password), password);
      try {
        document.transact(null, (tx) => {
          insertFixedNote(tx.sql, ROOT);
          fill?.(tx);
        });
      } finally {
        document.close();
      }
    });
    return Document.open(path, password);
  }

  /** Null unless the whole document is encrypted. */
  get password(): string | null {
    return this.secret;
  }

  get isReadOnly(): boolean {
    return this.isLocked || this.sql.connection.readonly;
  }

  /** True while long work holds a transaction open. Timers must leave the document alone then. */
  get isBusy(): boolean {
    return this.sql.connection.inTransaction;
  }

  requireWritable(): void {
    if (this.isLocked) throw new NotexError('document-locked', '{name} is locked.', { name: this.name });
    if (this.isReadOnly)
      throw new NotexError('read-only', '{name} is read-only, so it cannot be changed.', { name: this.name });
  }

  /** Runs `work` as one transaction, which is one step of undo unless `action` is null. */
  transact<Result>(action: Action | null, work: (tx: Transaction) => Result): Result {
    const tx = this.begin(action);
    try {
      return this.commit(tx, work(tx));
    } finally {
      this.end();
    }
  }

  /** The same, for long work that awaits its `Progress`. */
  async transactInSteps<Result>(action: Action | null, work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    const tx = this.begin(action);
    try {
      return this.commit(tx, await work(tx));
    } finally {
      this.end();
    }
  }

  /** Runs `work` on one unchanging view of the document, whatever other processes write meanwhile. */
  async reading<Result>(work: () => Promise<Result>): Promise<Result> {
    this.sql.run('BEGIN');
    try {
      return await work();
    } finally {
      this.abandonWork();
    }
  }

  /** Runs `work`, which fails at once instead of waiting if another process is writing. */
  withoutWaiting(work: () => void): void {
    this.sql.connection.pragma('busy_timeout = 0');
    try {
      work();
    } finally {
      this.sql.connection.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
    }
  }

  onChange(listener: () => void): void {
    this.listeners.add(listener);
  }

  /** Tells the listeners if another process has written since the last call. */
  noticeOutsideChanges(): void {
    if (this.isBusy) return;
    const version = this.dataVersion();
    if (version === this.seenVersion) return;
    this.seenVersion = version;
    this.announceChange();
  }

  announceChange(): void {
    for (const listener of this.listeners) listener();
  }

  /** Rolls back long work that is still under way, as when the program is told to end. */
  abandonWork(): void {
    if (this.isBusy) this.sql.run('ROLLBACK');
  }

  close(): void {
    // If the file has been replaced, by a backup say, SQLite would leave the journal to be replayed into the new one.
    const isReplaced = statSync(this.path, { throwIfNoEntry: false })?.ino !== this.inode;
    if (isReplaced && this.sql.connection.open && !this.isReadOnly && !this.isBusy) this.sql.truncateWal();
    this.sql.connection.close();
  }

  /** Goes on with whatever file is now at its path. */
  reopen(password: string | null): void {
    this.sql.connection.close();
    this.useConnection(openDatabase(this.path, password));
  }

  /** Closes the file, and forgets its password. */
  lock(): void {
    this.close();
    this.useConnection({ sql: blankDatabase(), password: null });
    insertFixedNote(this.sql, ROOT);
    this.isLocked = true;
  }

  unlock(password: string): void {
    const opened = openDatabase(this.path, password);
    this.sql.connection.close();
    this.useConnection(opened);
  }

  private useConnection(opened: OpenDatabase): void {
    this.sql.takeOver(opened.sql);
    this.isLocked = false;
    this.secret = opened.password;
    this.inode = statSync(this.path).ino;
    this.seenVersion = this.dataVersion();
    this.announceChange();
  }

  private dataVersion(): number | undefined {
    return this.sql.value('PRAGMA data_version');
  }

  private begin(action: Action | null): Transaction {
    this.requireWritable();
    const { sql } = this;
    sql.run('BEGIN IMMEDIATE');
    if (action) this.stepsMade++;
    return { sql, time: Date.now(), undoLog: action && new UndoLog(sql, action), maybeOrphans: new Set() };
  }

  private commit<Result>(tx: Transaction, result: Result): Result {
    adoptOrphans(this.sql, tx.maybeOrphans);
    indexChangedBodies(this.sql);
    updateTotals(this.sql);
    this.sql.run('COMMIT');
    return result;
  }

  private end(): void {
    this.abandonWork();
    this.announceChange();
  }
}
