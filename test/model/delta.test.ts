import { applyDeltas, isDelta, makeDelta } from '../../src/model/text/delta.js';
import { seeded } from '../support/random.js';

const apply = (base, ...deltas) => applyDeltas(Buffer.from(base), deltas, 1e7).toString();
const deltaOf = (base, text) => makeDelta(Buffer.from(base), Buffer.from(text));

test('the format is frozen: words, and ranges of bytes', () => {
  expect(apply('один two', [[9, 3], ', ', [0, 8]])).toBe('two, один');
  expect(apply('abc', [])).toBe('');
});

test('what does not fit is refused', () => {
  for (const bad of [null, {}, [1], [[1]], [[-1, 2]], [[0, 1.5]], [[0, 1, 2]]]) expect(isDelta(bad)).toBe(false);
  expect(() => apply('abc', [[1, 3]])).toThrow('beyond its base');
  expect(() => applyDeltas(Buffer.from('abc'), [Array(4).fill([0, 3])], 10)).toThrow('too long');
});

test.each([1, 2, 3, 4, 5, 6])('any chain of edits is rebuilt, and each costs what was typed: seed %i', (seed) => {
  const { below, oneOf } = seeded(seed);
  // Those of one length share their first or their last bytes.
  const signs = [...'ab \n"\\\0\ufeffаѐб漢潢🍵🍶'];
  const typed = (length) => Array.from({ length }, () => oneOf(signs));
  let text = typed(oneOf([0, 3, 500, 9000]));
  const first = text.join('');
  const deltas = [];
  for (let step = 0; step < 60; step++) {
    const before = text.join('');
    for (let edits = below(4); edits > 0; edits--) {
      const cut = text.splice(below(text.length), below(oneOf([2, 300])));
      text = text.toSpliced(below(text.length + 1), 0, ...oneOf([cut, typed(below(8)), [...cut, ...cut]]));
    }
    const json = JSON.stringify(deltaOf(before, text.join('')));
    expect(json.length).toBeLessThan(1000);
    deltas.push(JSON.parse(json));
    expect(apply(before, deltas.at(-1))).toBe(text.join(''));
  }
  expect(apply(first, ...deltas)).toBe(text.join(''));
});
