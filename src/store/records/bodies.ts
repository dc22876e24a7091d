import { NotexError } from '../../model/errors.js';
import { countCharacters, EMPTY_BODY, type Body } from '../../model/note/note.js';
import { nodeZlib } from '../../system/built-ins.js';
import type { Sql } from '../db/sql.js';

const missing = (id: string) => new NotexError('damaged', 'The document is damaged: the text {id} is missing.', { id });

export function readBodyText(sql: Sql, id: string): string {
  const content = sql.value<string | Buffer>('SELECT content FROM body WHERE id = ?', id);
  if (content === undefined) throw missing(id);
  try {
    return typeof content === 'string' ? content : nodeZlib().inflateRawSync(content).toString();
  } catch {
    throw missing(id);
  }
}

/** As UTF-8, which takes no room in the heap. */
export function readBodyBytes(sql: Sql, id: string): Buffer {
  const stored = "SELECT CAST(content AS BLOB) AS bytes, typeof(content) = 'text' AS isPlain FROM body WHERE id = ?";
  const row = sql.row<{ bytes: Buffer; isPlain: number }>(stored, id);
  if (!row) throw missing(id);
  return row.isPlain ? row.bytes : nodeZlib().inflateRawSync(row.bytes);
}

/** A stored body, which is read only if its text is asked for. */
export function storedBody(sql: Sql, id: string | null): Body {
  let text: string | undefined;
  return id === null ? EMPTY_BODY : { id, text: () => (text ??= readBodyText(sql, id)) };
}

/** Stores a body under `id`, unless it is stored already. */
export function storeBody(sql: Sql, body: Body, id: string): Body {
  if (body.id !== null) return body;
  // Half a surrogate pair has no UTF-8, and would be read back as three other characters.
  const text = body.text().toWellFormed();
  if (text === '') return EMPTY_BODY;
  sql.run(
    'INSERT OR IGNORE INTO body (id, characters, checksum, content) VALUES (?, ?, ?, ?)',
    ...[id, countCharacters(text), nodeZlib().crc32(text), text],
  );
  return { id, text: () => text };
}

/** Reading does not ask this, since a text with a changed letter is still worth having. */
export function isBodyAltered(sql: Sql, body: Body): boolean {
  const checksum = sql.value('SELECT checksum FROM body WHERE id = ?', body.id);
  return nodeZlib().crc32(body.text()) !== (checksum ?? 0);
}

/** For a text that is to leave this file, where its damage could no longer be told. */
export function requireWhole(sql: Sql, body: Body): Body {
  if (!isBodyAltered(sql, body)) return body;
  throw new NotexError('damaged', 'The document is damaged: the text {id} fails its checksum.', { id: body.id ?? '' });
}

function isCompressed(sql: Sql, id: string | null): boolean {
  return sql.value('SELECT typeof(content) FROM body WHERE id = ?', id) === 'blob';
}

export function compressBody(sql: Sql, id: string | null): void {
  // Sync can have erased it already.
  if (!id || sql.value('SELECT typeof(content) FROM body WHERE id = ?', id) !== 'text') return;
  sql.run(
    'UPDATE body SET content = ? WHERE id = ?',
    nodeZlib().deflateRawSync(readBodyText(sql, id), { level: 2 }),
    id,
  );
}

/** Keeps the current body as plain text, quick to show and to search, and compresses the one that it replaces. */
export function swapCurrentBody(sql: Sql, superseded: string | null, current: Body): void {
  compressBody(sql, superseded);
  if (isCompressed(sql, current.id)) sql.run('UPDATE body SET content = ? WHERE id = ?', current.text(), current.id);
}
