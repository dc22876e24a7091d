// How earlier texts are kept. A text only ever becomes a delta against one that is whole, so no chain can be a cycle.
import { isUtf8 } from 'node:buffer';
import type { Body } from '../../model/note/note.js';
import { makeDelta, type Delta } from '../../model/text/delta.js';
import { nodeZlib } from '../../system/built-ins.js';
import { tryRead } from '../db/damage.js';
import { formatOf } from '../db/migrations.js';
import type { Sql } from '../db/sql.js';
import { decodeDelta, encodeDelta, FORM, formOf, readBodyBytes } from './body-content.js';

/** Of deltas between a text and a whole one. */
export const LONGEST_CHAIN = 200;
const MOST_CHAIN_BYTES = 1024 * 1024;
/** A shorter text is always kept and sent whole: it costs little, and then depends on no other. */
export const FEWEST_CHARACTERS = 200;

/** Release 1 may have a file of format 1 open, and could not read them. */
export function mayHoldDeltas(sql: Sql): boolean {
  return formatOf(sql) > 1;
}

/** Null unless it is much smaller than the text would be deflated. */
export function smallDelta(base: Buffer, text: Buffer): Delta | null {
  const most = text.length / 4;
  const delta = isUtf8(text) ? makeDelta(base, text, most) : null;
  return delta && Buffer.byteLength(JSON.stringify(delta)) <= most ? delta : null;
}

export function isLongEnough(sql: Sql, id: string | null): boolean {
  return (sql.value<number>('SELECT characters FROM body WHERE id = ?', id) ?? 0) >= FEWEST_CHARACTERS;
}

export function isEncryptedBody(sql: Sql, id: string): boolean {
  return sql.value(`SELECT 1 FROM revision WHERE body = ? AND instr(state, '"encrypted":true')`, id) !== undefined;
}

/** The longest and the heaviest chain that ends in a body. */
function chainsInto(sql: Sql, id: string): { length: number; bytes: number } {
  const select =
    'SELECT coalesce(max(length), 0) AS length, coalesce(max(bytes), 0) AS bytes FROM delta WHERE base = ?';
  return sql.row(select, id) ?? { length: 0, bytes: 0 };
}

/** Stores a whole text as a delta against another whole one, if it may be and that pays. */
export function storeAsDelta(sql: Sql, id: string, base: string): boolean {
  const isWhole = (body: string) => (formOf(sql, body) ?? 'delta') !== 'delta';
  if (id === base || !isLongEnough(sql, id) || !isWhole(id) || !isWhole(base)) return false;
  const { length, bytes } = chainsInto(sql, id);
  if (length >= LONGEST_CHAIN || isEncryptedBody(sql, id) || isEncryptedBody(sql, base)) return false;
  if (!mayHoldDeltas(sql)) return false;
  const delta = tryRead(() => smallDelta(readBodyBytes(sql, base), readBodyBytes(sql, id)));
  const content = delta && encodeDelta(base, delta);
  if (!content || bytes + content.length > MOST_CHAIN_BYTES) return false;
  // SQLite joins pages after a deletion, but not after an update, which would leave each delta a page almost to itself.
  const replace = `
    REPLACE INTO body (rowid, id, characters, checksum, content)
    SELECT rowid, id, characters, checksum, ? FROM body WHERE id = ?`;
  sql.run(replace, content, id);
  sql.run('REPLACE INTO delta VALUES (?, ?, ?, ?)', id, base, length + 1, bytes + content.length);
  return true;
}

function storeWhole(sql: Sql, id: string | null, content: string | Buffer): void {
  sql.run('UPDATE body SET content = ? WHERE id = ?', content, id);
  sql.run('DELETE FROM delta WHERE body = ?', id);
}

const deflated = (sql: Sql, id: string) => nodeZlib().deflateRawSync(readBodyBytes(sql, id), { level: 2 });

/** Packs a text that is no longer current, as a delta against `successor` if it can be. */
export function compressBody(sql: Sql, id: string | null, successor: string | null): void {
  // Sync can have erased it already.
  if (!id || formOf(sql, id) !== 'plain') return;
  if (!successor || !storeAsDelta(sql, id, successor)) storeWhole(sql, id, deflated(sql, id));
}

/** Keeps the current body as plain text, quick to show and to search, and compresses the one that it replaces. */
export function swapCurrentBody(sql: Sql, superseded: string | null, current: Body): void {
  if ((formOf(sql, current.id) ?? 'plain') !== 'plain') storeWhole(sql, current.id, current.text());
  compressBody(sql, superseded, current.id);
}

/** The one way that a body goes. Those that depend on it are stored whole first, as far as they can be read. */
export function deleteBody(sql: Sql, id: string): void {
  for (const dependent of sql.values<string>('SELECT body FROM delta WHERE base = ?', id)) {
    const content = formOf(sql, dependent) === 'delta' && tryRead(() => deflated(sql, dependent));
    if (content) storeWhole(sql, dependent, content);
  }
  sql.run('DELETE FROM delta WHERE body = ?', id);
  sql.run('DELETE FROM body WHERE id = ?', id);
}

/** Deletes a body unless a revision names it. */
export function dropUnnamedBody(sql: Sql, id: string | null): void {
  const unnamed = 'SELECT 1 FROM body WHERE id = ? AND NOT EXISTS (SELECT 1 FROM revision WHERE body = body.id)';
  if (id !== null && sql.value(unnamed, id)) deleteBody(sql, id);
}

/** Each delta's base and size, as the bodies themselves have them. */
function storedDeltas(sql: Sql): Map<string, { base: string; size: number }> {
  const deltas = new Map<string, { base: string; size: number }>();
  for (const id of sql.values<string>(`SELECT id FROM body WHERE ${FORM} = 'delta'`)) {
    const content = sql.value<Buffer>('SELECT content FROM body WHERE id = ?', id) ?? Buffer.of();
    const base = decodeDelta(content)?.base;
    if (base !== undefined) deltas.set(id, { base, size: content.length });
  }
  return deltas;
}

/** A delta that the table lacks would be lost with its base. */
export function countUnlistedDeltas(sql: Sql): number {
  const listed = 'SELECT 1 FROM delta WHERE body = ? AND base = ?';
  return [...storedDeltas(sql)].filter(([id, { base }]) => !sql.value(listed, id, base)).length;
}

export function relistDeltas(sql: Sql): void {
  const deltas = storedDeltas(sql);
  const raise = `
    INSERT INTO delta VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE
    SET length = max(length, excluded.length), bytes = max(bytes, excluded.bytes)`;
  const bases = new Set(Array.from(deltas.values(), ({ base }) => base));
  sql.run('DELETE FROM delta');
  for (const start of deltas.keys()) {
    let [id, length, bytes] = [start, 0, 0];
    if (bases.has(start)) continue;
    for (let step; (step = deltas.get(id)) && length < deltas.size; id = step.base)
      sql.run(raise, id, step.base, ++length, (bytes += step.size));
  }
}
