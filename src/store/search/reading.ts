import { fold } from '../../model/fold.js';
import { readBodyText } from '../bodies.js';
import type { Sql } from '../sql.js';

/** In bytes. Pieces start short, because what is common is found early. */
const PIECE = { first: 1024, longest: 64 * 1024 };
/** Stands for the text beyond a piece, so that its edge is not taken for that of a word or a note. No term holds it. */
const GOES_ON = 'X';
/** A matcher looks no further than this to either side of its term. */
const CONTEXT = 8;

/** A body in pieces that each fold just as they do within the whole. */
export function* piecesOf(sql: Sql, body: string): Generator<[text: string, isLast: boolean]> {
  const plain = "SELECT CAST(content AS BLOB) FROM body WHERE id = ? AND typeof(content) = 'text'";
  const bytes = sql.value<Buffer>(plain, body) ?? Buffer.from(readBodyText(sql, body));
  for (let start = 0, length = PIECE.first; start < bytes.length; length = Math.min(length * 2, PIECE.longest)) {
    let end = start + length;
    while (((bytes[end] ?? 0) & 0xc0) === 0x80) end++;
    // A breve makes й of the и before it.
    if (bytes[end] === 0xcc && bytes[end + 1] === 0x86) end += 2;
    yield [bytes.toString('utf8', start, end), end >= bytes.length];
    start = end;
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
  for (const [piece, isLast] of body ? piecesOf(sql, body) : []) {
    const folded = before + fold(piece);
    const window = isLast ? folded : folded + GOES_ON;
    const seen = unseen.filter(({ matches }) => matches(window));
    if (seen.some(({ isNegated }) => isNegated)) return false;
    unseen = unseen.filter((test) => !seen.includes(test));
    if (isLast || unseen.length === 0) break;
    before = endOf(folded, overlap);
    yield;
  }
  return unseen.every(({ isNegated }) => isNegated);
}
