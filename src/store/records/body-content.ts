// The three forms of `body.content`: plain text, a deflated blob, and a delta against another body.
import { NotexError } from '../../model/errors.js';
import { applyDeltas, isDelta, type Delta } from '../../model/text/delta.js';
import { nodeZlib } from '../../system/built-ins.js';
import { tryRead } from '../db/damage.js';
import type { Sql } from '../db/sql.js';

/** No deflate stream starts with it: its block type is the reserved one. */
const DELTA_TAG = 0xff;
/** Well above any text that notex writes, conflicts included. A damaged delta must not ask for all memory. */
export const MOST_TEXT_BYTES = 480 * 1024 * 1024;

export type Form = 'plain' | 'deflated' | 'delta';

/** A body's form, in SQL. */
export const FORM = `
  CASE WHEN typeof(content) = 'text' THEN 'plain' WHEN substr(content, 1, 1) = x'ff' THEN 'delta' ELSE 'deflated' END`;

const missingText = (id: string) =>
  new NotexError('damaged', 'The document is damaged: the text {id} is missing.', { id });

export function formOf(sql: Sql, id: string | null): Form | undefined {
  return sql.value(`SELECT ${FORM} FROM body WHERE id = ?`, id);
}

export function encodeDelta(base: string, delta: Delta): Buffer {
  return Buffer.concat([Buffer.of(DELTA_TAG), Buffer.from(JSON.stringify([base, delta]))]);
}

/** Null if it is no delta, or a damaged one. */
export function decodeDelta(content: Buffer): { base: string; delta: Delta } | null {
  const value = content[0] === DELTA_TAG && tryRead((): unknown => JSON.parse(content.toString('utf8', 1)));
  const [base, delta] = Array.isArray(value) ? (value as unknown[]) : [];
  return typeof base === 'string' && isDelta(delta) ? { base, delta: delta as Delta } : null;
}

/** As UTF-8, which takes no room in the heap. */
export function readBodyBytes(sql: Sql, id: string): Buffer {
  const stored = "SELECT CAST(content AS BLOB) AS bytes, typeof(content) = 'text' AS isPlain FROM body WHERE id = ?";
  const chain = new Map<string, Delta>();
  const follow = (): Buffer => {
    for (let at = id; !chain.has(at);) {
      const row = sql.row<{ bytes: Buffer; isPlain: number }>(stored, at);
      if (!row) break;
      const step = row.isPlain ? null : decodeDelta(row.bytes);
      if (step) {
        chain.set(at, step.delta);
        at = step.base;
        continue;
      }
      const text = tryRead(() => {
        const whole = row.isPlain ? row.bytes : nodeZlib().inflateRawSync(row.bytes);
        return chain.size === 0 ? whole : applyDeltas(whole, [...chain.values()].reverse(), MOST_TEXT_BYTES);
      });
      if (text) return text;
      break;
    }
    throw missingText(id);
  };
  // Another process may turn a chain round between two of its rows.
  const { connection } = sql;
  return connection.inTransaction ? follow() : connection.transaction(follow)();
}
