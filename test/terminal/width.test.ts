import { graphemes, textWidth } from '../../src/terminal/width.js';

test('the quick ways of splitting agree with the segmenter', () => {
  const segmenter = new Intl.Segmenter('en', { granularity: 'grapheme' });
  const differing = [];
  for (const [from, to] of [
    [0x20, 0x3100],
    [0xac00, 0xac40],
    [0x1f000, 0x1fb00],
  ]) {
    for (let code = from; code < to; code++) {
      const text = `a${String.fromCodePoint(code, code)}b`;
      if (graphemes(text).length !== [...segmenter.segment(text)].length) differing.push(code.toString(16));
    }
  }
  expect(differing).toEqual([]);
});

test.each([
  ['▸ Жук ✓', 7],
  ['⏰漢😀', 6],
  ['e\u0301👍🏽❤️', 5],
  [`${'a'.repeat(255)}👍🏽`, 257],
])('%s takes %i columns', (text, width) => {
  expect(textWidth(text)).toBe(width);
});
