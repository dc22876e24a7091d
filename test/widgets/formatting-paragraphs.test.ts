import { selectAll } from '@codemirror/commands';
import { toggleAlignment } from '../../src/widgets/formatting/alignment.js';
import { deleteParagraph, moveParagraph } from '../../src/widgets/formatting/arranging.js';
import { indent } from '../../src/widgets/formatting/indent.js';
import { cycleList } from '../../src/widgets/formatting/lists.js';
import { MARKS } from '../../src/markdown/marks.js';
import { joinLines, toggleHeading, toggleTitleHeading } from '../../src/widgets/formatting/paragraphs.js';
import { toggleStyle } from '../../src/widgets/formatting/styles.js';
import { RopeText } from '../../src/widgets/text-area/rope-text.js';
import { jest } from '@jest/globals';
import { after, rowsOf } from '../support/formatting.js';
import { editor } from '../support/text-area.js';

const centred = (text) => `<div align="center">\n\n${text}\n\n</div>`;

test.each([
  ['a|', toggleHeading(2), '## a|'],
  ['|', toggleHeading(1), '# |'],
  ['> - ^a\n\nb|', toggleHeading(3), '> - ### ^a\n\n### b|'],
  ['a|', toggleAlignment('center'), centred('a|')],
  ['x\n\n- a|\n- b\n\ny', toggleAlignment('center'), `x\n\n${centred('- a|\n- b')}\n\ny`],
  ['^a\n\nb|', toggleAlignment('center'), centred('^a\n\nb|')],
  ['|', toggleAlignment('center'), centred('|')],
  ['a|', toggleTitleHeading('2*3 #x'), '# 2\\*3 \\#x\n\na|'],
  ['---\nk: v\n---\na|', toggleTitleHeading('C# a_b'), '---\nk: v\n---\n# C# a_b\n\na|'],
])('%j changes, and the same command changes it back', (before, command, expected) => {
  expect(after(before, command)).toBe(expected);
  expect(after(expected, command)).toBe(before);
});

test.each([
  ['# a| #', toggleHeading(3), '### a|'],
  ['a|\n===\nb', toggleHeading(2), '## a|\nb'],
  ['## a|', toggleHeading(0), 'a|'],
  ['- [ ] a|', toggleHeading(0), '- [ ] a|'],
  ['```\na|\n```', toggleHeading(1), '```\na|\n```'],
  [centred('a|'), toggleAlignment('right'), '<div align="right">\n\na|\n\n</div>'],
  ['<p style="text-align:right">a|</p>', toggleAlignment('left'), 'a|'],
  ['x\n\na  \n  b|\\\nc\n\ny', joinLines, 'x\n\na b| c\n\ny'],
  ['# T\r\n> a|\r\n> b\r\n- c\r\n  d\r\n- e', joinLines, '# T\r\n> a| b\r\n- c d\r\n- e'],
  ['a\n^b\nc|\nd', joinLines, 'a\n^b c|\nd'],
  ['a\nb|\nc', deleteParagraph, 'a\n|c'],
  ['a\n\nb|\n\nc', deleteParagraph, 'a\n\n|c'],
  ['a\r\n\r\nb|', deleteParagraph, 'a|'],
  ['a|\n', deleteParagraph, '|'],
  ['1. a|\n   - x\n2. b\n3. c', deleteParagraph, '|1. b\n2. c'],
  [`a\n\n${centred('b|')}\n\nc`, deleteParagraph, 'a\n\n|c'],
  ['a|\nb', moveParagraph(-1), 'a|\nb'],
  ['- a\n  - x|\n- b', moveParagraph(1), '- a\n  - x|\n- b'],
  ['a|\n- b', moveParagraph(1), '- b\n\na|'],
])('%j', (before, command, expected) => expect(after(before, command)).toBe(expected));

test.each([
  ['a|\nbb', 'bb\na|'],
  ['^a\nb|\r\nc\r\nd', 'c\r\n^a\nb|\r\nd'],
  ['a|\n\nb\nc', 'b\nc\n\na|'],
  ['a|\n\n```\nb\n\nc\n```', '```\nb\n\nc\n```\n\na|'],
  ['```\na|\nb\n```', '```\nb\na|\n```'],
  ['9. a|\n   - x\n10. b', '9. b\n10. a|\n    - x'],
  ['- a|\n\n- b\n  more', '- b\n  more\n\n- a|'],
  ['A. a|\nB. b', 'A. b\nB. a|'],
  [`${centred('a|')}\n\nb`, `b\n\n${centred('a|')}`],
  [`a|\n\n${centred('b')}`, `${centred('b')}\n\na|`],
  ['¦ h ¦\n¦---¦\n¦ a| ¦\n¦ b ¦', '¦ h ¦\n¦---¦\n¦ b ¦\n¦ a| ¦'],
])('%j moves down, and up again', (before, expected) => {
  expect(after(before, moveParagraph(1))).toBe(expected);
  expect(after(expected, moveParagraph(-1))).toBe(before);
});

test('the view aligns just that line, with its styles', () => {
  expect(rowsOf(after('a\n**b|**\nc', toggleAlignment('right')), 10)).toEqual(['a', '', '         b', '', 'c']);
});

describe.each([
  ['one line', 'word '.repeat(1_000_000)],
  ['one list', '1. an item of a list\n'.repeat(250_000)],
])('in a 5 MB note that is %s', (_, text) => {
  const { area } = editor(text);

  test('a command reads only what is near', () => {
    const slices = jest.spyOn(RopeText.prototype, 'sliceString');
    for (const command of [toggleStyle(MARKS.bold), moveParagraph(1), indent, cycleList, joinLines, toggleHeading(1)]) {
      area.moveTo(text.length / 2 + 7);
      slices.mockClear();
      area.run(command);
      expect(slices.mock.results.reduce((sum, { value }) => sum + value.length, 0)).toBeLessThan(text.length / 10);
    }
    slices.mockRestore();
  });

  test('all of it is too much to style', () => {
    area.run(selectAll);
    expect(() => area.run(toggleStyle(MARKS.bold))).toThrow('too much to format');
  });
});
