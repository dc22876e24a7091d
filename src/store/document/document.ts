import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { NotexError } from '../../model/errors.js';
import { BLANK_STATE, EMPTY_BODY, ROOT, type NoteId } from '../../model/note/note.js';
import type { Activity, Progress } from '../../model/progress.js';
import { blankDatabase, createDatabase, openDatabase, type OpenDatabase } from '../db/connection.js';
import { tryRead } from '../db/damage.js';
import { isBusy, withoutWaiting } from '../db/locks.js';
import { writeNewFile } from '../db/new-file.js';
import { Pool } from '../db/pool.js';
import type { Sql } from '../db/sql.js';
import { recordIndexers } from '../derived/indexers.js';
import { indexChangedBodies } from '../derived/indexing.js';
import { adoptOrphans } from '../derived/orphans.js';
import { updateTotals } from '../derived/totals.js';
import { insertRevision } from '../records/revisions.js';
import { ChangeFeed } from './changes.js';
import { PendingCommit } from './commit-log.js';
import { DraftFiles } from './draft-files.js';
import { mergeHeads } from './heads.js';
import { identityToClaim, newIdentity, writeIdentity } from './identity.js';
import { Notices } from './notices.js';
import { beginSession, UndoLog, type Action, type Session } from './undo-log.js';
import { needsUpgrade, upgrade } from './upgrade.js';
import type { Transaction, View } from './view.js';
import { WriteQueue } from './write-queue.js';

export { PasswordNeeded, WrongPassword } from '../db/connection.js';

export function documentName(path: string): string {
  return basename(path).replace(/\.notex$/i, '');
}

/** Gives a note with a fixed id the first revision that it has in every document. */
export function insertFixedNote(sql: Sql, id: NoteId): void {
  mergeHeads(sql, [insertRevision(sql, { id, note: id, parents: [], time: 0, state: BLANK_STATE, body: EMPTY_BODY })]);
}

/** Who opens a document when nobody says. */
const DEFAULT_ORIGIN = 'library';

/** An open file of notes: its connections, its transactions, and word of its changes. */
export class Document implements View {
  readonly name: string;
  readonly keyring: View['keyring'] = new Map();
  readonly unsavedPreferences = new Map<string, string>();
  readonly changes: ChangeFeed;
  readonly notices = new Notices();
  session: Session;
  draftFiles: DraftFiles;
  /** A locked document reads as an empty one, and cannot be changed. */
  isLocked = false;
  /** How many changes that can be undone this process has made. */
  stepsMade = 0;
  /** Set when text has been erased or the password changed, until the automatic backup has followed. */
  hasErased = false;
  private readonly pool: Pool;
  private readonly queue: WriteQueue;
  private inode: number;
  private isUpToDate = false;
  private isClaimed = false;

  private constructor(
    readonly path: string,
    sql: Sql,
    private secret: string | null,
    origin: string,
  ) {
    this.name = documentName(path);
    this.inode = statSync(path).ino;
    this.pool = new Pool(sql, () => !this.isLocked && !this.isReplaced);
    this.queue = new WriteQueue(path);
    this.changes = new ChangeFeed(this.pool);
    this.session = beginSession(sql, origin);
    this.draftFiles = new DraftFiles(path, secret);
  }

  /**
   * Fails with `password-needed` or `wrong-password` if it is encrypted; one that is not ignores the password.
   * `origin` names the caller in its commits.
   */
  static open(path: string, password: string | null = null, origin = DEFAULT_ORIGIN): Document {
    if (!existsSync(path))
      throw new NotexError('document-not-found', 'There is no document {path}.', { path: resolve(path) });
    const realPath = realpathSync(path);
    const opened = openDatabase(realPath, password);
    return new Document(realPath, opened.sql, opened.password, origin);
  }

  /** Stands for an encrypted document until it is given its password. */
  static locked(path: string, origin = DEFAULT_ORIGIN): Document {
    const document = new Document(realpathSync(path), blankDatabase(), null, origin);
    document.lock();
    return document;
  }

  /** What `fill` puts in is there from the start, and is no step to undo. */
  static async create(
    path: string,
    fill?: (tx: Transaction) => void,
    password: string | null = null,
    origin = DEFAULT_ORIGIN,
  ): Promise<Document> {
    if (password === '') throw new NotexError('invalid', 'The password is empty.');
    await writeNewFile(resolve(path), (partial) => {
      const document = new Document(partial, createDatabase(partial, password), password, origin);
      try {
        document.transact(null, (tx) => {
          recordIndexers(tx.sql);
          writeIdentity(tx.sql, newIdentity(join(realpathSync(dirname(partial)), basename(path))));
          insertFixedNote(tx.sql, ROOT);
          fill?.(tx);
        });
      } finally {
        document.close();
      }
    });
    return Document.open(path, password, origin);
  }

  /** Shows committed state only, whatever long work is under way. */
  get sql(): Sql {
    return this.pool.free;
  }

  /** Null unless the whole document is encrypted. */
  get password(): string | null {
    return this.secret;
  }

  get isReadOnly(): boolean {
    return this.isLocked || this.pool.first.connection.readonly;
  }

  /** True while long work has a transaction or a snapshot open. */
  get isBusy(): boolean {
    return this.pool.isLent;
  }

  requireWritable(): void {
    const { name } = this;
    if (this.isLocked) throw new NotexError('document-locked', '{name} is locked.', { name });
    if (this.isReadOnly) throw new NotexError('read-only', '{name} is read-only, so it cannot be changed.', { name });
  }

  /** Queues a short write. `attempt` makes one transaction, and is run again if another process had the lock. */
  write<Result>(attempt: () => Result, progress: Progress): Promise<Result> {
    return this.inTurn('change', progress, () =>
      this.queue.untilFree(progress, () => withoutWaiting(this.sql, attempt)),
    );
  }

  /** Runs `work` as one transaction, which is one step of undo unless `action` is null. Call it within `write`. */
  transact<Result>(action: Action | null, work: (tx: Transaction) => Result): Result {
    this.requireWritable();
    const { sql } = this;
    sql.run('BEGIN IMMEDIATE');
    try {
      const { tx, commit } = this.begin(sql, action);
      return commit(work(tx));
    } finally {
      sql.rollBack();
      this.changes.announce();
    }
  }

  /** Queues long work that awaits its `progress`, as one transaction. An action is one step of undo; an activity is none. */
  async transactInSteps<Result>(
    what: Action | Activity,
    progress: Progress,
    work: (tx: Transaction) => Result | Promise<Result>,
  ): Promise<Result> {
    const [action, activity] =
      typeof what === 'string' ? [null, what] : ([what, what.kind === 'import' ? what.kind : 'change'] as const);
    const transact = async (sql: Sql) => {
      await this.queue.untilFree(progress, () => withoutWaiting(sql, () => sql.run('BEGIN IMMEDIATE')));
      const { tx, commit } = this.begin(sql, action, activity === 'sync' ? activity : undefined);
      return commit(await this.queue.withNotice(() => work(tx)));
    };
    return this.inTurn(activity, progress, () => this.pool.lend(transact).finally(() => this.changes.announce()));
  }

  /** Queues work on the file as a whole. It starts once no process is writing, and this one has only one connection. */
  rewrite<Result>(activity: Activity, progress: Progress, work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(activity, progress, () =>
      this.queue.untilFree(progress, async () => {
        while (this.pool.isLent) await progress.waitFor(this.pool.whenReturned());
        this.pool.shrink();
        // Also takes in the drafts that wait beside the file, which a new password would leave unreadable.
        this.writeLocal(() => undefined, activity !== 'repair');
        return this.queue.withNotice(() => this.pool.reserve(work));
      }),
    );
  }

  /** Writes to a table that is not synced, if that can be done without waiting. Returns whether it was. */
  writeIfFree(work: (sql: Sql) => void): boolean {
    try {
      if (this.queue.isIdle) this.writeLocal(work);
      return this.queue.isIdle;
    } catch (error) {
      if (isBusy(error)) return false;
      throw error;
    }
  }

  /** Runs `work` on one unchanging view of the document, whoever writes meanwhile. */
  reading<Result>(work: (view: View) => Result | Promise<Result>): Promise<Result> {
    return this.pool.lend(async (sql) => {
      sql.run('BEGIN');
      return work(this.viewOn(sql));
    });
  }

  /** The same for `work` that does not await, and so can read through the document itself. */
  readAtOnce<Result>(work: () => Result): Result {
    return this.sql.connection.transaction(work)();
  }

  /** Resolves once all that has been queued or begun has ended. */
  async whenIdle(): Promise<void> {
    while (!this.queue.isIdle || this.pool.isLent) await Promise.all([this.queue.whenIdle(), this.pool.whenReturned()]);
  }

  /** Rolls back long work that is still under way, as when the program is told to end. */
  abandonWork(): void {
    this.pool.rollBack();
  }

  close(): void {
    const { first } = this.pool;
    // If the file has been replaced, by a backup say, SQLite would leave the WAL to be replayed into the new one.
    if (this.isReplaced && first.connection.open && !this.isReadOnly && !first.connection.inTransaction)
      first.truncateWal();
    this.pool.close();
  }

  /** Goes on with whatever file is now at its path. */
  reopen(password: string | null): void {
    this.pool.close();
    this.useConnection(openDatabase(this.path, password));
  }

  /** Closes the file, and forgets its password. */
  lock(): void {
    this.close();
    const sql = blankDatabase();
    insertFixedNote(sql, ROOT);
    this.useConnection({ sql, password: null });
    this.isLocked = true;
  }

  unlock(password: string): void {
    const opened = openDatabase(this.path, password);
    this.pool.close();
    this.session = beginSession(opened.sql, this.session.origin);
    this.useConnection(opened);
  }

  private get isReplaced(): boolean {
    return statSync(this.path, { throwIfNoEntry: false })?.ino !== this.inode;
  }

  private useConnection({ sql, password }: OpenDatabase): void {
    this.pool.first.takeOver(sql);
    this.isLocked = this.isUpToDate = this.isClaimed = false;
    this.secret = password;
    this.inode = statSync(this.path).ino;
    this.draftFiles = new DraftFiles(this.path, password);
    this.changes.startOver();
    this.changes.announce();
  }

  /** A file is upgraded only here, before a write, so that one that is merely read stays as it is. */
  private inTurn<Result>(activity: Activity, progress: Progress, work: () => Promise<Result>): Promise<Result> {
    return this.queue.inTurn(activity, progress, async () => {
      this.requireWritable();
      this.isUpToDate ||= !needsUpgrade(this.sql);
      if (!this.isUpToDate && activity !== 'repair' && !this.pool.isLent) {
        this.pool.shrink();
        await this.queue.untilFree(progress, () => this.pool.lend((sql) => upgrade(sql, progress)));
      }
      if (!this.isClaimed && activity !== 'repair') await this.claimIdentity(progress);
      return work();
    });
  }

  private async claimIdentity(progress: Progress): Promise<void> {
    const isKnown = () => tryRead(() => this.sql.value('SELECT count(*) FROM preference')) !== null;
    if (identityToClaim(this.sql, this.path, this.secret) && isKnown()) {
      // Worked out again under the lock, since another process may claim it first.
      const claim = (sql: Sql) => {
        const identity = identityToClaim(sql, this.path, this.secret);
        if (identity) writeIdentity(sql, identity);
      };
      await this.queue.untilFree(progress, () => this.writeLocal(claim));
    }
    this.isClaimed = true;
  }

  private writeLocal(work: (sql: Sql) => void, takesDrafts = true): void {
    const { sql } = this;
    withoutWaiting(sql, () => sql.run('BEGIN IMMEDIATE'));
    try {
      const removeDraftFiles = takesDrafts ? this.draftFiles.moveInto(sql) : undefined;
      work(sql);
      sql.run('COMMIT');
      removeDraftFiles?.();
    } finally {
      sql.rollBack();
    }
  }

  private viewOn(sql: Sql): View {
    const { path, name, keyring, unsavedPreferences } = this;
    return { sql, path, name, keyring, unsavedPreferences };
  }

  /** Follows BEGIN. */
  private begin(sql: Sql, action: Action | null, origin = this.session.origin) {
    const removeDraftFiles = this.draftFiles.moveInto(sql);
    const tx: Transaction = {
      ...this.viewOn(sql),
      time: Date.now(),
      undoLog: action && new UndoLog(sql, action, this.session),
      commit: new PendingCommit(sql, origin),
      maybeOrphans: new Set(),
    };
    const commit = <Result>(result: Result): Result => {
      adoptOrphans(sql, tx.maybeOrphans);
      indexChangedBodies(sql);
      updateTotals(sql);
      tx.commit.log();
      sql.run('COMMIT');
      removeDraftFiles();
      if (action) this.stepsMade++;
      return result;
    };
    return { tx, commit };
  }
}
