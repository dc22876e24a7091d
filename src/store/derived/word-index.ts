import { MARK } from '../../model/query/words.js';
import type { Sql } from '../db/sql.js';
import { readKeys, type Steps } from './key-set.js';

// What search asks of FTS5, each in steps that stay short however common the words are. Keys come newest first.

const KEYS_AT_ONCE = 4000;
const NOTES_IN_BLOCK = 1024;
const ANY_DISTANCE = 1e9;
/** To weigh a word, FTS5 first goes through all that it has on it. A word in so many notes says little anyway. */
const TOO_COMMON_TO_RANK = 20_000;

const MATCHING = 'SELECT rowid AS key FROM text WHERE text MATCH ?';

/** Users' text reaches FTS5 only so: as words, which hold no quotation mark, within one. */
const phraseOf = (words: readonly string[]) => `"${words.join(' ')}"`;
const allOf = (words: readonly string[]) => words.map((word) => phraseOf([word])).join(' AND ');

/**
 * Each text is indexed with one more word, which names its block of notes. Looking for a phrase near that word keeps FTS5
 * within the block. A range of keys does not: it goes on to the next hit, through all notes if there is none.
 */
export const blockWord = (key: number): string => `${MARK}${Math.floor(key / NOTES_IN_BLOCK)}`;

function newest(sql: Sql, words: readonly string[], limit: number, below = Number.MAX_SAFE_INTEGER): number[] {
  return readKeys(
    sql,
    `${MATCHING} AND rowid < CAST(? AS INT) ORDER BY rowid DESC LIMIT ?`,
    allOf(words),
    below,
    limit,
  );
}

export function* holdingWord(sql: Sql, word: string): Generator<number[]> {
  let below: number | undefined;
  do {
    const keys = newest(sql, [word], KEYS_AT_ONCE, below);
    yield keys;
    below = keys[KEYS_AT_ONCE - 1];
  } while (below !== undefined);
}

export function* holdingPhrases(sql: Sql, phrases: readonly (readonly string[])[]): Generator<number[]> {
  const withTheWords = newest(sql, phrases.flat(), NOTES_IN_BLOCK);
  yield [];
  const [last] = withTheWords;
  if (last === undefined) return;
  const quoted = phrases.map(phraseOf);
  if (withTheWords.length < NOTES_IN_BLOCK) {
    yield readKeys(sql, MATCHING, quoted.join(' AND ')).reverse();
    return;
  }
  for (let key = last - (last % NOTES_IN_BLOCK); key >= 0; key -= NOTES_IN_BLOCK) {
    yield readKeys(sql, MATCHING, `NEAR(${quoted.join(' ')} "${blockWord(key)}", ${ANY_DISTANCE})`).reverse();
  }
}

/** The newest notes that hold all `words`, the best first. */
export function* bestOfNewest(sql: Sql, words: readonly string[], count: number): Steps<number[]> {
  const keys = newest(sql, words, count);
  const telling: string[] = [];
  for (const word of keys.length > 1 ? words : []) {
    yield;
    if (!sql.value(`${MATCHING} LIMIT 1 OFFSET ${TOO_COMMON_TO_RANK}`, phraseOf([word]))) telling.push(word);
  }
  if (telling.length === 0) return keys;
  yield;
  return sql.values<number>(
    `${MATCHING} AND rowid >= CAST(? AS INT) AND +rowid IN (SELECT value FROM json_each(?))
     ORDER BY bm25(text), rowid DESC`,
    ...[allOf(telling), keys.at(-1) ?? 0, JSON.stringify(keys)],
  );
}
