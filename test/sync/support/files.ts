import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateRawSync } from 'node:zlib';

export const MARKER = 'notex-sync.json';

export function filesIn(folder: string): Map<string, Buffer> {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return new Map(names.map((name) => [name, readFileSync(join(folder, name))]));
}

export const packsIn = (folder: string) => readdirSync(folder).filter((name) => /^[\da-f]{64}.*\.pack$/.test(name));

/** Writes any bytes under the name that a pack with them would have. */
export function plantPack(folder: string, bytes: string | Buffer): string {
  const path = join(folder, `${createHash('sha256').update(bytes).digest('hex')}.pack`);
  writeFileSync(path, bytes);
  return path;
}

/** What a plain pack holds, read by docs/sync-format.md alone. */
function* inflated(pack: Buffer): Generator<Buffer> {
  for (let at = pack.indexOf('\n') + 1; at < pack.length; at += 4 + pack.readUInt32BE(at)) {
    const frame = pack.subarray(at + 4, at + 4 + pack.readUInt32BE(at));
    yield inflateRawSync(frame.subarray(frame[0] === 'R'.charCodeAt(0) ? 1 : frame.indexOf('\n') + 1));
  }
}

export function textOfFolder(folder: string): string {
  const isPlainPack = (bytes) => /^{"notex":"pack".*"key":""/.test(bytes.toString('latin1', 0, 100));
  const parts = [...filesIn(folder).values()].flatMap((bytes) => [
    bytes,
    ...(isPlainPack(bytes) ? inflated(bytes) : []),
  ]);
  return Buffer.concat(parts).toString('latin1');
}

/** The bytes of a document and its journal, and all that it keeps compressed. */
export function textOfDocument({ path, sql }): string {
  const compressed = sql.values(`
    SELECT content FROM body WHERE typeof(content) = 'blob' UNION ALL SELECT content FROM blob_chunk
    UNION ALL SELECT content FROM waiting WHERE content IS NOT NULL`);
  const files = [path, `${path}-wal`].filter(existsSync).map((file) => readFileSync(file));
  return Buffer.concat([...files, ...compressed.map((bytes) => inflateRawSync(bytes))]).toString('latin1');
}
