import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { NotexError } from '../model/errors.js';
import type { Progress } from '../model/progress.js';
import { withFileLock } from '../store/db/file-lock.js';
import { derivedId } from '../store/db/ids.js';
import type { Document } from '../store/document/document.js';
import { readIdentity } from '../store/document/identity.js';
import type { Transaction } from '../store/document/view.js';
import { Ledger } from '../store/records/ledger.js';
import { ownFile } from '../system/directories.js';

/** A writer that waits in another process tries again within this time. */
const GAP_MS = 70;

/** One exchange between a document and a folder. It is many short transactions, with others' writes between them. */
export class Session {
  private file: string | undefined;
  private gapEnd = 0;

  constructor(
    readonly document: Document,
    readonly progress: Progress,
  ) {}

  /** `work` must not wait for a transport. */
  async step<Result>(work: (tx: Transaction, ledger: Ledger) => Result | Promise<Result>): Promise<Result> {
    const { document, progress } = this;
    const gap = this.gapEnd - performance.now();
    if (gap > 0) await progress.waitFor(new Promise((resolve) => setTimeout(resolve, gap)));
    const start = performance.now();
    const result = await document.transactInSteps('sync', progress, (tx) => {
      this.requireSameFile(tx);
      return work(tx, new Ledger(tx.sql));
    });
    const end = performance.now();
    if (end - start > 3 * GAP_MS) this.gapEnd = end + GAP_MS;
    return result;
  }

  /** What earlier steps have learnt does not hold for a file that has been repaired, restored or given a new password. */
  private requireSameFile({ sql, name }: Transaction): void {
    const generation = readIdentity(sql)?.generation ?? '';
    if (generation !== (this.file ??= generation))
      throw new NotexError('failed', '{name} was rewritten during the sync. Sync again. Nothing is lost.', { name });
  }
}

/** Runs `work` once no other session of this document is under way, here or in another process. */
export async function inSession<Result>(
  document: Document,
  progress: Progress,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  document.requireWritable();
  const lock = ownFile('state', `locks/${derivedId(document.path)}`);
  mkdirSync(dirname(lock), { recursive: true, mode: 0o700 });
  progress.waitingFor = { activity: 'sync' };
  return withFileLock(lock, progress, () => {
    progress.waitingFor = null;
    return work(new Session(document, progress));
  });
}
