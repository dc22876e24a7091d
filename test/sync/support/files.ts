import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync, inflateRawSync } from 'node:zlib';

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
function* framesOf(pack: Buffer): Generator<{ head: string; content: Buffer }> {
  for (let at = pack.indexOf('\n') + 1; at < pack.length; at += 4 + pack.readUInt32BE(at)) {
    const frame = pack.subarray(at + 4, at + 4 + pack.readUInt32BE(at));
    const start = frame[0] === 'R'.charCodeAt(0) ? 1 : frame.indexOf('\n') + 1;
    yield { head: frame.toString('utf8', 1, start), content: inflateRawSync(frame.subarray(start)) };
  }
}

/** A plain pack as another version would write it, by docs/sync-format.md alone. A chunk's `content` is its text. */
export function plantRecords(folder: string, records): string {
  const frames = records.flatMap((record) => {
    const parts =
      record.kind === 'chunk'
        ? [`C${JSON.stringify({ ...record, content: undefined })}\n`, deflateRawSync(record.content)]
        : ['R', deflateRawSync(`${JSON.stringify(record)}\n`)];
    const frame = Buffer.concat(parts.map((part) => Buffer.from(part)));
    const length = Buffer.alloc(4);
    length.writeUInt32BE(frame.length);
    return [length, frame];
  });
  const header = JSON.stringify({ notex: 'pack', format: 2, key: '', nonce: randomUUID() });
  return plantPack(folder, Buffer.concat([Buffer.from(`${header}\n`), ...frames]));
}

/** Every copy of every record in a plain folder, in the form that `plantRecords` takes. */
export function recordsIn(folder: string) {
  return packsIn(folder)
    .flatMap((name) => [...framesOf(readFileSync(join(folder, name)))])
    .flatMap(({ head, content }) => {
      if (head) return [{ ...JSON.parse(head), content: content.toString() }];
      const lines = content.toString().trimEnd().split('\n');
      return lines.map((line) => JSON.parse(line));
    });
}

export function textOfFolder(folder: string): string {
  const isPlainPack = (bytes) => /^{"notex":"pack".*"key":""/.test(bytes.toString('latin1', 0, 100));
  const parts = [...filesIn(folder).values()].flatMap((bytes) => [
    bytes,
    ...(isPlainPack(bytes) ? [...framesOf(bytes)].map(({ content }) => content) : []),
  ]);
  return Buffer.concat(parts).toString('latin1');
}

/** The bytes of a document and its journal, and all that it keeps compressed. */
export function textOfDocument({ path, sql }): string {
  const compressed = sql.values(`
    SELECT content FROM body WHERE typeof(content) = 'blob' AND substr(content, 1, 1) != x'ff'
    UNION ALL SELECT content FROM blob_chunk
    UNION ALL SELECT content FROM waiting WHERE content IS NOT NULL`);
  const files = [path, `${path}-wal`].filter(existsSync).map((file) => readFileSync(file));
  return Buffer.concat([...files, ...compressed.map((bytes) => inflateRawSync(bytes))]).toString('latin1');
}
