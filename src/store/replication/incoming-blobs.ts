import type { ChunkRecord } from '../../model/note/records.js';
import type { Progress } from '../../model/progress.js';
import { nodeCrypto } from '../../system/built-ins.js';
import type { Sql } from '../db/sql.js';
import { isErased } from '../document/erasure.js';
import { chunkCount, hasBlob } from '../records/blobs.js';
import type { Ledger } from '../records/ledger.js';
import type { PendingRecords } from './pending.js';

/** Chunks wait until their blob is whole and some revision has it attached. */
export class IncomingBlobs {
  constructor(
    private readonly sql: Sql,
    private readonly ledger: Ledger,
    private readonly waiting: PendingRecords,
  ) {}

  take(chunk: ChunkRecord): void {
    const [blob = ''] = chunk.id.split(' ');
    if (!hasBlob(this.sql, blob)) this.waiting.add(chunk, blob);
  }

  /** An empty attachment has no chunks, and so is whole from the start. */
  isAtHand(blob: string): boolean {
    return hasBlob(this.sql, blob) || this.waiting.idsOf('chunk', blob).length >= chunkCount(this.sizeOf(blob));
  }

  async admit(blob: string, progress: Progress): Promise<void> {
    const { sql, waiting } = this;
    if (hasBlob(sql, blob)) return;
    const key = sql.insert('INSERT INTO blob (id, size) VALUES (?, ?)', blob, this.sizeOf(blob));
    for (const id of waiting.idsOf('chunk', blob)) {
      const content = waiting.find('chunk', id)?.content ?? null;
      sql.run(
        'INSERT INTO blob_chunk (blob, number, content) VALUES (?, ?, ?)',
        key,
        Number(id.split(' ')[1]),
        content,
      );
      waiting.remove('chunk', id);
      await progress.advance(0);
    }
  }

  /** The size that the chunks give. An encrypted attachment's own size is not that of its blob. */
  private sizeOf(blob: string): number {
    const [first] = this.waiting.idsOf('chunk', blob);
    if (first !== undefined) return this.waiting.find('chunk', first)?.size ?? Infinity;
    return blob === nodeCrypto().createHash('sha256').digest('hex') ? 0 : Infinity;
  }

  /** The same content can be attached here while its chunks wait. */
  dropNeedless(): void {
    for (const blob of this.waiting.subjectsOf('chunk')) if (hasBlob(this.sql, blob)) this.dropChunks(blob);
  }

  /** An erasure holds against any chunk that turns up, unless a change made meanwhile still has the blob attached. */
  dropErased(): boolean {
    const { sql, waiting, ledger } = this;
    const { wantedBlobs } = waiting;
    const doomed = waiting.subjectsOf('chunk').filter((blob) => isErased(sql, blob) && !wantedBlobs.has(blob));
    for (const blob of doomed) {
      this.dropChunks(blob);
      ledger.retire('chunk', blob);
    }
    return doomed.length > 0;
  }

  private dropChunks(blob: string): void {
    for (const id of this.waiting.idsOf('chunk', blob)) this.waiting.remove('chunk', id);
  }
}
