import { fold } from '../../model/text/fold.js';
import type { Sql } from '../db/sql.js';
import { readBodyBytes } from '../records/body-content.js';

/** In bytes. Pieces start short, because what is common is found early. */
const PIECE = { first: 1024, longest: 64 * 1024 };
/**
 * SQLite goes through the whole body for each stretch of it, so they must be few. The first is short, because thousands
 * of buffers that are hardly read make V8 stop for a full collection.
 */
const STRETCH = { first: 4096, least: 256 * 1024, perBody: 16 };
/** Stands for the text beyond a piece, so that its edge is not taken for that of a word or a note. No term holds it. */
const GOES_ON = 'X';
/** No matcher looks further than this beyond its term, and no piece is made longer by more. */
const CONTEXT = 8;

/** The bytes of a body from `offset` on; of a long body only some, since copying them all at once would hold up keys. */
function bytesFrom(sql: Sql, body: string, offset: number): { bytes: Buffer; hasMore: number } {
  const length = offset === 0 ? STRETCH.first : `max(${STRETCH.least}, octet_length(content) / ${STRETCH.perBody})`;
  const plain = `
    SELECT substr(CAST(content AS BLOB), @offset + 1, ${length}) AS bytes, @offset + ${length} < octet_length(content) AS hasMore
    FROM body WHERE id = @body AND typeof(content) = 'text'`;
  return sql.row(plain, { body, offset }) ?? { bytes: readBodyBytes(sql, body).subarray(offset), hasMore: 0 };
}

/** A body in pieces that each fold just as they do within the whole. */
export function* piecesOf(sql: Sql, body: string): Generator<string> {
  let { bytes, hasMore } = bytesFrom(sql, body, 0);
  for (let offset = 0, length = PIECE.first; bytes.length > 0; length = Math.min(length * 2, PIECE.longest)) {
    if (hasMore && bytes.length < length + CONTEXT) ({ bytes, hasMore } = bytesFrom(sql, body, offset));
    let end = length;
    while (((bytes[end] ?? 0) & 0xc0) === 0x80) end++;
    // A breve makes й of the и before it.
    if (bytes[end] === 0xcc && bytes[end + 1] === 0x86) end += 2;
    yield bytes.toString('utf8', 0, end);
    bytes = bytes.subarray(end);
    offset += end;
  }
}

/** The end of a text, in which a hit may have begun. A matcher takes any run of white space as one space. */
function endOf(text: string, length: number): string {
  const near = text.slice(-2 * length).replace(/\s+/g, ' ');
  const end = near.length > length ? near : text.replace(/\s+/g, ' ');
  return end.length > length ? GOES_ON + end.slice(-length).replace(/^[\udc00-\udfff]/, '') : end;
}

export interface BodyTest {
  readonly text: string;
  readonly matches: (folded: string) => boolean;
  readonly isNegated: boolean;
}

/** Whether a note's text passes all `tests`. It reads no further than it must, and pauses within a long one. */
export function* bodyPasses(sql: Sql, key: number, tests: readonly BodyTest[]): Generator<undefined, boolean> {
  if (tests.length === 0) return true;
  const body = sql.value<string | null>('SELECT body FROM note WHERE key = ?', key);
  const overlap = Math.max(...tests.map(({ text }) => text.length)) + CONTEXT;
  let unseen = tests;
  let before = '';
  const failsOn = (window: string) => {
    const seen = unseen.filter(({ matches }) => matches(window));
    unseen = unseen.filter((test) => !seen.includes(test));
    return seen.some(({ isNegated }) => isNegated);
  };
  for (const piece of body ? piecesOf(sql, body) : []) {
    const folded = before + fold(piece);
    if (failsOn(folded + GOES_ON)) return false;
    if (unseen.length === 0) return true;
    before = endOf(folded, overlap);
    yield;
  }
  return !failsOn(before) && unseen.every(({ isNegated }) => isNegated);
}
