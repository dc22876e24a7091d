import type { NoteState } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { markLongWords, spaceOut, WORD } from '../../model/query/words.js';
import { sharedEnds } from '../../model/text/delta.js';
import { fold } from '../../model/text/fold.js';
import { tryRead } from '../db/damage.js';
import type { Sql } from '../db/sql.js';
import { readBodyBytes } from '../records/body-content.js';
import { VocabularyWriter } from './vocabulary.js';
import { blockWord } from './word-index.js';

const NOTES_AT_ONCE = 1000;
const PAGES_AT_ONCE = 200;
const WORDS_AT_ONCE = 200;
const STRETCH_BYTES = 64 * 1024;
const [SPACE, LINE_FEED] = Buffer.from(' \n');
/**
 * From here on it is quicker to merge the whole index once than all along, and to read all words back from it than to
 * look up each word of each new text.
 */
const BULK = { notes: 100, share: 0.2 };
/** After how many segments FTS5 merges them, bit by bit and at once. The usual ones are its defaults. */
const MERGING = { usual: { automerge: 4, crisismerge: 16 }, putOff: { automerge: 0, crisismerge: 500 } };

/** The short texts of a note, folded. They are searched by reading them all, which needs no index. */
export function labelsOf({
  title,
  tags,
  attachments,
  encrypted,
}: NoteState): [title: string, tags: string, files: string] {
  return [fold(title), fold(tags.join('\n')), encrypted ? '' : fold(attachments.map(({ name }) => name).join('\n'))];
}

/** By note, the body that the index had before this transaction. The vocabulary has all its words. */
const indexedBefore = new WeakMap<Sql, Map<number, string | null>>();

/** Notes that a body has changed. It is indexed just before the commit: any other write would flush FTS5's buffer. */
export function replaceIndexedBody(sql: Sql, key: number, before: string | null): void {
  if (before !== null) sql.run('DELETE FROM text WHERE rowid = ?', key);
  if (sql.run('INSERT OR IGNORE INTO unindexed (note) VALUES (?)', key) === 0) return;
  const bodies = indexedBefore.get(sql) ?? new Map<number, string | null>();
  indexedBefore.set(sql, bodies.set(key, before));
}

/** Cut at a space or a line end, which no word crosses. Folding a very long text whole takes many times its room. */
function* stretchesOf(bytes: Buffer): Generator<[start: number, end: number]> {
  for (let start = 0, end; start < bytes.length; start = end) {
    for (end = start + STRETCH_BYTES; end < bytes.length && bytes[end] !== SPACE && bytes[end] !== LINE_FEED;) end++;
    yield [start, end];
  }
}

function addText(sql: Sql, key: number, body: string, vocabulary: VocabularyWriter | undefined): void {
  const bytes = readBodyBytes(sql, body);
  // Looking up each word of a long text would be half the work of saving it.
  const before = bytes.length > STRETCH_BYTES && indexedBefore.get(sql)?.get(key);
  const earlier = before && tryRead(() => readBodyBytes(sql, before));
  const { head, tail } = earlier ? sharedEnds(earlier, bytes) : { head: 0, tail: 0 };
  const stretches = Array.from(stretchesOf(bytes), ([start, end]) => {
    const text = markLongWords(spaceOut(fold(bytes.toString('utf8', start, end))));
    if (end >= head && start <= bytes.length - tail) vocabulary?.add(text.match(WORD) ?? []);
    return Buffer.from(text);
  });
  const whole = Buffer.concat([...stretches, Buffer.from(` ${blockWord(key)}`)]);
  sql.run('INSERT INTO text (rowid, body) VALUES (?, CAST(? AS TEXT))', key, whole);
}

const countWaiting = (sql: Sql) => sql.value<number>('SELECT count(*) FROM unindexed') ?? 0;

/** Indexes the bodies that this transaction has changed. Each pause tells how many more are done. */
function* indexing(sql: Sql): Generator<number, void> {
  const count = countWaiting(sql);
  if (count === 0) return;
  const isBulk = count >= BULK.notes && count >= BULK.share * (sql.value<number>('SELECT max(key) FROM note') ?? 0);
  if (isBulk) {
    configure(sql, MERGING.putOff);
    yield* addingTexts(sql);
    yield* rewriting(sql);
    configure(sql, MERGING.usual);
  } else {
    const vocabulary = new VocabularyWriter(sql);
    yield* addingTexts(sql, vocabulary);
    vocabulary.write();
  }
  sql.run('DELETE FROM unindexed');
  indexedBefore.delete(sql);
}

function configure(sql: Sql, settings: Readonly<Record<string, number>>): void {
  for (const [name, value] of Object.entries(settings)) command(sql, name, value);
}

function command(sql: Sql, name: string, value: number): void {
  sql.run('INSERT INTO text (text, rank) VALUES (?, CAST(? AS INT))', name, value);
}

function* addingTexts(sql: Sql, vocabulary?: VocabularyWriter): Generator<number, void> {
  const waiting = 'SELECT key, body FROM unindexed JOIN note ON key = note WHERE note > ? ORDER BY note LIMIT ?';
  for (let last = 0, isMore = true; isMore;) {
    const notes = sql.rows<{ key: number; body: string | null }>(waiting, last, NOTES_AT_ONCE);
    for (const { key, body } of notes) {
      if (body !== null) addText(sql, key, body, vocabulary);
      last = key;
      yield 1;
    }
    isMore = notes.length === NOTES_AT_ONCE;
  }
}

export function indexChangedBodies(sql: Sql): void {
  Array.from(indexing(sql));
}

/** For long work, which would otherwise leave all its indexing to the commit. */
export async function indexInSteps(sql: Sql, progress: Progress): Promise<void> {
  progress.begin(countWaiting(sql));
  for (const done of indexing(sql)) await progress.advance(done);
}

export function clearIndex(sql: Sql): void {
  sql.run("INSERT INTO text (text) VALUES ('delete-all')");
}

/** How many notes have a text that is not in the index, or the other way round. */
export function countIndexFaults(sql: Sql): number {
  const [indexed, written] = ['SELECT rowid FROM text', 'SELECT key FROM note WHERE body IS NOT NULL'];
  const count = (query: string) => sql.value<number>(`SELECT count(*) FROM (${query})`) ?? 0;
  return count(`${indexed} EXCEPT ${written}`) + count(`${written} EXCEPT ${indexed}`);
}

/** A word of the index that the vocabulary lacks cannot be found by its parts. */
export async function isVocabularyWhole(sql: Sql, progress: Progress): Promise<boolean> {
  const vocabulary = new VocabularyWriter(sql);
  for (const words of wordsOfIndex(sql)) {
    vocabulary.add(words);
    await progress.advance(0);
  }
  return vocabulary.isUnchanged;
}

function* wordsOfIndex(sql: Sql): Generator<string[]> {
  const next = 'SELECT term FROM text_word WHERE term > ? ORDER BY term LIMIT ?';
  for (let last: string | undefined = ''; last !== undefined;) {
    const words: string[] = sql.values(next, last, WORDS_AT_ONCE);
    yield words;
    last = words.at(-1);
  }
}

/** Merges the index into one segment, and makes the vocabulary anew from it. */
function* rewriting(sql: Sql): Generator<number, void> {
  const changes = () => sql.value<number>('SELECT total_changes()') ?? 0;
  // A negative amount starts the merge of everything, and positive ones carry it on. One change means no work was left.
  for (let pages = -PAGES_AT_ONCE, before = -Infinity; changes() - before > 1; pages = PAGES_AT_ONCE) {
    before = changes();
    command(sql, 'merge', pages);
    yield 0;
  }
  sql.run("INSERT INTO text (text) VALUES ('optimize')");

  sql.run('DELETE FROM vocabulary');
  indexedBefore.delete(sql);
  const vocabulary = new VocabularyWriter(sql);
  for (const words of wordsOfIndex(sql)) {
    vocabulary.addNew(words);
    yield 0;
  }
  vocabulary.write();
}

/**
 * Rewrites the index and the vocabulary without the words of texts that are gone. Deleting a text only marks it, which
 * keeps saving quick; so whatever promises to erase must end with this.
 */
export async function purgeIndex(sql: Sql, progress: Progress): Promise<void> {
  progress.begin(null);
  for (const done of rewriting(sql)) await progress.advance(done);
}
