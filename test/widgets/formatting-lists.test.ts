import { indent, outdent } from '../../src/widgets/formatting/indent.js';
import {
  cycleList,
  renumberLists,
  toggleCheckbox,
  toggleDone,
  toggleList,
} from '../../src/widgets/formatting/lists.js';
import { Typist } from '../../src/widgets/formatting/typist.js';
import { after, rowsOf } from '../support/formatting.js';
import { editor } from '../support/text-area.js';

test('the list style goes round, for the lines between two blank ones', () => {
  let marked = '# T\na|\nb\n\nc';
  const seen = Array.from({ length: 5 }, () => (marked = after(marked, cycleList)).slice(4, -3));
  expect(seen).toEqual(['- a|\n- b', '1. a|\n2. b', 'A. a|\nB. b', 'a. a|\nb. b', 'a|\nb']);
});

test.each([
  ['|', cycleList, '- |'],
  ['text\n|', cycleList, 'text\n\n- |'],
  ['a\n^b\nc\n|d', cycleList, 'a\n- ^b\n- c\n|\nd'],
  ['- a|\n  - x\n\n- b', cycleList, '1. a|\n   - x\n\n2. b'],
  ['- a\n  - x|\n- b', cycleList, '- a\n  1. x|\n- b'],
  ['> a|\r\n> b\r\n', cycleList, '> - a|\r\n> - b\r\n'],
  ['1. [x] a|\n2. b', cycleList, '- [x] a|\n- b'],
  ['J. Smith|', cycleList, '- J. Smith|'],
  ['```\n- a|\n```', cycleList, '```\n- a|\n```'],
  ['1. a\n2. b|', toggleList('number'), 'a\nb|'],
  ['1. a\n^b\nc|', toggleList('number'), '1. a\n2. ^b\n3. c|'],
  ['- a\n- ^b|\n- c', toggleList('none'), '- a\n\n^b|\n- c'],
  ['3. a\n9. b|\n   7. x\n1. c', renumberLists, '1. a\n2. b|\n   7. x\n3. c'],
  ['^3) a\n   7. x\n3) b|', renumberLists, '^1) a\n   1. x\n2) b|'],
  ['C. a|\nA. b', renumberLists, 'A. a|\nB. b'],
  ['a|', toggleCheckbox, '- [ ] a|'],
  ['- [ ] a|', toggleCheckbox, '- a|'],
  ['- [X] a|', toggleCheckbox, '- [ ] a|'],
  ['1. ^a\n\nb|', toggleDone, '1. [x] ^a\n\n- [x] b|'],
  ['- [x] a\n  more|', toggleDone, '- [ ] a\n  more|'],
  ['a|\nb', toggleDone, '- [x] a|\n\nb'],
  ['^a\nb|\nc', toggleCheckbox, '- [ ] ^a\n- [ ] b|\n\nc'],
  ['- a|', indent, '- a|'],
  ['1. a\n   - x\n2. b|', indent, '1. a\n   - x\n   - b|'],
  ['- a\n  1. x|\n  2. y', outdent, '- a\n- x|\n  1. y'],
  ['a|\nb', indent, '> a|\n\nb'],
])('%j', (before, command, expected) => expect(after(before, command)).toBe(expected));

test.each([
  ['- a\n- b|\n  - c', '- a\n  - b|\n    - c'],
  ['1. a\n2. ^b\n3. c|\n4. d', '1. a\n   1. ^b\n   2. c|\n2. d'],
  ['A. a\nB. b|', 'A. a\n   - b|'],
  ['^a\n\nb|', '> ^a\n> \n> b|'],
  ['```\na|\n```', '```\n  a|\n```'],
])('%j is indented, and unindented', (before, expected) => {
  expect(after(before, indent)).toBe(expected);
  expect(after(expected, outdent)).toBe(before);
});

test('a lettered list hangs in the view, and no item of it runs into a list above', () => {
  const marked = after('1. one two three four|\n   - x\n2. b', cycleList);
  expect(rowsOf(marked, 16)).toEqual(['A. one two three', '   four', '• x', '', 'B. b']);
});

test('after Z come double letters', () => {
  expect(after(`${'x\n'.repeat(27)}y|`, toggleList('capital'))).toMatch(/\nZ\. x\nAA\. x\nBB\. y\|$/);
});

describe('Enter', () => {
  function typed(marked, text, drawsBetween = true) {
    const edit = editor(marked);
    const typist = new Typist(edit.area);
    for (const key of text) {
      if (key !== '\n') typist.type(key);
      else if (typist.handlesEnter) typist.enter();
      else edit.press('Enter');
      if (drawsBetween) typist.markSeen();
    }
    return edit.marked();
  }

  test.each([
    ['* a|', '\nb', '* a\n* b|'],
    ['- [x] a|', '\n', '- [x] a\n- [ ] |'],
    ['> 9) a|', '\n', '> 9) a\n> 10) |'],
    ['1. a|\n2. b\n3. c', '\n', '1. a\n2. |\n3. b\n4. c'],
    ['1. a\n1. b|', '\n', '1. a\n1. b\n1. |'],
    ['a. x|', '\ny\n', 'a. x\nb. y\nc. |'],
    ['- a| b', '\n', '- a\n- |b'],
    ['- **a|b**', '\n', '- **a**\n- |**b**'],
    ['1. [x] |a', '\n', '1. [ ] \n2. [x] |a'],
    ['- a|', '\n\nb', '- a\n\nb|'],
    ['1. a\n   - b|', '\n\nc', '1. a\n   - b\n2. c|'],
    ['|- a', '\n', '\n|- a'],
    ['```\n- a|', '\n', '```\n- a\n|'],
    ['* * *|', '\n', '* * *\n|'],
    ['|', '- a\n- b', '- a\n- b|'],
    ['|', '1. a\n2. b', '1. a\n2. b|'],
    ['|', '- [ ] a\n- [x] b', '- [ ] a\n- [x] b|'],
    ['|', '- a\n  - b', '- a\n  - b|'],
  ])('%j and %j', (before, text, expected) => expect(typed(before, text)).toBe(expected));

  test.each(['- a\n- b\n\n\n1. c\n   d\n- \ne', '\n- b', '\n\nb'])('in the burst %j adds nothing', (text) => {
    expect(typed('1. x|\n2. y', text, false)).toBe(`1. x${text}|\n2. y`);
  });
});
