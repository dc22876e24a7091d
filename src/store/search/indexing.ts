import { fold } from '../../model/fold.js';
import type { NoteState } from '../../model/note.js';
import type { Progress } from '../../model/progress.js';
import { LONG_WORD, LONGEST_WORD, spaceOut, WORD } from '../../model/words.js';
import { readBodyText } from '../bodies.js';
import type { Sql } from '../sql.js';
import { VocabularyWriter } from './vocabulary.js';

const NOTES_AT_ONCE = 1000;
const PAGES_AT_ONCE = 200;
const WORDS_AT_ONCE = 200;

/** The short texts of a note, folded. They are searched by reading them all, which needs no index. */
export function labelsOf({ title, tags, attachments }: NoteState): [title: string, tags: string, files: string] {
  return [fold(title), fold(tags.join('\n')), fold(attachments.map(({ name }) => name).join('\n'))];
}

/** Notes that a body has changed. It is indexed just before the commit: any other write would flush FTS5's buffer. */
export function replaceIndexedBody(sql: Sql, key: number, hadBody: boolean): void {
  if (hadBody) sql.run('DELETE FROM text WHERE rowid = ?', key);
  sql.run('INSERT OR IGNORE INTO unindexed (note) VALUES (?)', key);
}

function indexBody(sql: Sql, key: number, body: string, vocabulary: VocabularyWriter): void {
  let text = spaceOut(fold(readBodyText(sql, body)));
  let hasLongWord = false;
  for (const word of text.match(WORD) ?? []) {
    if (word.length <= LONGEST_WORD) vocabulary.add(word);
    else hasLongWord = true;
  }
  if (hasLongWord) text = text.replace(WORD, (word) => (word.length <= LONGEST_WORD ? word : LONG_WORD));
  sql.run('INSERT INTO text (rowid, body) VALUES (?, ?)', key, text);
}

/** Indexes the bodies that this transaction has changed, pausing after each. */
function* indexing(sql: Sql): Generator<undefined, void> {
  const vocabulary = new VocabularyWriter(sql);
  const waiting = 'SELECT key, body FROM unindexed JOIN note ON key = note WHERE note > ? ORDER BY note LIMIT ?';
  let last = 0;
  for (let isMore = true; isMore;) {
    const notes = sql.rows<{ key: number; body: string | null }>(waiting, last, NOTES_AT_ONCE);
    for (const { key, body } of notes) {
      if (body !== null) indexBody(sql, key, body, vocabulary);
      last = key;
      yield;
    }
    isMore = notes.length === NOTES_AT_ONCE;
  }
  if (last === 0) return;
  vocabulary.write();
  sql.run('DELETE FROM unindexed');
}

export function indexChangedBodies(sql: Sql): void {
  Array.from(indexing(sql));
}

/** For long work, which would otherwise leave all its indexing to the commit. */
export async function indexInSteps(sql: Sql, progress: Progress): Promise<void> {
  progress.begin(sql.value<number>('SELECT count(*) FROM unindexed') ?? 0);
  for (const steps = indexing(sql); !steps.next().done;) await progress.advance();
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
  return (await gatherVocabulary(sql, progress)).isUnchanged;
}

async function gatherVocabulary(sql: Sql, progress: Progress): Promise<VocabularyWriter> {
  const vocabulary = new VocabularyWriter(sql);
  const next = 'SELECT term FROM text_word WHERE term > ? ORDER BY term LIMIT ?';
  for (let last: string | undefined = ''; last !== undefined;) {
    const words: string[] = sql.values(next, last, WORDS_AT_ONCE);
    for (const word of words) if (word !== LONG_WORD) vocabulary.add(word);
    last = words.at(-1);
    await progress.advance(0);
  }
  return vocabulary;
}

/**
 * Rewrites the index and the vocabulary without the words of texts that are gone. Deleting a text only marks it, which
 * keeps saving quick; so whatever promises to erase must end with this.
 */
export async function purgeIndex(sql: Sql, progress: Progress): Promise<void> {
  progress.begin(null);
  const changes = () => sql.value<number>('SELECT total_changes()') ?? 0;
  // A negative amount starts the merge of everything, and positive ones carry it on. One change means no work was left.
  for (let pages = -PAGES_AT_ONCE, before = -Infinity; changes() - before > 1; pages = PAGES_AT_ONCE) {
    before = changes();
    sql.run(`INSERT INTO text (text, rank) VALUES ('merge', ${pages})`);
    await progress.advance(0);
  }
  sql.run("INSERT INTO text (text) VALUES ('optimize')");

  sql.run('DELETE FROM vocabulary');
  (await gatherVocabulary(sql, progress)).write();
}
