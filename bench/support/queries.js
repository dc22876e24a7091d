import { word } from './corpus.js';
import { noteBody, sized } from './shapes.js';

/** The first word from this rank on that fits. */
function wordFrom(rank, pattern = /^[a-z]{4,}$/) {
  while (!pattern.test(word(rank))) rank++;
  return word(rank);
}

const [common, middling, rare] = [1, 2000, 250_000].map((rank) => wordFrom(rank));
const cyrillic = wordFrom(2000, /^[а-я]{6,}$/);
const [rareWords] = /(?<= )[a-z]{9,} [a-z]{9,}(?= )/.exec(noteBody(sized(1000), 7));

const WORD = 20;
const OTHER = 10;

/** `terms` must all be found, and `faster` is the budget against ripgrep. */
export const QUERIES = [
  ['common word', WORD, common],
  ['middling word', WORD, middling],
  ['rare word', WORD, rare],
  ['Cyrillic word', WORD, cyrillic.toUpperCase()],
  ['two common words', WORD, common, wordFrom(30)],
  ['three mixed words', WORD, wordFrom(3000), wordFrom(500), common],
  ['no hits', WORD, 'unfindable'],
  ['common fragment', OTHER, middling.slice(1, 4)],
  ['rare fragment', OTHER, rare.slice(1, -1)],
  ['Cyrillic fragment', OTHER, cyrillic.slice(1, -1)],
  ['phrase, common words', OTHER, `${common} ${wordFrom(30)}`],
  ['phrase, middling words', OTHER, `${wordFrom(100)} ${wordFrom(200)}`],
  ['phrase, rare words', OTHER, rareWords],
  ['two common letters', OTHER, 'er'],
  ['two rare letters', OTHER, 'qz'],
].map(([name, faster, ...terms]) => ({
  name,
  faster,
  terms,
  typed: terms.map((term) => (term.includes(' ') ? `"${term}"` : term)).join(' '),
}));

/** No index helps with signs alone, and no note has these, so every note is read to its end. */
export const SLOWEST_QUERY = '?!';
