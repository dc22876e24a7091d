import { matcherOf, type TextTest } from '../../model/query/query.js';
import { LONG_WORD, partsOf, type WordPart } from '../../model/query/words.js';
import type { Sql } from '../db/sql.js';
import { collect, KeySet, type Steps } from '../derived/key-set.js';
import { LabelLookup } from '../derived/labels.js';
import { wordsAround, type Words } from '../derived/vocabulary.js';
import { holdingPhrases, holdingWord } from '../derived/word-index.js';
import { bodyPasses } from './reading.js';

/** Reading a note and looking through it costs about as much as asking the index for this many words. */
const LOOKUPS_PER_NOTE = 2;
const MOST_PHRASES = 3000;
/** The first words of a long phrase narrow it down enough. */
const MOST_PARTS = 12;

/** Finds the notes that pass one test of their text: by the index as far as that is cheaper, and else by reading. */
export class TextLookup {
  readonly matches: (folded: string) => boolean;
  readonly parts: readonly WordPart[];
  readonly readsBody: boolean;
  /** Whether a hit in the index is a hit for sure: the term is one word or a part of one. */
  readonly isExact: boolean;
  readonly labels: LabelLookup;

  constructor(
    private readonly sql: Sql,
    readonly test: TextTest,
    private readonly lastKey: number,
  ) {
    this.matches = matcherOf(test);
    this.parts = partsOf(test.text).slice(0, MOST_PARTS);
    this.readsBody = test.field === 'any' || test.field === 'text';
    this.isExact = test.mode === 'contains' && this.parts[0]?.text === test.text;
    this.labels = new LabelLookup(sql, test, this.matches, lastKey);
  }

  /** Those of `candidates` that pass. */
  *passing(candidates: KeySet): Steps {
    if (candidates.size === 0) return;
    const open = candidates.copy();
    for (const keys of (yield* this.labels.find()).all.newestFirst()) yield open.take(keys);
    if (!this.readsBody || open.size === 0) return;

    const [part] = this.parts;
    let doubtful = open;
    if (part && this.isExact) {
      const isComplete = yield* this.byWords(yield* wordsAround(this.sql, part), open);
      if (isComplete) doubtful = new KeySet(this.lastKey);
    } else if (part) doubtful = yield* this.possibleAmong(open);
    // The index does not know what is inside a very long word.
    for (const keys of holdingWord(this.sql, LONG_WORD)) yield void doubtful.add(keys.filter((key) => open.has(key)));
    const tests = [{ text: this.test.text, matches: this.matches, isNegated: false }];
    for (const keys of doubtful.newestFirst()) {
      for (const key of keys) yield (yield* bodyPasses(this.sql, key, tests)) ? [key] : undefined;
    }
  }

  /** Takes the notes that hold the words out of `open`. False if it stops early, because reading the rest is cheaper. */
  private *byWords(words: Words, open: KeySet): Steps<boolean> {
    let left = words.size;
    for (const word of words) {
      if (open.size * LOOKUPS_PER_NOTE < left--) return false;
      for (const keys of holdingWord(this.sql, word)) yield open.take(keys);
    }
    return true;
  }

  /** For a phrase, or a term with signs in it: the notes that have its words, which only reading can confirm. */
  private *possibleAmong(open: KeySet): Steps<KeySet> {
    const choices: Words[] = [];
    for (const part of this.parts) choices.push(yield* wordsAround(this.sql, part));
    const possible = open.copy();
    const narrowBy = function* (steps: Steps): Steps {
      possible.narrow(yield* collect(steps, new KeySet(open.lastKey)), false);
    };

    const count = choices.reduce((product, words) => product * words.size, 1);
    if (choices.length > 1 && count <= Math.min(MOST_PHRASES, open.size * LOOKUPS_PER_NOTE)) {
      yield* narrowBy(this.byPhrases(choices));
      return possible;
    }
    const middle = choices.slice(1, -1);
    if (middle.length > 0) yield* narrowBy(this.byPhrases(middle));
    for (const words of choices.filter((one) => !middle.includes(one)).sort((a, b) => a.size - b.size)) {
      const without = possible.copy();
      const steps = this.byWords(words, without);
      let step = steps.next();
      for (; !step.done; step = steps.next()) yield;
      if (step.value) possible.narrow(without, true);
    }
    return possible;
  }

  /** Asks for every way to choose one word for each place. */
  private *byPhrases(choices: readonly Words[]): Steps {
    const phrases = choices.reduce<string[][]>(
      (starts, words) => starts.flatMap((start) => Array.from(words, (word) => [...start, word])),
      [[]],
    );
    for (const words of phrases) yield* holdingPhrases(this.sql, [words]);
  }
}
