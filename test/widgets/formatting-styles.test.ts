import fc from 'fast-check';
import { colorMark, MARKS, NO_STYLES } from '../../src/markdown/marks.js';
import { linkAtCursor } from '../../src/widgets/formatting/link-at.js';
import { restyle, toggleStyle } from '../../src/widgets/formatting/styles.js';
import { Typist } from '../../src/widgets/formatting/typist.js';
import { Rendering } from '../../src/widgets/markdown/rendering.js';
import { after } from '../support/formatting.js';
import { editor } from '../support/text-area.js';

const { bold, italic, strike, underline, highlight } = MARKS;
const [red, blue] = [colorMark('red'), colorMark('blue')];

test.each([
  ['one tw|o', bold, 'one **tw|o**'],
  ['one| two', italic, '*one*| two'],
  ["don|'t", bold, "**don|'t**"],
  ['при|вет, мир', strike, '~~при|вет~~, мир'],
  ['a ^b| c', underline, 'a <u>^b|</u> c'],
  ['a |b^ c', highlight, 'a <mark>|b^</mark> c'],
  ['un^believ|able', bold, 'un**^believ|**able'],
  ['**bo|th**', italic, '***bo|th***'],
  ['*bo|th*', bold, '***bo|th***'],
  ['**a ^b| c**', italic, '**a *^b|* c**'],
  ['a^(b)|c', bold, 'a<b>^(b)|</b>c'],
  ['a**^b|**c', underline, 'a<u>**^b|**</u>c'],
  ['^a\nb|', bold, '**^a**\n**b|**'],
  ['^a\r\n\r\nb|\r\n', bold, '**^a**\r\n\r\n**b|**\r\n'],
  ['- ^a\n  1. [ ] b\n\n> ## c\n\nA. d|', bold, '- **^a**\n  1. [ ] **b**\n\n> ## **c**\n\nA. **d|**'],
  ['^a\n```\nb\n```\n---\nc|', bold, '**^a**\n```\nb\n```\n---\n**c|**'],
  ['¦ ^a ¦ b ¦\n¦---¦---¦\n¦ c| ¦', bold, '¦ **^a** ¦ **b** ¦\n¦---¦---¦\n¦ **c|** ¦'],
  ['[[My |plan]] x', bold, '**[[My |plan]]** x'],
  ['[a ^b|](c)', bold, '[a **^b|**](c)'],
  ['_a_ `b*` c|d', bold, '_a_ `b*` **c|d**'],
  ['a|b', red, '<span style="color:red">a|b</span>'],
])('%j is styled, and the same again undoes it', (before, mark, expected) => {
  expect(after(before, toggleStyle(mark))).toBe(expected);
  expect(after(expected, toggleStyle(mark))).toBe(before);
});

test.each([
  ['a^ b |c', bold, 'a **^b|** c'],
  ['^**a**|', bold, '^a|'],
  ['**a ^b| c**', bold, '**a** ^b| **c**'],
  ['**a ^b** c| d', bold, '**a ^b c|** d'],
  ['*a ^b* c|', bold, '*a **^b*** **c|**'],
  ['__a^b|c__', bold, '**a**^b|**c**'],
  ['<strong>a|b</strong>', bold, 'a|b'],
  ['> **a\n> b|b c**', bold, '> **a**\n> b|b **c**'],
  ['^a\\|', bold, '**^a\\|\\**'],
  ['x `a^b|c`', bold, 'x **^`abc`|**'],
  ['<font color="red">a|b</font>', blue, '<span style="color:blue">a|b</span>'],
  ['```\na|b\n```', bold, '```\na|b\n```'],
  ['a\n\n    co|de', bold, 'a\n\n    co|de'],
  ['a^  |b', bold, 'a^  |b'],
])('%j', (before, mark, expected) => expect(after(before, toggleStyle(mark))).toBe(expected));

test('clearing takes every style, and leaves links and code', () => {
  const marked = '# ^<u>**a**</u> ~~[*b*](c)~~ <span style="color:red">`d`</span>|';
  expect(after(marked, restyle(NO_STYLES))).toBe('# ^a [b](c) `d`|');
});

test('whatever is styled, the view shows the same text, with just those styles', () => {
  const TEXT = 'ab, (cd) e.f 日本 "g"';
  const step = fc.tuple(fc.nat(TEXT.length), fc.nat(TEXT.length), fc.constantFrom(bold, italic, strike, underline));
  const property = fc.property(fc.array(step, { maxLength: 6 }), (steps) => {
    const { area } = editor(TEXT);
    const meant = Array.from(TEXT, () => new Set());
    const visible = (from, to) => meant.filter((_, at) => at >= from && at < to && TEXT[at] !== ' ');
    for (const [one, other, mark] of steps.filter(([a, b]) => a !== b)) {
      const [from, to] = [Math.min(one, other), Math.max(one, other)];
      const places = [...area.text.matchAll(/<\/?\w>|[*~]|(.)/g)].filter((match) => match[1]).map(({ index }) => index);
      const selection = { anchor: places[from], head: places[to - 1] + 1 };
      area.run(({ state, dispatch }) => dispatch(state.update({ selection })));
      area.run(toggleStyle(mark));
      const hadIt = visible(from, to).every((styles) => styles.has(mark.style));
      for (const styles of visible(from, to)) styles[hadIt ? 'delete' : 'add'](mark.style);
    }
    const { text, runs } = new Rendering({ header: [], body: area.text }).passage(0);
    const lookAt = (at) => runs.find(({ from, to }) => from <= at && at < to)?.look ?? [];
    expect(text).toBe(`${TEXT}\n`);
    const shown = meant.flatMap((_, at) => (TEXT[at] === ' ' ? [] : new Set(lookAt(at).flatMap(Object.keys))));
    expect(shown).toEqual(visible(0, TEXT.length));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

describe('between words, a style is for what is typed next', () => {
  function typed(marked, ...steps) {
    const edit = editor(marked);
    const typist = new Typist(edit.area);
    for (const step of steps) {
      if (typeof step !== 'string') typist.pen.toggle(step);
      else if (/^[A-Z]\w+$/.test(step)) edit.press(step);
      else if (step === '\n') typist.enter();
      else for (const key of step) typist.type(key);
    }
    return edit.marked();
  }

  test.each([
    ['|', [bold], '|'],
    ['|', [bold, bold, 'a'], 'a|'],
    ['|', [strike, 'a b'], '~~a b|~~'],
    ['a |', [bold, 'b '], 'a **b** |'],
    ['a |', [bold, 'b c', bold, ' d'], 'a **b c** d|'],
    ['a |', [bold, 'b ', bold, 'c'], 'a **b** c|'],
    ['|', [bold, 'a', bold], '**a**|'],
    ['|', [bold, 'a ', italic, 'b', bold, ' c'], '**a** ***b*** *c|*'],
    ['- |', [underline, 'ab', 'Backspace', ' c'], '- <u>a c|</u>'],
    ['|', [bold, 'a', '\n', 'b'], '**a**\nb|'],
    ['|\nx', [bold, 'a', 'Down', 'b'], '**a**\nxb|'],
    ['**a | b**', [bold, 'c'], '**a** c| **b**'],
  ])('%j %j', (before, steps, expected) => expect(typed(before, ...steps)).toBe(expected));
});

test.each([
  ['see [[My |plan#Costs]]', { kind: 'mention', target: 'My plan' }],
  ['- **#idea|**', { kind: 'hashtag', tag: 'idea' }],
  ['(|www.a.org/b).', { kind: 'address', address: 'http://www.a.org/b' }],
  ['mnt://A/|B', { kind: 'address', address: 'mnt://A/B' }],
  ['[**a|** b](file:///c)', { kind: 'address', address: 'file:///c' }],
  ['`[[a|]]` [[b]]', undefined],
  ['a| [[b]]', undefined],
])('the link at %j', (marked, link) => expect(linkAtCursor(editor(marked).area.state)).toEqual(link));

test.each([
  ['**word|**', '**word**\n|'],
  ['<u>one| two</u>', '<u>one</u>\n| <u>two</u>'],
  ['__word__|', '__word__\n|'],
])('Enter in %j leaves no pair of marks split', (before, expected) => {
  const edit = editor(before);
  const typist = new Typist(edit.area);
  if (typist.handlesEnter) typist.enter();
  else edit.press('Enter');
  expect(edit.marked()).toBe(expected);
});
