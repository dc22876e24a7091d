/**
 * How folded text divides into the words of the search index. Notes and queries go through the same function, so a term
 * that is part of a text is always made of parts of that text's words.
 */

/** Starts the words that the index adds for its own use. No text folds to it. */
export const MARK = 'Я';
/** Stands in the index for a word too long to be worth keeping, such as encoded data. */
export const LONG_WORD = MARK;
const LONGEST_WORD = 80;

/** As the index's tokenizer has it. Its signs make `c++`, `#tag` and `50%` one word each. */
export const WORD = /[a-z0-9+#_@$%&\x80-\uffff]+/g;
const UNCOMMON = /[^\0-\x7fа-я]/gu;
// Scripts written without spaces. Each of their characters is a word, as is each symbol.
const UNSPACED =
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
const LETTER = /[\p{L}\p{N}\p{M}]/u;

function standsAlone(character: string): boolean {
  return character > '\x7f' && (!LETTER.test(character) || UNSPACED.test(character));
}

/** Puts spaces where a tokenizer that knows only ASCII's separators needs them. */
export function spaceOut(folded: string): string {
  return folded.replace(UNCOMMON, (character) => {
    if (/\s/.test(character)) return ' ';
    return standsAlone(character) ? ` ${character} ` : character;
  });
}

/** Replaces each word that is too long by `LONG_WORD`. */
export function markLongWords(spaced: string): string {
  // Hardly any text has such a word, and most of it can be skipped while making sure of that.
  for (let at = 0; at + LONGEST_WORD < spaced.length;) {
    const space = spaced.lastIndexOf(' ', at + LONGEST_WORD);
    if (space < at) return spaced.replace(WORD, (word) => (word.length <= LONGEST_WORD ? word : LONG_WORD));
    at = space + 1;
  }
  return spaced;
}

/** A word of a term. At an open end, the word in a note may go on. */
export interface WordPart {
  readonly text: string;
  readonly isOpenBefore: boolean;
  readonly isOpenAfter: boolean;
}

export function partsOf(term: string): WordPart[] {
  const spaced = spaceOut(term);
  return Array.from(spaced.matchAll(WORD), ({ 0: text, index }) => ({
    text,
    isOpenBefore: index === 0,
    isOpenAfter: index + text.length === spaced.length,
  }));
}
