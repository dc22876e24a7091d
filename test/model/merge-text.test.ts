import fc from 'fast-check';
import { diffLines, hasConflictMarks, mergeText } from '../../src/model/merge/merge-text.js';

const SEEDED = { seed: 1, numRuns: 500 };
const lines = fc.array(fc.constantFrom('a', 'b', 'c', ''), { maxLength: 8 });
const text = lines.map((each) => each.join('\n'));

/** A letter is a line, and `<`, `=` and `>` are the marks of a collision. */
function merged(base, first, second) {
  const [older, one, other] = [base, first, second].map((letters) => [...letters].join('\n'));
  return mergeText(older, one, other).text.replace(/^(.).*\n?/gm, '$1');
}

test.each([
  ['abc', 'Abc', 'abC', 'AbC'],
  ['abc', 'Abc', 'aBc', 'ABc'],
  ['abc', 'ac', 'abcd', 'acd'],
  ['abc', 'aXc', 'aXcd', 'aXcd'],
  ['abc', 'aXbc', 'aBc', 'aXBc'],
  ['abc', 'aXc', 'aYc', 'a<X=Y>c'],
  ['abc', 'ac', 'aYc', 'a<=Y>c'],
  ['ab', 'abX', 'abY', 'ab<X=Y>'],
  ['abcd', 'ad', 'abXcd', 'a<=bXc>d'],
])('%s, changed to %s and to %s, merges to %s', (base, first, second, result) => {
  expect(merged(base, first, second)).toBe(result);
});

test('with no base, both texts stay whole', () => {
  expect(mergeText(null, 'a\nb', 'c')).toEqual({ text: expect.stringMatching(/\na\nb\n=+\nc\n/), collided: true });
});

test('a rewrite too large to compare still merges with a change outside it', () => {
  const block = (word) => Array.from({ length: 1500 }, (_, number) => word + number).join('\n');
  const result = mergeText(`top\n${block('old')}`, `top\n${block('new')}`, `TOP\n${block('old')}`);
  expect(result).toEqual({ text: `TOP\n${block('new')}`, collided: false });
});

test('the hunks turn the older lines into the newer', () => {
  const patches = (older, newer) => {
    const apply = (result, hunk) => result.toSpliced(hunk.from, hunk.to - hunk.from, ...hunk.lines);
    expect(diffLines(older, newer).reduceRight(apply, older)).toEqual(newer);
  };
  fc.assert(fc.property(lines, lines, patches), SEEDED);
});

test('a change on one side, or the same on both, is the result', () => {
  const isTaken = (base, changed) => {
    const results = [mergeText(base, changed, base), mergeText(base, base, changed), mergeText(base, changed, changed)];
    for (const result of results) expect(result).toEqual({ text: changed, collided: false });
  };
  fc.assert(fc.property(text, text, isTaken), SEEDED);
});

test('no new line is lost or doubled, and the order of the sides matters only inside a collision', () => {
  const edits = fc.array(fc.tuple(fc.nat(8), fc.nat(2), fc.boolean()), { maxLength: 4 });
  const edited = (base, name, steps) =>
    steps.reduce(
      (result, [at, count, adds], step) => result.toSpliced(at, count, ...(adds ? [name + step] : [])),
      base,
    );
  const newLines = (all) => all.filter((line) => /\d/.test(line)).sort();
  const losesNothing = (base, firstEdits, secondEdits) => {
    const sides = [edited(base, 'first', firstEdits), edited(base, 'second', secondEdits)];
    const [older, first, second] = [base, ...sides].map((each) => each.join('\n'));
    const [result, swapped] = [mergeText(older, first, second), mergeText(older, second, first)];
    expect(newLines(result.text.split('\n'))).toEqual(newLines(sides.flat()));
    expect([hasConflictMarks(result.text), swapped.collided]).toEqual([result.collided, result.collided]);
    if (!result.collided) expect(swapped.text).toBe(result.text);
  };
  fc.assert(fc.property(lines, edits, edits, losesNothing), SEEDED);
});
