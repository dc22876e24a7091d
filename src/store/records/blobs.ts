import { NotexError } from '../../model/errors.js';
import type { Progress } from '../../model/progress.js';
import { nodeCrypto, nodeZlib } from '../../system/built-ins.js';
import { randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';

const CHUNK_BYTES = 256 * 1024;
const SAMPLE_BYTES = 4096;

export function chunkCount(size: number): number {
  return Math.ceil(size / CHUNK_BYTES);
}

/** Each chunk is valid only until the next is asked for. */
export function* inChunks(pieces: Iterable<Uint8Array>, length = CHUNK_BYTES): Generator<Uint8Array> {
  const chunk = Buffer.allocUnsafe(length);
  let filled = 0;
  for (const piece of pieces) {
    for (let at = 0; at < piece.length;) {
      const part = piece.subarray(at, at + length - filled);
      chunk.set(part, filled);
      at += part.length;
      filled = (filled + part.length) % length;
      if (filled === 0) yield chunk;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

/** Pictures and archives are packed already, and trying again would take thirty times as long as storing them. */
function isWorthDeflating(chunk: Uint8Array): boolean {
  const sample = chunk.subarray(chunk.length >> 1, (chunk.length >> 1) + SAMPLE_BYTES);
  return sample.length < SAMPLE_BYTES || nodeZlib().deflateRawSync(sample, { level: 1 }).length < SAMPLE_BYTES * 0.95;
}

export function hasBlob(sql: Sql, id: string): boolean {
  return sql.value('SELECT 1 FROM blob WHERE id = ?', id) !== undefined;
}

/** Streams content into the document, where it is named by its hash and so kept once. */
export async function storeBlob(
  sql: Sql,
  pieces: Iterable<Uint8Array>,
  progress: Progress,
): Promise<{ blob: string; size: number }> {
  const key = sql.insert('INSERT INTO blob (id, size) VALUES (?, 0)', randomId());
  const hash = nodeCrypto().createHash('sha256');
  let size = 0;
  let kept = false;
  try {
    for (const chunk of inChunks(pieces)) {
      hash.update(chunk);
      const packed = nodeZlib().deflateRawSync(chunk, { level: isWorthDeflating(chunk) ? 1 : 0 });
      sql.run('INSERT INTO blob_chunk (blob, number, content) VALUES (?, ?, ?)', key, size / CHUNK_BYTES, packed);
      size += chunk.length;
      await progress.advance(0);
    }
    let blob = hash.digest('hex');
    // An erasure is for ever, so content that comes back after one needs another name.
    if (size > 0 && sql.value('SELECT 1 FROM erasure WHERE id = ?', blob)) blob = randomId();
    kept = sql.run('UPDATE OR IGNORE blob SET id = ?, size = ? WHERE key = ?', blob, size, key) > 0;
    return { blob, size };
  } finally {
    if (!kept && sql.connection.inTransaction) sql.run('DELETE FROM blob WHERE key = ?', key);
  }
}

export function* readBlob(sql: Sql, id: string): Generator<Uint8Array> {
  const blob = sql.row<{ key: number; size: number }>('SELECT key, size FROM blob WHERE id = ?', id);
  for (let number = 0; !blob || number * CHUNK_BYTES < blob.size; number++) {
    const packed =
      blob && sql.value<Buffer>('SELECT content FROM blob_chunk WHERE blob = ? AND number = ?', blob.key, number);
    if (!packed) throw new NotexError('damaged', 'The document is damaged: the attachment {id} is incomplete.', { id });
    yield nodeZlib().inflateRawSync(packed);
  }
}
