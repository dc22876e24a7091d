import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { describeError } from '../../i18n/describe-error.js';
import { hasCode, NotexError } from '../../model/errors.js';
import { BLANK_STATE, EMPTY_BODY, ROOT, type NoteId } from '../../model/note/note.js';
import type { Activity, Progress } from '../../model/progress.js';
import { blankDatabase, createDatabase, openDatabase, type OpenDatabase } from '../db/connection.js';
import { isDamage, tryRead } from '../db/damage.js';
import { isBusy, withoutWaiting } from '../db/locks.js';
import { writeNewFile } from '../db/new-file.js';
import { Pool } from '../db/pool.js';
import type { Sql } from '../db/sql.js';
import { settledStamp, restamp } from '../db/stamp.js';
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
import { OpenFile, type FileState } from './open-file.js';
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

function emptyDocument(): Sql {
  const sql = blankDatabase();
  insertFixedNote(sql, ROOT);
  return sql;
}

/** A connection that holds the write lock. */
interface OpenWrite {
  readonly sql: Sql;
  commit(): void;
}

/** Who opens a document when nobody says. */
const DEFAULT_ORIGIN = 'library';

/** An open file of notes: its connections, its transactions, and word of its changes. */
export class Document implements View {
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
  private readonly file: OpenFile;
  private toldLoss: NotexError | undefined;
  private isUpToDate = false;
  private isClaimed = false;

  private constructor(
    path: string,
    sql: Sql,
    private secret: string | null,
    origin: string,
  ) {
    this.pool = new Pool(sql, () => !this.isLocked && !this.loss && this.file.isAtPath);
    this.file = new OpenFile(path, this.pool);
    this.queue = new WriteQueue(() => this.path);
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
    const document = new Document(realPath, opened.sql, opened.password, origin);
    document.notices.add(...(opened.notices ?? []));
    return document;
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

  /** Changes if the file is renamed. */
  get path(): string {
    return this.file.path;
  }

  get name(): string {
    return documentName(this.path);
  }

  /** Why nothing can be saved, if the file was gone or could not be followed when it was last looked for. */
  get loss(): NotexError | undefined {
    return this.file.loss;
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
    const write = this.beginWrite(sql);
    try {
      const { tx, commit } = this.begin(write, action);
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
      const write = await this.queue.untilFree(progress, () => withoutWaiting(sql, () => this.beginWrite(sql)));
      const { tx, commit } = this.begin(write, action, activity === 'sync' ? activity : undefined);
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
        return this.queue.withNotice(() => this.pool.reserve(work)).finally(() => this.file.rememberWal());
      }),
    );
  }

  /** Writes to a table that is not synced, if that can be done without waiting. Returns whether it was. */
  writeIfFree(work: (sql: Sql) => void): boolean {
    try {
      if (!this.queue.isIdle || !this.followFile()) return false;
      this.writeLocal(work);
      return true;
    } catch (error) {
      if (isBusy(error) || hasCode(error, 'document-replaced')) return false;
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
    this.file.close(this.secret);
  }

  /** Goes on with whatever file is now at its path. */
  reopen(password: string | null): void {
    this.pool.close();
    this.useConnection(openDatabase(this.path, password));
  }

  /**
   * Goes after a file that has been renamed or replaced, and leaves a notice of what happened. Returns whether the path
   * leads to the open file. While work is under way it only looks: the next write follows.
   */
  followFile(): boolean {
    if (!this.queue.isIdle || this.pool.isLent) return this.stateOfFile() === 'here';
    this.follow();
    const { loss } = this;
    if (loss && loss !== this.toldLoss) this.notices.add(() => describeError(loss));
    this.toldLoss = loss;
    return !loss;
  }

  /** Writes what is in the WAL to the file, so that a copy of the file alone is current. It waits for nobody. */
  checkpoint(): void {
    if (this.queue.isIdle && !this.pool.isLent && this.followFile() && !this.isReadOnly) this.file.checkpoint();
  }

  /** Has `put` make a file with the same contents at the path of one that is gone, and goes on with that. */
  async putBack(progress: Progress, put: () => Promise<void>): Promise<void> {
    await this.queue.inTurn('rewrite', progress, async () => {
      while (this.pool.isLent) await progress.waitFor(this.pool.whenReturned());
      await this.pool.reserve(put);
      this.reopen(this.secret);
    });
  }

  /** Closes the file, and forgets its password. */
  lock(): void {
    this.close();
    this.useConnection({ sql: emptyDocument(), password: null });
    this.isLocked = true;
  }

  unlock(password: string): void {
    const opened = openDatabase(this.path, password);
    this.pool.close();
    this.session = beginSession(opened.sql, this.session.origin);
    this.useConnection(opened);
  }

  private stateOfFile(sql = this.sql): FileState {
    if (this.isLocked || !sql.connection.open) return 'here';
    return sql.connection.memory ? 'overwritten' : this.file.state(sql, this.secret);
  }

  private replacedError(): NotexError {
    return new NotexError('document-replaced', '{path} was replaced just now, so this was not saved. Try again.', {
      path: this.path,
    });
  }

  /** Returns whether the document is still the same. No connection may be lent. */
  private follow(): boolean {
    const state = this.stateOfFile();
    if (state === 'here') {
      this.file.loss = undefined;
      return true;
    }
    const { path, draftFiles } = this;
    const followed = this.file.follow(state, this.secret);
    if (this.path !== path) draftFiles.moveTo(this.path);
    if (followed) {
      if (!followed.isSame) this.session = beginSession(followed.sql, this.session.origin);
      this.useConnection(followed);
    } else if (!this.pool.first.connection.open) {
      // It reads as an empty document until its path leads to one that can be opened.
      this.pool.first.takeOver(emptyDocument());
      this.changes.startOver();
      this.changes.announce();
    }
    return followed?.isSame === true;
  }

  /** The same within a write, which fails if there is no file to go on with. */
  private async followInTurn(progress: Progress): Promise<boolean> {
    while (this.pool.isLent) await progress.waitFor(this.pool.whenReturned());
    const isSame = this.follow();
    if ((this.toldLoss = this.loss)) throw this.toldLoss;
    return isSame;
  }

  private useConnection({ sql, password, notices = [] }: OpenDatabase): void {
    this.pool.first.takeOver(sql);
    this.isLocked = this.isUpToDate = this.isClaimed = false;
    this.secret = password;
    this.file.remember();
    this.draftFiles = new DraftFiles(this.path, password);
    this.notices.add(...notices);
    this.changes.startOver();
    this.changes.announce();
  }

  /** A file is upgraded only here, before a write, so that one that is merely read stays as it is. */
  private inTurn<Result>(activity: Activity, progress: Progress, work: () => Promise<Result>): Promise<Result> {
    return this.queue.inTurn(activity, progress, async () => {
      if (this.loss || this.stateOfFile() !== 'here') await this.followInTurn(progress);
      this.requireWritable();
      this.isUpToDate ||= !needsUpgrade(this.sql);
      if (!this.isUpToDate && activity !== 'repair' && !this.pool.isLent) {
        this.pool.shrink();
        const upgrading = () => this.pool.lend((sql) => upgrade(sql, progress)).finally(() => this.file.rememberWal());
        await this.queue.untilFree(progress, upgrading);
      }
      if (!this.isClaimed && activity !== 'repair') await this.claimIdentity(progress);
      const result = await work().catch((error: unknown) => {
        throw isDamage(error) && this.stateOfFile() === 'overwritten' ? this.replacedError() : error;
      });
      // A commit that came just after the file was replaced or deleted is in no file that the user can reach.
      if (this.stateOfFile() !== 'here' && !(await this.followInTurn(progress))) throw this.replacedError();
      return result;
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

  /** Runs `work`, which changes no note, as one transaction. Call it within `write`. */
  writeLocal(work: (sql: Sql) => void, takesDrafts = true): void {
    const { sql } = this;
    const write = withoutWaiting(sql, () => this.beginWrite(sql));
    try {
      const removeDraftFiles = takesDrafts ? this.draftFiles.moveInto(sql) : undefined;
      work(sql);
      write.commit();
      removeDraftFiles?.();
    } finally {
      sql.rollBack();
    }
  }

  private viewOn(sql: Sql): View {
    const { path, name, keyring, unsavedPreferences } = this;
    return { sql, path, name, keyring, unsavedPreferences };
  }

  private beginWrite(sql: Sql): OpenWrite {
    const changes = () => sql.value<number>('SELECT total_changes()');
    const [settled, before] = [settledStamp(sql.connection), changes()];
    sql.run('BEGIN IMMEDIATE');
    const commit = () => {
      // A commit may make a checkpoint, which would ruin a file that has been copied over this one.
      if (!['here', 'away'].includes(this.stateOfFile(sql))) throw this.replacedError();
      if (changes() !== before) restamp(sql.connection, settled);
      sql.run('COMMIT');
    };
    return { sql, commit };
  }

  private begin(write: OpenWrite, action: Action | null, origin = this.session.origin) {
    const { sql } = write;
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
      write.commit();
      removeDraftFiles();
      if (action) this.stepsMade++;
      return result;
    };
    return { tx, commit };
  }
}
