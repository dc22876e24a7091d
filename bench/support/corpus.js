// Made-up text that is the same on every machine. The word of rank r occurs about 1/r as often as the commonest.
export const WORD_COUNT = 300_000;

// A letter is repeated to make it commoner.
const LATIN = { consonants: 'tttnnnssshhrrrddllccmmwfgpbvkjxqz', vowels: 'eeeeaaaoooiiiuy' };
const CYRILLIC = { consonants: 'нннтттсссррввллккммдппгзбчйхжшцщф', vowels: 'ооооеееаааииуяыюэ' };
const SENTENCE_ENDS = '......?!';

/** Numbers from 0 up to 1: a counter, mixed by MurmurHash3's finaliser. */
export function seededRandom(seed) {
  const mix = (value) => {
    const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
    return second ^ (second >>> 16);
  };
  let counter = mix(seed);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    return (mix(counter) >>> 0) / 2 ** 32;
  };
}

const pick = (random, letters) => letters[Math.floor(random() * letters.length)];
const between = (random, least, most) => least + Math.floor(random() * (most - least + 1));
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

function makeWord(random, rank) {
  const { consonants, vowels } = rank % 4 === 0 ? CYRILLIC : LATIN;
  // As in real languages, the common words are the short ones.
  const length = between(random, 2, 4) + Math.floor(Math.log10(rank) * 1.2);
  const letters = [];
  for (let isVowel = random() < 0.3; letters.length < length; isVowel = random() < (isVowel ? 0.1 : 0.75)) {
    letters.push(pick(random, isVowel ? vowels : consonants));
  }
  return letters.join('');
}

const words = [];
const taken = new Set();
const wordRandom = seededRandom(0);

/** From 1, the commonest, to `WORD_COUNT`. Every fourth is Cyrillic, and no two are alike. */
export function word(rank) {
  while (words.length < rank) {
    const made = makeWord(wordRandom, words.length + 1);
    if (!taken.has(made)) words.push(made);
    taken.add(made);
  }
  return words[rank - 1];
}

const RANK_RANGE = Math.log(WORD_COUNT + 1);
const anyWord = (random) => word(Math.floor(Math.exp(random() * RANK_RANGE)));

function sentence(random) {
  let text = capitalised(anyWord(random));
  for (let left = between(random, 3, 20); left > 0; left--) text += (random() < 0.08 ? ', ' : ' ') + anyWord(random);
  return text + pick(random, SENTENCE_ENDS);
}

/** Exactly so many characters, in paragraphs or in one line. */
export function makeText(seed, characters, oneLine = false) {
  const random = seededRandom(seed);
  let text = sentence(random);
  while (text.length < characters) text += (random() < 0.2 && !oneLine ? '\n\n' : ' ') + sentence(random);
  return `${text.slice(0, characters - 1)}.`;
}

/** A few of the commoner words. */
export function makePhrase(seed) {
  const random = seededRandom(-seed);
  return capitalised(Array.from({ length: between(random, 2, 4) }, () => word(between(random, 1, 2000))).join(' '));
}
