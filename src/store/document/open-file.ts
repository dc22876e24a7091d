import { renameSync, type BigIntStats } from 'node:fs';
import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import { hasCode, NotexError } from '../../model/errors.js';
import { findMoved, isSameInode, statOf } from '../../system/find-moved.js';
import {
  closeLeavingWal,
  openDatabase,
  stampOfFile,
  stampOfWholeFile,
  stampWithWal,
  type OpenDatabase,
} from '../db/connection.js';
import { tryRead } from '../db/damage.js';
import { withoutWaiting } from '../db/locks.js';
import type { Pool } from '../db/pool.js';
import type { Sql } from '../db/sql.js';
import { leadsTo, readStamp, restamp, settledStamp, walPages } from '../db/stamp.js';
import { removeWal, setWalAside, walBytes } from '../db/wal-file.js';
import type { Notice } from './notices.js';

/**
 * What has become of an open file. `replaced`: another is at its path. `overwritten`: it has other contents.
 * `outdated`: it is there, but must be opened again, as its WAL is gone or it has changed under a reader.
 */
export type FileState = 'here' | 'away' | 'replaced' | 'overwritten' | 'outdated';

export interface Followed extends OpenDatabase {
  /** False if the document is now another than before. */
  readonly isSame: boolean;
}

const versionOf = (file: BigIntStats | undefined) => file && [file.ino, file.size, file.mtimeNs, file.ctimeNs].join();

/** The file that a document has open. SQLite goes on writing to it when its path leads elsewhere, so this keeps watch. */
export class OpenFile {
  /** Why the document is cut off from its path, while it is. */
  loss: NotexError | undefined;
  private file: BigIntStats | undefined;
  private wal: BigIntStats | undefined;
  private isOverwritten = false;
  /** The version of the file at the path that could not be opened. Each try may cost a key derivation. */
  private refused: string | undefined;

  constructor(
    public path: string,
    private readonly pool: Pool,
  ) {
    this.remember();
  }

  get isAtPath(): boolean {
    return !this.isOverwritten && isSameInode(this.file, statOf(this.path));
  }

  /** Takes the files at the path for those that are open. */
  remember(): void {
    this.file = statOf(this.path);
    this.isOverwritten = false;
    this.loss = this.refused = undefined;
    this.rememberWal();
  }

  /** Follows work that has had SQLite give up its WAL and make a new one, which it does at the next read. */
  rememberWal(): void {
    const { connection } = this.pool.first;
    tryRead(() => readStamp(connection));
    this.wal = connection.readonly ? undefined : statOf(`${this.path}-wal`);
  }

  /** Costs two `stat` calls, unless the file has been written to. `sql` is a connection that the caller may use. */
  state(sql: Sql, password: string | null): FileState {
    if (this.isOverwritten) return 'overwritten';
    const now = statOf(this.path);
    if (!now) return 'away';
    if (!isSameInode(this.file, now)) return 'replaced';
    if (versionOf(now) !== versionOf(this.file)) {
      if (sql.connection.readonly) return 'outdated';
      if ((this.isOverwritten = !this.holdsOwnPages(sql, password))) return 'overwritten';
      // Two files that have had no stamp yet cannot be told apart, so no page of the former may stay in use.
      sql.connection.pragma('shrink_memory');
      this.file = now;
    }
    return this.wal && !this.hasWalAt(this.path) ? 'outdated' : 'here';
  }

  /** Opens what the document is to go on with. If there is nothing, `loss` says why, and the pool may be closed. */
  follow(state: FileState, password: string | null): Followed | undefined {
    const { path } = this;
    const moved = state === 'away' && this.file ? findMoved(path, this.file) : undefined;
    if (!statOf(moved ?? path)) {
      this.refused = undefined;
      if (!hasCode(this.loss, 'document-gone'))
        this.loss = new NotexError('document-gone', '{path} has been deleted or taken away, so nothing can be saved.', {
          path,
        });
      return undefined;
    }
    const version = versionOf(statOf(moved ?? path));
    if (version === this.refused) return undefined;
    try {
      return moved === undefined ? this.reopen(state, password) : this.moveTo(moved, password);
    } catch (error) {
      this.refused = version;
      const cause = describeError(error);
      if (this.loss?.data.cause !== cause)
        this.loss = new NotexError(
          'document-replaced',
          'The file at {path} has changed and cannot be opened, so nothing can be saved. {cause}',
          { path, cause },
        );
      return undefined;
    }
  }

  /** Closes the connections, so that a WAL goes into its own file and into no other. */
  close(password: string | null): void {
    const { first } = this.pool;
    if (!first.connection.open) return;
    const isIdleWriter = !first.connection.readonly && !first.connection.memory && !first.connection.inTransaction;
    const state = isIdleWriter ? this.state(first, password) : 'here';
    if (state === 'here') return this.pool.close();
    const moved = state === 'away' && this.file ? findMoved(this.path, this.file) : undefined;
    if (moved !== undefined) tryRead(() => this.carryWal(moved));
    else {
      const successor = tryRead(() => stampOfWholeFile(this.path, password));
      this.release(state, successor);
    }
    this.pool.close();
  }

  /**
   * Brings the file itself up to date, if it is behind and nobody is in the way. The WAL is left with a stamp, by which
   * other processes can tell that it is not that of a file that is put in this one's place.
   */
  checkpoint(): void {
    const { first } = this.pool;
    const { connection } = first;
    if (!(walPages(connection).all > 1) || !withoutWaiting(first, () => first.truncateWal())) return;
    this.file = statOf(this.path);
    const settled = settledStamp(connection);
    withoutWaiting(first, () => connection.transaction(() => restamp(connection, settled)).immediate());
  }

  private hasWalAt(path: string): boolean {
    return isSameInode(this.wal, statOf(`${path}-wal`));
  }

  /** Whether it was a checkpoint that wrote to the file. */
  private holdsOwnPages({ connection }: Sql, password: string | null): boolean {
    for (;;) {
      const stamp = stampWithWal(connection);
      if (stamp === null) return false;
      const isSettled = !connection.inTransaction && walPages(connection).pending === 0;
      const alone = tryRead(() => stampOfFile(this.path, password));
      if (alone !== null && (isSettled ? alone === stamp : leadsTo(alone, stamp))) return true;
      // Otherwise another process has committed meanwhile.
      if (stampWithWal(connection) === stamp) return false;
    }
  }

  /**
   * Closes the connections to a file that is not as it was, and returns whether that file has all its commits.
   * `successor` is the stamp of the one at the path.
   */
  private release(state: FileState, successor: number | null): boolean {
    const { path, pool } = this;
    const { open, memory, readonly } = pool.first.connection;
    const isWriter = open && !memory && !readonly;
    // With its WAL gone, a file that another process has begun a new one for is that process's.
    if (isWriter && (state === 'overwritten' || (state === 'outdated' && walBytes(path) > 0))) {
      if (statOf(path)) closeLeavingWal(path, () => pool.close());
      else pool.close();
      return false;
    }
    // SQLite makes no checkpoint on closing a file that has moved, and the file may live on under another name.
    const isWhole = !isWriter || (!this.isWalTakenOver(state, successor) && tryRead(() => pool.first.truncateWal()));
    if (isWriter && isWhole && this.hasWalAt(path)) removeWal(path);
    pool.close();
    return isWhole === true;
  }

  /** Whether the WAL fits the new file at the path, as when another process has written to that already. */
  private isWalTakenOver(state: FileState, successor: number | null): boolean {
    if (state !== 'replaced' || walBytes(this.path) === 0 || !this.hasWalAt(this.path)) return false;
    const stamp = stampWithWal(this.pool.first.connection);
    return stamp === null || (successor !== null && leadsTo(successor, stamp));
  }

  private reopen(state: FileState, password: string | null): Followed {
    const { path } = this;
    // What an overwritten file reads as is a mixture of two. One that is replaced stays of use if the new one is not.
    if (state === 'overwritten') this.release(state, null);
    const isWhole = this.release(state, stampOfWholeFile(path, password));
    const opened = openDatabase(path, password);
    if (state === 'outdated' && isWhole) return { ...opened, isSame: true };
    const notices: Notice[] = [
      () =>
        state === 'outdated'
          ? t('The journal of {path} has been removed, so the latest changes may be missing.', { path })
          : t('{path} has been replaced by another file. That one is open now, and changes go into it.', { path }),
    ];
    if (password !== null && opened.password === null) notices.push(() => t('It is not encrypted.'));
    return { ...opened, isSame: false, notices: [...notices, ...(opened.notices ?? [])] };
  }

  /** The result tells the user if it could not be done, because a WAL with other changes is at the new name. */
  private carryWal(to: string): Notice[] {
    const { path } = this;
    if (!this.hasWalAt(path)) return [];
    if (walBytes(to) > 0) return setWalAside(path);
    // Renamed, they stay the same files for every process that has them open.
    for (const suffix of ['-shm', '-wal']) renameSync(path + suffix, to + suffix);
    return [];
  }

  private moveTo(to: string, password: string | null): Followed {
    const from = this.path;
    const stranded = this.carryWal(to);
    const isWhole = !this.wal || this.hasWalAt(to);
    this.pool.close();
    this.path = to;
    const opened = openDatabase(to, password);
    const notice = () => t('{from} has been moved to {path}, and changes go there now.', { from, path: to });
    const more = [...stranded, ...(opened.notices ?? [])];
    return { ...opened, isSame: isWhole && (!this.wal || this.hasWalAt(to)), notices: [notice, ...more] };
  }
}
