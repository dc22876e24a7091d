import { MARK, type WordPart } from '../../model/query/words.js';
import { detach } from '../../model/text/detach.js';
import type { Sql } from '../db/sql.js';

// Every word that the index has ever held, in a thousand rows: each is its words between line feeds. Going through
// them for a fragment takes a few milliseconds, where a row for each word took several times as long.

const BUCKETS = 1024;
const BUCKETS_AT_ONCE = 32;
const MOST_GATHERED = 200_000;
/** V8 keeps a longer word as a slice, which would keep its whole note in memory. */
const LONGEST_COPIED = 12;
/** For more words than this, it is quicker to split a row than to search it for each. */
const MOST_LOOKED_UP = 8;

function bucketOf(word: string): number {
  let hash = 0;
  for (let at = 0; at < word.length; at++) hash = (Math.imul(hash, 31) + word.charCodeAt(at)) | 0;
  return (hash ^ (hash >>> 10)) & (BUCKETS - 1);
}

/** Whether a text is cut from a row of this table: different words, a line each, that all belong in one bucket. */
export function isPartOfVocabulary(text: string): boolean {
  const words = text.split('\n', 20).slice(1, -1);
  return new Set(words).size > 2 && new Set(words.map(bucketOf)).size === 1;
}

/** Adds words within one transaction, and writes each changed row once. */
export class VocabularyWriter {
  private readonly gathered = new Set<string>();
  private readonly buckets = new Map<number, string>();
  private readonly changed = new Set<number>();

  constructor(private readonly sql: Sql) {}

  get isUnchanged(): boolean {
    this.addGathered();
    return this.changed.size === 0;
  }

  add(words: readonly string[]): void {
    const { gathered } = this;
    for (const word of words) {
      if (word.length <= LONGEST_COPIED) gathered.add(word);
      else if (!gathered.has(word)) gathered.add(detach(word));
    }
    if (gathered.size >= MOST_GATHERED) this.addGathered();
  }

  /** For words that are known not to be there yet. */
  addNew(words: readonly string[]): void {
    for (const word of words) {
      if (word.startsWith(MARK)) continue;
      const bucket = bucketOf(word);
      this.buckets.set(bucket, `${this.wordsIn(bucket)}${word}\n`);
      this.changed.add(bucket);
    }
  }

  write(): void {
    this.addGathered();
    for (const bucket of this.changed) {
      this.sql.run('REPLACE INTO vocabulary (bucket, words) VALUES (?, ?)', bucket, this.wordsIn(bucket));
    }
  }

  private addGathered(): void {
    const byBucket: string[][] = [];
    for (const word of this.gathered) (byBucket[bucketOf(word)] ??= []).push(word);
    this.gathered.clear();
    byBucket.forEach((words, bucket) => {
      const present = words.length > MOST_LOOKED_UP ? new Set(this.wordsIn(bucket).split('\n')) : undefined;
      this.addNew(words.filter((word) => !(present?.has(word) ?? this.has(word))));
    });
  }

  /** Most words of a text are there already, and SQLite tells so without a row being decoded. */
  private has(word: string): boolean {
    const [bucket, line] = [bucketOf(word), `\n${word}\n`];
    const holding = 'SELECT instr(CAST(words AS BLOB), CAST(? AS BLOB)) FROM vocabulary WHERE bucket = ?';
    return this.buckets.get(bucket)?.includes(line) ?? Boolean(this.sql.value(holding, line, bucket));
  }

  private wordsIn(bucket: number): string {
    let words = this.buckets.get(bucket);
    if (words === undefined) {
      words = this.sql.value<string>('SELECT words FROM vocabulary WHERE bucket = ?', bucket) ?? '\n';
      this.buckets.set(bucket, words);
    }
    return words;
  }
}

/** Shortest first: those are the closest, and the commonest. Packed, since V8 stops to move each string that lasts. */
export class Words implements Iterable<string> {
  size = 0;
  private readonly packsByLength: (string[] | undefined)[] = [];

  add(words: readonly string[]): this {
    const byLength: string[][] = [];
    for (const word of words) (byLength[word.length] ??= []).push(word);
    byLength.forEach((alike, length) => (this.packsByLength[length] ??= []).push(alike.join('\n')));
    this.size += words.length;
    return this;
  }

  *[Symbol.iterator](): Generator<string> {
    for (const packs of this.packsByLength) for (const pack of packs ?? []) yield* pack.split('\n');
  }
}

/** The words that a part of a term can be part of. */
export function* wordsAround(sql: Sql, { text, isOpenBefore, isOpenAfter }: WordPart): Generator<undefined, Words> {
  const around = new Words();
  if (!isOpenBefore && !isOpenAfter) return around.add([text]);
  const needle = `${isOpenBefore ? '' : '\n'}${text}${isOpenAfter ? '' : '\n'}`;
  for (let first = 0; first < BUCKETS; first += BUCKETS_AT_ONCE) {
    const holding = 'SELECT words FROM vocabulary WHERE bucket >= ? AND bucket < ? AND instr(CAST(words AS BLOB), ?)';
    const found: string[] = [];
    for (const words of sql.values<string>(holding, first, first + BUCKETS_AT_ONCE, Buffer.from(needle))) {
      for (let at = words.indexOf(needle); at >= 0;) {
        const end = words.indexOf('\n', at + 1);
        found.push(words.slice(words.lastIndexOf('\n', at) + 1, end));
        at = words.indexOf(needle, end);
      }
    }
    around.add(found);
    yield;
  }
  return around;
}
