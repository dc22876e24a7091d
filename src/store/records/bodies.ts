import { NotexError } from '../../model/errors.js';
import { countCharacters, EMPTY_BODY, type Body } from '../../model/note/note.js';
import { nodeZlib } from '../../system/built-ins.js';
import type { Sql } from '../db/sql.js';
import { readBodyBytes } from './body-content.js';

const altered = (id: string) =>
  new NotexError('damaged', 'The document is damaged: the text {id} fails its checksum.', { id });

export function readBodyText(sql: Sql, id: string): string {
  const plain = sql.value<string>("SELECT content FROM body WHERE id = ? AND typeof(content) = 'text'", id);
  return plain ?? readBodyBytes(sql, id).toString();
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
  throw altered(body.id ?? '');
}

/** As `requireWhole`, in UTF-8. */
export function readWholeBytes(sql: Sql, id: string): Buffer {
  const bytes = readBodyBytes(sql, id);
  if (nodeZlib().crc32(bytes) !== sql.value('SELECT checksum FROM body WHERE id = ?', id)) throw altered(id);
  return bytes;
}
