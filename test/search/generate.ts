import fc from 'fast-check';
import { fold } from '../../src/model/text/fold.js';
import { containing, dated, equalTo, not, startingWith, tagged } from './plain-scan.js';

const SYLLABLES = [
  ...'a e ka me ra the Ing Zü ß İ ı Æ ﬁ é e\u0301 o\u0308\u0304 so\u00adft ΟΣ ς'.split(' '),
  ...'мо й и И\u0306 ё Е Соль ЯЯ 目 录 文件 が か\u3099 한 글 ไทย कि 𠀀 ０'.split(' '),
  ...'0 44 71 ½ ² + ++ # _ @ % 😀 ❤️ 👨‍👩‍👧 🇨🇭'.split(' '),
];
const GAPS = [...'     \n\t\u00a0\u3000-/.。\'’"*(:\\—…\0', ', ', '\n\n', '  '];
const TAGS = ['work', 'Work out', 'Ёлка', '目录', 'c++', 'é'];

const word = fc.oneof(
  { weight: 30, arbitrary: fc.string({ unit: fc.constantFrom(...SYLLABLES), minLength: 1, maxLength: 3 }) },
  // On both sides of the longest that the index keeps.
  fc.string({ unit: fc.constantFrom('ab', 'ra', 'мо', '71'), minLength: 38, maxLength: 60, size: 'max' }),
);
const text = (maxLength) =>
  fc.array(fc.tuple(word, fc.constantFrom(...GAPS)), { maxLength, size: 'max' }).map((pairs) => pairs.flat().join(''));
const date = fc.integer({ min: 1, max: 9 }).map((month) => `2026-0${month}-15`);

export const title = text(3);
export const note = fc.record({ title, body: text(20), tags: fc.subarray(TAGS, { maxLength: 2 }), date });

/** Each of these makes a condition from the notes as they are, so that most terms have hits. */
const textCondition = fc
  .record({
    which: fc.nat(),
    source: fc.constantFrom('text', 'text', 'text', 'title', 'file'),
    at: fc.nat(),
    length: fc.constantFrom(1, 2, 2, 3, 4, 6, 10, 25, 100),
    way: fc.constantFrom('any', 'any', 'any', 'upper', 'words', 'field', 'starts', 'equals'),
  })
  .map(({ which, source, at, length, way }) => (notes) => {
    const whole = notes[which % notes.length]?.raw[source][0] ?? '';
    const characters = Array.from(whole);
    const from = way === 'starts' ? 0 : at % characters.length;
    const words = whole.split(/\s+/);
    const cut =
      {
        equals: whole,
        words: words
          .slice(at % words.length)
          .slice(0, 1 + (length % 3))
          .join(' '),
      }[way] ?? characters.slice(from, from + length).join('');
    const term = fold(cut).trim() === '' ? 'ka' : cut;
    if (way === 'starts') return startingWith(term, source);
    if (way === 'equals') return equalTo(term, source);
    return containing(way === 'upper' ? term.toUpperCase() : term, way === 'field' ? source : 'any');
  });

const condition = fc.oneof(
  { weight: 12, arbitrary: textCondition },
  { weight: 3, arbitrary: textCondition.map((make) => (notes) => not(make(notes))) },
  fc.subarray(TAGS, { minLength: 1, maxLength: 2 }).map((tags) => () => tagged(tags)),
  fc.constantFrom(...TAGS).map((tag) => () => not(tagged([tag]))),
  fc.tuple(date, date).map((ends) => () => dated(...ends.toSorted())),
);

export const query = fc
  .oneof(fc.tuple(condition), fc.array(condition, { minLength: 1, maxLength: 3 }))
  .map((makers) => (notes) => makers.map((make) => make(notes)));
