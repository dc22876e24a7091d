import { markdownParser } from '../../src/markdown/syntax.js';
import { MarkdownView } from '../../src/widgets/markdown/view.js';
import { theme } from '../../src/widgets/theme.js';
import { paper } from '../support/paper.js';

const TITLES = { Plan: 'Plan', 'Old name': 'New name' };

function render(body, width = 40) {
  const view = new MarkdownView(() => {});
  view.show({ header: [], body, mentionTitle: (target) => TITLES[target] ?? null });
  const sheet = paper(width, 40);
  view.draw(sheet.canvas, true);
  return sheet;
}

function rowsOf(body, width = 40) {
  return render(body, width).rows().join('\n').trimEnd().split('\n');
}

describe('syntax', () => {
  function tokens(text) {
    const found = [];
    markdownParser.parse(text).iterate({
      enter({ name, from, to }) {
        if (['Wikilink', 'Hashtag', 'Address'].includes(name)) found.push(`${name} ${text.slice(from, to)}`);
      },
    });
    return found;
  }

  test.each([
    ['[[A#b|c]] ![[d]] `[[e]]`', ['Wikilink [[A#b|c]]', 'Wikilink ![[d]]']],
    ['#тег, #日本 #a/b-c.', ['Hashtag #тег', 'Hashtag #日本', 'Hashtag #a/b-c']],
    ['#12 C#x я#б &#x41; https://a.org/#top', []],
    ['(mnt://A/B). file:///a_b_(1), xfile://a mnt://', ['Address mnt://A/B', 'Address file:///a_b_(1)']],
  ])('%s', (text, expected) => expect(tokens(text)).toEqual(expected));
});

describe('blocks', () => {
  test.each([
    ['headings', '# One #\ntext\n## Two\n\nSummary\n=======', ['One', 'text', '', 'Two', '', 'Summary']],
    ['line breaks', 'a\nb  \nc\\\nd<br>e\n\n\n\nf', ['a', 'b', 'c', 'd', 'e', '', 'f']],
    ['CRLF', '# A\r\n\r\n- b\r\n- c\r\n', ['A', '', '• b', '• c']],
    ['quotes', '> a\n>\n> > b\n> > c\n\nd', ['▎ a', '▎', '▎ ▎ b', '▎ ▎ c', '', 'd']],
    ['hanging indents', '- one two three four five\n  - six', ['• one two three four', '  five', '  ◦ six']],
    ['numbers', '9. a\n9. b\n\n   c', [' 9. a', '10. b', '', '    c']],
    ['letters', 'a. one two three four five', ['a. one two three', '   four five']],
    ['tasks', '- [ ] a\n- [x] b\n- [ ]\n-\n\n1. [X] c', ['☐ a', '☑ b', '☐', '•', '', '1. ☑ c']],
    ['rules', 'a\n\n***', ['a', '', '─'.repeat(20)]],
    ['fences', '```js\n# a\n\n\tb\n```\n    *c*', ['  # a', '', '      b', '  *c*']],
    ['fences in containers', '> - ```\n>   a\n>\n>    b\n>   ```', ['▎ •   a', '▎', '▎      b']],
    ['long code', '```\none two three four five\n```', ['  one two three four', '↳ five']],
    ['comments', 'a <!-- b -->c\n\n<!-- d\n\ne -->\n\nf', ['a c', '', 'f']],
    ['an unclosed comment', '<!-- a\n\nb', ['<!-- a', '', 'b']],
    ['definitions', 'a[^1] [b]\n\n[^1]: c\n[b]: d "e"', ['a[1] b', '', '[1] c', '[b]: d']],
    ['front matter', '---\ntype: a\n---\n\nb', ['type: a', '', 'b']],
  ])('%s', (_, body, rows) => expect(rowsOf(body, 20)).toEqual(rows));

  test('conflict markers are neither headings nor quotes', () => {
    const rows = ['<<<<<<< here', 'mine', '=======', 'theirs', '>>>>>>> laptop'];
    expect(rowsOf(rows.join('\n'))).toEqual(rows);
    const sheet = render(rows.join('\n'));
    expect(rows.map((_, y) => sheet.styleAt(0, y))).toEqual([theme.warning, {}, theme.warning, {}, theme.warning]);
  });

  test('alignment', () => {
    const body = [
      '<p align="right">**a**</p>',
      '<div align=center>\n\n# bb\n\n</div>',
      '<p align="justify">a b c ddddd e</p>',
    ];
    expect(rowsOf(body.join('\n\n'), 8)).toEqual(['       a', '', '   bb', '', 'a   b  c', 'ddddd e']);
  });
});

describe('tables', () => {
  const table = '| Name | Qty | Note |\n|-|-:|:-:|\n| Apple | 3 | red and crisp |\n| | 12 | `\\|` |';

  test('align their columns', () => {
    expect(rowsOf(table)).toEqual([
      '╭───────┬─────┬───────────────╮',
      '│ Name  │ Qty │     Note      │',
      '├───────┼─────┼───────────────┤',
      '│ Apple │   3 │ red and crisp │',
      '│       │  12 │       |       │',
      '╰───────┴─────┴───────────────╯',
    ]);
  });

  test('shrink and wrap', () => {
    expect(rowsOf(table, 25).slice(2, 7)).toEqual([
      '├───────┼─────┼─────────┤',
      '│ Apple │   3 │ red and │',
      '│       │     │  crisp  │',
      '├───────┼─────┼─────────┤',
      '│       │  12 │    |    │',
    ]);
  });

  test('become records where columns cannot fit', () => {
    expect(rowsOf(table, 18).slice(0, 4)).toEqual(['─'.repeat(18), 'Name Apple', 'Qty  3', 'Note red and crisp']);
  });
});

describe('inline text', () => {
  test.each([
    ['[a](b "c") [d][e] [f] <http://g.h>\n\n[E]: x', 'a d [f] http://g.h'],
    ['![a cat](c.png) ![](x/d.png) <img src="e.png">', '▣\u00a0a cat ▣\u00a0d.png ▣\u00a0e.png'],
    ['[[Old name]] [[Plan|it]] [[Plan#Cost]]', 'New name it Plan » Cost'],
    ['&amp; &#65;&#x42; &euro; &nope; &constructor; \\*', '& AB € &nope; &constructor; *'],
    ['<script> List<String> Box<U> {bold}', '<script> List<String> Box<U> {bold}'],
    ['a <div> and </p> and <b>', 'a <div> and </p> and <b>'],
    ['a\tb\x1b[31m', 'a   b␛[31m'],
    ['`` `a` `` `<b>&amp;`', '`a` <b>&amp;'],
  ])('%j', (body, row) => expect(rowsOf(body)[0]).toBe(row));

  test.each([
    ['***a***', { bold: true, italic: true }],
    ['~~a~~', { strike: true }],
    ['`a`', theme.code],
    ['## a', theme.heading2],
    ['[[Plan]]', theme.link],
    ['[[Gone]]', theme.brokenLink],
    ['#tag', theme.tag],
    ['<u>*a*</u>', { underline: true, italic: true }],
    ['<mark>a</mark>', theme.highlight],
    ['<a href="b">a</a>', theme.link],
    ['<font color=red>a</font>', { fg: '#ff0000' }],
    ['<span style="color: rgb(1, 2, 3); background: #fe0">a</span>', { fg: '#010203', bg: '#ffee00' }],
    ['<span style="background-color: navy">a</span>', { fg: '#ffffff', bg: '#000080' }],
    ['<span style="color: black">a</span>', {}],
  ])('the style of %s', (body, style) => expect(render(body).styleAt(0, 0)).toEqual(style));

  test.each([
    ['日本語です。次の文', ['日本語で', 'す。次の文']],
    ['👨‍👩‍👧'.repeat(6), ['👨‍👩‍👧'.repeat(5), '👨‍👩‍👧']],
    ['e\u0301'.repeat(11), ['e\u0301'.repeat(10), 'e\u0301']],
    ['a well-known fact', ['a well-', 'known fact']],
  ])('wraps %s', (body, rows) => expect(rowsOf(body, 10)).toEqual(rows));
});
