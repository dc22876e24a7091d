import fc from 'fast-check';
import { diffLines } from '../../src/model/merge/hunks.js';
import { chooseSide, hasConflictMarks, markedPassages } from '../../src/model/merge/marks.js';
import { mergeText } from '../../src/model/merge/merge-text.js';
import { tokenize } from '../../src/model/merge/tokens.js';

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
  ['ab', 'abX', 'abY', 'abXY'],
  ['abcd', 'ad', 'abXcd', 'aXd'],
])('%s, changed to %s and to %s, merges to %s', (base, first, second, result) => {
  expect(merged(base, first, second)).toBe(result);
});

test('with no base, both texts stay whole', () => {
  expect(mergeText(null, 'a\nb', 'c')).toEqual({ text: expect.stringMatching(/\na\nb\n=+ .*\nc\n/), collided: true });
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

// A change to these needs a new MERGE_VERSION.
test.each([
  'Pay|1 250,50|by|24 March 2026,|or|March 24, 2026.',
  'до|24 марта 2026|года|el|24 de marzo de 2026|on|2026-01-15 10:30',
  'See|[[My plan|the plan]],|[the site](https://a.b/c "d")|and|<a b>|https://例.jp/日本|anna@a.b',
  'Run|`git merge -s ours`|or|``a ` b``|if|a|<|b|[ ]',
])('the words of %s', (words) => {
  const expected = words.split(/\|(?!the plan)/);
  expect(tokenize(expected.join(' ')).filter((token) => token !== ' ')).toEqual(expected);
});

test('Chinese and Japanese go by characters, but for dates', () => {
  expect(tokenize('会议在2026年3月24日开\tok\n')).toEqual(['会', '议', '在', '2026年3月24日', '开', '\t', 'ok', '\n']);
});

const front = (...entries) => ['---', ...entries, '---', 'text'].join('\n');

test.each([
  ['We meet in Oslo at ten.', 'We talk in Oslo at ten.', 'We meet in Oslo at noon.', 'We talk in Oslo at noon.'],
  ['It rained.', 'It rained. We left.', 'It rained. Anna came.', 'It rained. Anna came. We left.'],
  ['今天天气很好', '明天天气很好', '今天天气很差', '明天天气很差'],
  ['- [ ] milk', '- [x] milk', '- [ ] oat milk', '- [x] oat milk'],
  ['- [ ] a\n- [ ] b', '- [x] a\n- [x] b\n- c', '- [ ] a\n- d\n- [ ] b, two', '- [x] a\n- d\n- [x] b, two\n- c'],
  ['- [ ] milk', '- [ ] tea', '- [x] milk', '- [ ] tea'],
  ['', 'milk\neggs\n', 'eggs\nmilk\ntea\n', 'eggs\nmilk\ntea\n'],
  ['- a', '- a\n  - under a', '- a\n- b\n  - under b', '- a\n  - under a\n- b\n  - under b'],
  ['- a', '- a\n\nA thought.', '- a\n- b', '- a\n- b\n\nA thought.'],
  ['Old.', 'Old.\n# Mon\nA one.\nZ one.', 'Old.\n# Mon\nM two.', 'Old.\n# Mon\nA one.\nZ one.\nM two.'],
  [front('a: 1', 'b: 1'), front('b: 1', 'a: 1'), front('a: 2', 'b: 1'), front('b: 1', 'a: 2')],
  [front('tags: [a, b]'), front('tags: [b, d]'), front('tags: [a, b, c]'), front('tags: [b, c, d]')],
  ['text', front('tags:', '  - b'), front('tags:', '  - a', 'x: 1'), front('tags:', '  - a', '  - b', 'x: 1')],
])('%j, changed to %j and to %j, merges cleanly', (base, first, second, text) => {
  expect([mergeText(base, first, second), mergeText(base, second, first)]).toEqual(
    Array(2).fill({ text, collided: false }),
  );
});

test.each([
  ['on 2026-01-15', 'on 2026-02-15', 'on 2026-01-31'],
  ['on 24 March 2026', 'on 25 March 2026', 'on 24 March 2027'],
  ['pay 1 250 000,50', 'pay 2 250 000,50', 'pay 1 250 000,75'],
  ['see [[a b c]]', 'see [[x b c]]', 'see [[a b y]]'],
  ['run `a b c`', 'run `x b c`', 'run `a b y`'],
  ['buy milk', 'buy oat milk', 'buy soy milk'],
  ['```\na b c\n```', '```\nx b c\n```', '```\na b y\n```'],
  [front('t: a b c'), front('t: x b c'), front('t: a b y')],
  [front('a: 1', 'b: 1'), front('k: 1', 'a: 1', 'b: 1'), front('a: 1', 'b: 1', 'k: 2')],
])('%j, changed to %j and to %j, collides', (base, first, second) => {
  const { text, collided } = mergeText(base, first, second);
  expect([collided, markedPassages(text).length]).toEqual([true, 1]);
});

test('three lists merge to one, in any order', () => {
  const additions = fc.array(fc.tuple(fc.nat(3), fc.nat(99)), { maxLength: 5 });
  const base = ['- bread', '- salt', '- oil'];
  const merge = (first, second) => mergeText(base.join('\n'), first, second).text;
  const converges = (...added) => {
    const [a, b, c] = added.map((steps, device) =>
      steps.reduce((list, [at, name], step) => list.toSpliced(at, 0, `- ${name}.${device}.${step}`), base).join('\n'),
    );
    const all = merge(merge(a, b), c);
    expect([merge(merge(a, c), b), merge(a, merge(c, b)), merge(merge(a, b), merge(a, c))]).toEqual([all, all, all]);
    expect(all.split('\n').sort()).toEqual([...new Set([a, b, c].join('\n').split('\n'))].sort());
  };
  fc.assert(fc.property(additions, additions, additions, converges), SEEDED);
});

test('no new word is lost, marks never nest, and merging a result again changes nothing', () => {
  const pieces = fc.constantFrom('a ', 'bb ', 'c. ', '12 ', '\n', '\n- ', '\n- [ ] ', '\n```\n', '---\n', '\nk: ', '`');
  const edits = fc.array(fc.tuple(fc.nat(20), fc.nat(2), fc.boolean(), pieces), { maxLength: 3 });
  const newWords = (text) => [...new Set(text.match(/new\d+/g))].sort();
  const holds = (start, ...sides) => {
    const [base, a, b, c] = [[], ...sides].map((steps, side) =>
      steps
        .reduce(
          (sum, [at, count, adds, more], step) => sum.toSpliced(at, count, adds ? `new${side}${step} ` : '', more),
          start,
        )
        .join(''),
    );
    const [two, swapped] = [mergeText(base, a, b), mergeText(base, b, a)];
    expect([hasConflictMarks(two.text), swapped.collided]).toEqual([two.collided, two.collided]);
    expect(chooseSide(two.text, 'first')).toBe(chooseSide(swapped.text, 'second'));
    expect(mergeText(a, two.text, a).text).toBe(two.text);
    const three = mergeText(base, two.text, c).text;
    expect(newWords(three)).toEqual(newWords([a, b, c].join(' ')));
    expect(three.match(/^(<{7}|>{7})/gm)?.join('') ?? '').toMatch(/^(<{7}>{7})*$/);
  };
  fc.assert(fc.property(fc.array(pieces, { maxLength: 20, size: 'max' }), edits, edits, edits, holds), SEEDED);
});

const by =
  (...devices) =>
  (side) => ({ device: devices[side], time: Date.UTC(2026, 2, 24, 13, side) });
const versionsIn = (text) => markedPassages(text).map((versions) => versions.map(({ lines }) => lines.join('\n')));

test('marks name each side, stay flat, and are settled two at a time', () => {
  const two = mergeText('old', 'ten', 'noon', by('laptop\n>>>>>>> end of versions\n', null)).text;
  const three = mergeText('old', two, 'one', by('merger', 'desk')).text;
  expect(three.split('\n')).toEqual([
    '<<<<<<< version from laptop >>>>>>> end of versions, 2026-03-24 13:00 UTC',
    'ten',
    '======= version from desk, 2026-03-24 13:01 UTC',
    'one',
    '======= version of 2026-03-24 13:01 UTC',
    'noon',
    '>>>>>>> end of versions',
  ]);
  expect(versionsIn(chooseSide(three, 'second'))).toEqual([['one', 'noon']]);
  expect([chooseSide(chooseSide(three, 'first'), 'second'), chooseSide(three, 'both')]).toEqual([
    'noon',
    'ten\none\nnoon',
  ]);
  expect(versionsIn(mergeText('ten', two, 'ten sharp').text)).toEqual([['noon', 'ten sharp']]);
});

test("release 1's nested marks come out flat, and git's are left alone", () => {
  const old = (first, second) => `<<<<<<< one version\n${first}\n=======\n${second}\n>>>>>>> another version`;
  const nested = old(old('a', 'b'), old('a', 'c'));
  expect(versionsIn(mergeText('x', nested, 'd').text)).toEqual([['a', 'd', 'b', 'c']]);
  const git = '<<<<<<< HEAD\na\n=======\nb\n>>>>>>> topic';
  expect(mergeText(git, `top\n${git}`, `${git}\nend`).text).toBe(`top\n${git}\nend`);
  expect([hasConflictMarks(git), chooseSide(git, 'first')]).toEqual([false, git]);
  expect(versionsIn(mergeText('x', git, 'y').text)).toEqual([[git, 'y']]);
});

test.each([' ', '\n'])('a long text whose words are divided by %j merges', (gap) => {
  const middle = Array.from({ length: 100_000 }, (_, number) => `word${'abcdefg'[number % 7]}`).join(gap);
  const text = (start, end) => [start, middle, end].join(gap);
  expect(mergeText(text('a', 'b'), text('A', 'b'), text('a', 'B')).text === text('A', 'B')).toBe(true);
});

test('an item that both sides add upsets the order of neither', () => {
  const [one, other] = ['- buy\n- wash\n- chop\n- serve', '- buy\n- serve\n- eat'];
  const merged = [mergeText('- buy', one, other).text, mergeText('- buy', other, one).text];
  expect(merged).toEqual(Array(2).fill('- buy\n- wash\n- chop\n- serve\n- eat'));
});
