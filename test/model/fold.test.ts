import fc from 'fast-check';
import { titleKey } from '../../src/model/note/sort.js';
import { findFolded, fold } from '../../src/model/text/fold.js';

test.each([
  ['Соль', 'соль'],
  ['Фёдор', 'федор'],
  ['МОЙ', 'мой'],
  ['мои\u0306', 'мой'],
  ['Zu\u0308rich, Zürich', 'zurich, zurich'],
  ['Straße', 'strasse'],
  ['ΟΔΟΣ οδός', 'οδοσ οδοσ'],
  ['İstanbul', 'istanbul'],
  ['Ｃ＋＋ 文件目录', 'c++ 文件目录'],
  ['한글', '한글'],
])('%s folds to %s', (text, folded) => {
  expect(fold(text)).toBe(folded);
});

test('folding twice changes nothing more', () => {
  const isSettled = (text) => expect(fold(fold(text))).toBe(fold(text));
  fc.assert(fc.property(fc.string({ unit: 'grapheme' }), isSettled), { seed: 1, numRuns: 500 });
});

test.each([
  ['In Zürich', ['zurich'], ['Zürich']],
  ['Straße 5', ['stras', '5'], ['Straß', '5']],
  ['cafe\u0301 au lait', ['cafe'], ['cafe\u0301']],
  ['🦔 Ёж и ЁЖ', ['еж'], ['Ёж', 'ЁЖ']],
  ['Videokamera', ['kamera', 'deok'], ['deokamera']],
  ['мой', ['мои', ''], []],
])('in %s, %j finds %j', (text, terms, found) => {
  expect(findFolded(text, terms).map(({ from, to }) => text.slice(from, to))).toEqual(found);
});

test('titles sort as people expect', () => {
  const sorted = ['2', '007', '10', 'apple', 'Banana', 'v1.9', 'V1.10', 'Еда', 'ёж', 'Ель', 'иней', 'йод'];
  expect(sorted.toReversed().sort((a, b) => (titleKey(a) < titleKey(b) ? -1 : 1))).toEqual(sorted);
});
