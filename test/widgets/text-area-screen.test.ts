import { TextArea } from '../../src/widgets/text-area/text-area.js';
import { theme } from '../../src/widgets/theme.js';
import { paper } from '../support/paper.js';
import { editor, numberedLines } from '../support/text-area.js';

/** The style of the first character of `part`, on a screen of narrow characters. */
function styleOf(sheet, part) {
  const y = sheet.rows().findIndex((row) => row.includes(part));
  return sheet.styleAt(sheet.rows()[y].indexOf(part), y);
}

describe('wrapping', () => {
  test.each([
    ['one two three four|', ['one two', 'three', 'four'], 4, 2],
    ['abcdefghijkl|', ['abcdefghi', 'jkl', ''], 3, 1],
    ['abcdefghi|', ['abcdefghi', '', ''], 9, 0],
    ['abcdefghi |', ['abcdefghi', '', ''], 0, 1],
    ['a日本語の文章|', ['a日本語の', '文章', ''], 4, 1],
    ['日本語の。文|', ['日本語', 'の。文', ''], 6, 1],
    ['a\tb\t|c', ['a   b   c', '', ''], 8, 0],
    ['\x1b[31m|', ['␛[31m', '', ''], 5, 0],
  ])('%j', (marked, rows, x, y) => {
    const sheet = editor(marked).draw(10, 3);
    expect([sheet.rows(), sheet.cursor()]).toEqual([rows, { x, y }]);
  });

  test('End stays on a row that breaks without a blank', () => {
    expect(editor('|日本語の文章', 10).press('End').draw().cursor()).toEqual({ x: 8, y: 0 });
  });

  test('a very long line keeps its rows while the user pages and types', () => {
    const words = Array.from({ length: 12_000 }, (_, index) => `w${index}`).join(' ');
    const edit = editor(words, 200, 20).press('Ctrl-End');
    const pages = Array.from({ length: 15 }, () => edit.press('PageUp').draw().rows());
    for (const page of pages.reverse()) {
      expect(edit.draw().rows()).toEqual(page);
      expect(words).toContain(page.join(' '));
      expect(edit.type('x').draw().rows().slice(0, 18)).toEqual(page.slice(0, 18));
      edit.press('Backspace', 'PageDown');
    }
  });
});

describe('scrolling', () => {
  test('follows the cursor by rows and pages, and through a resize', () => {
    const edit = editor(numberedLines(20), 20, 3);
    expect(edit.press('Down', 'Down', 'Down').draw().rows()).toEqual(['line 2', 'line 3', 'line 4']);
    expect(edit.press('PageDown').draw().rows()).toEqual(['line 4', 'line 5', 'line 6']);
    expect(edit.draw(20, 1).rows()).toEqual(['line 6']);
    expect(edit.press('Ctrl-End').draw(20, 2).rows()).toEqual(['line 19', 'line 20']);
    expect(edit.draw(20, 3).rows()).toEqual(['line 18', 'line 19', 'line 20']);
  });

  test('a place asked for before the first draw shows near the top, with no cursor unless focused', () => {
    const area = new TextArea(numberedLines(100), () => {});
    area.moveTo(area.text.indexOf('line 15'));
    const sheet = paper(20, 10);
    area.draw(sheet.canvas, false);
    expect([sheet.rows()[2], sheet.cursor()]).toEqual(['line 15', null]);
  });

  test.each([
    [-5, '|a😀'],
    [2, 'a|😀'],
    [99, 'a😀|'],
  ])('moving to %d gives %j', (offset, after) => {
    const edit = editor('a😀');
    edit.area.moveTo(offset);
    expect(edit.marked()).toBe(after);
  });
});

describe('mouse', () => {
  test('places, selects, and selects a word', () => {
    const edit = editor('one two\n日本語');
    expect(edit.mouse('press', 3, 1).marked()).toBe('one two\n日|本語');
    expect(edit.mouse('drag', 1, 0).mouse('release', 1, 0).marked()).toBe('o|ne two\n日^本語');
    expect(edit.mouse('press', 30, 8, { shift: true }).marked()).toBe('one two\n日^本語|');
    expect(edit.mouse('press', 5, 0, { double: true }).marked()).toBe('one ^two|\n日本語');
  });

  test('a drag past the edge scrolls', () => {
    const edit = editor(numberedLines(9), 20, 2).mouse('press', 0, 1).mouse('drag', 4, 2).mouse('drag', 4, 2);
    expect(edit.draw().rows()).toEqual(['line 3', 'line 4']);
    expect(edit.area.selectedText()).toBe('line 2\nline 3\nline');
  });

  test('the wheel leaves the cursor behind, and typing returns to it', () => {
    const edit = editor(numberedLines(9), 20, 2).mouse('wheel-down', 0, 0);
    expect([edit.draw().rows(), edit.draw().cursor()]).toEqual([['line 4', 'line 5'], null]);
    expect(edit.type('x').draw().rows()).toEqual(['xline 1', 'line 2']);
  });
});

describe('styles', () => {
  test.each([
    ['# Title', 'Title', theme.heading1],
    ['## Title\r\ntext', 'Title', theme.heading2],
    ['# Title', '#', theme.muted],
    ['**a *both***', 'both', { bold: true, italic: true }],
    ['**bold**', '*', theme.muted],
    ['~~gone~~', 'gone', { strike: true }],
    ['`a *b*`', 'b', theme.code],
    ['```js\n# code\n```', '#', theme.code],
    ['> said', 'said', theme.quote],
    ['- item', '-', theme.accent],
    ['- [x] done', '[', theme.accent],
    ['[text](http://example.org)', 'text', theme.link],
    ['[text](http://example.org)', 'http', theme.muted],
    ['see [1] here', '1', {}],
    ['[[Other]]', 'Other', theme.link],
    ['[[Other]]', ']]', theme.muted],
    ['mnt://Subject', 'Subject', theme.link],
    ['a #tag', '#tag', theme.tag],
    ['<u>**low**</u>', 'low', { bold: true, underline: true }],
    ['a <mark>lit</mark>', 'lit', theme.highlight],
    ['a <mark>lit</mark>', '</', theme.muted],
  ])('in %j, %j', (text, part, style) => {
    expect(styleOf(editor(text).draw(), part)).toEqual(style);
  });

  test('knows a fence that opened far above, and that it has gone', () => {
    const edit = editor(`\`\`\`\`\n\`\`\`\n${numberedLines(3000)}\n\`\`\`\`\n# After`);
    const inside = edit.press('Ctrl-End').draw();
    expect([styleOf(inside, 'line 3000'), styleOf(inside, 'After')]).toEqual([theme.code, theme.heading1]);
    const outside = edit.press('Ctrl-Home', 'Shift-Down', 'Shift-Down', 'Delete', 'Ctrl-End').draw();
    expect([styleOf(outside, 'line 3000'), styleOf(outside, 'After')]).toEqual([{}, theme.code]);
  });

  test('marks hits and the selection', () => {
    const edit = editor('^x| café CAFE');
    edit.area.highlight('cafe');
    expect(['x', 'é', 'E'].map((part) => styleOf(edit.draw(), part))).toEqual([theme.selection, theme.hit, theme.hit]);
    edit.area.findNext(1);
    expect(['x', 'é', 'E'].map((part) => styleOf(edit.draw(), part))).toEqual([{}, theme.currentHit, theme.hit]);
    edit.area.highlight('');
    expect(styleOf(edit.draw(), 'E')).toEqual({});
  });
});
