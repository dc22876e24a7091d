import { tryRead } from '../db/damage.js';
import { FORMAT, formatOf } from '../db/migrations.js';
import type { Pool } from '../db/pool.js';
import { commitsAfter, lastSeq, unknownCommit, type Commit } from './commit-log.js';

/** `commit` is absent where only the way of looking has changed, as when a note is unlocked or a list sorted. */
export type ChangeListener = (commit?: Commit) => void;

/** Tells listeners of each commit once and in order, whichever process made it. */
export class ChangeFeed {
  private readonly listeners = new Set<ChangeListener>();
  private seq = 0;
  private dataVersion: number | undefined;

  constructor(private readonly pool: Pool) {}

  /** Returns the way to stop listening. */
  listen(listener: ChangeListener): () => void {
    if (this.listeners.size === 0) this.startOver();
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Takes the file as it is now for known. */
  startOver(): void {
    this.hasOtherWritten();
    this.seq = tryRead(() => lastSeq(this.pool.free)) ?? 0;
  }

  /** Tells of the commits that are new, or else that something has changed. */
  announce(): void {
    if (this.listeners.size === 0) return;
    const commits = tryRead(() => commitsAfter(this.pool.free, this.seq)) ?? [];
    this.seq = commits.at(-1)?.seq ?? this.seq;
    for (const commit of commits.length > 0 ? commits : [undefined]) this.tell(commit);
  }

  /** Announces what other processes have written since the last call. */
  poll(): void {
    if (this.pool.isLent || !this.hasOtherWritten()) return;
    // A file of format 1 has no log that processes share.
    if (formatOf(this.pool.first) < FORMAT) this.tell(unknownCommit(this.seq));
    else this.announce();
  }

  private tell(commit: Commit | undefined): void {
    for (const listener of [...this.listeners]) listener(commit);
  }

  private hasOtherWritten(): boolean {
    const before = this.dataVersion;
    this.dataVersion = this.pool.first.value('PRAGMA data_version');
    return this.dataVersion !== before;
  }
}
