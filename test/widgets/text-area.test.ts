import { jest } from '@jest/globals';
import { applyChanges } from '../../src/model/text/text-change.js';
import { editor, numberedLines } from '../support/text-area.js';

// Typing joins into undo steps by the clock.
beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe('keys', () => {
  test.each([
    ['a|b', 'Right Right', 'ab|'],
    ['a|b', 'Left Left', '|ab'],
    ['|👨‍👩‍👧🇫🇷🇩🇪👍🏽e\u0301', 'Right Right', '👨‍👩‍👧🇫🇷|🇩🇪👍🏽e\u0301'],
    ['👨‍👩‍👧🇫🇷🇩🇪👍🏽e\u0301|', 'Left Left Left', '👨‍👩‍👧🇫🇷|🇩🇪👍🏽e\u0301'],
    ['a^bc|d', 'Left', 'a|bcd'],
    ['a|bc^d', 'Right', 'abc|d'],
    ['a|bcd', 'Shift-Right Shift-Right', 'a^bc|d'],
    ["|don't stop, мир", 'Ctrl-Right', "don't| stop, мир"],
    ['one| two, три', 'Alt-Right Alt-Right Ctrl-Shift-Right', 'one two,^ три|'],
    ['one\n  two|', 'Ctrl-Left Ctrl-Left Ctrl-Left', 'one|\n  two'],
    ['abcd|e\nx\nabcde', 'Down Down', 'abcde\nx\nabcd|e'],
    ['abc|d\n日本語', 'Down', 'abcd\n日|本語'],
    ['\t|x\nabcdef', 'Down', '\tx\nabcd|ef'],
    ['ab|c\ndef', 'Up', '|abc\ndef'],
    ['abc\nd|ef', 'Shift-Down', 'abc\nd^ef|'],
    ['a\nb|c\nd', 'Ctrl-Shift-Home', '|a\nb^c\nd'],
    ['a\nb|c\nd', 'Ctrl-End', 'a\nbc\nd|'],
    ['a\nb|c', 'Ctrl-A', '^a\nbc|'],
    ['  a|b', 'Enter', '  a\n|b'],
    ['a👨‍👩‍👧|', 'Backspace', 'a|'],
    ['🇫🇷🇩🇪|', 'Backspace', '🇫🇷|'],
    ['ae\u0301|', 'Backspace', 'a|'],
    ['कि|', 'Backspace', 'क|'],
    ['|👍🏽a', 'Delete', '|a'],
    ['a^bc|d', 'Backspace', 'a|d'],
    ['one two |', 'Ctrl-Backspace', 'one |'],
    ['one| two three', 'Ctrl-Delete', 'one| three'],
    ['|', 'Backspace Delete Up Down PageDown Ctrl-Z', '|'],
    ['|a\r\nb', 'End', 'a|\r\nb'],
    ['a|\r\nb', 'Right', 'a\r\n|b'],
    ['a\r\n|b', 'Backspace', 'a|b'],
  ])('%j, %s: %j', (before, keys, after) => {
    const edit = editor(before).press(...keys.split(' '));
    expect(edit.marked()).toBe(after);
  });

  test.each([
    ['on|e two three four', 'Down', 'one two th|ree four'],
    ['|one two three four', 'End', 'one two| three four'],
    ['|one two three four', 'End End', 'one two three four|'],
    ['one two three| four', 'Home', 'one two |three four'],
    ['one two three| four', 'Home Home', '|one two three four'],
    ['|日本語の文章を折り返す', 'End Home', '|日本語の文章を折り返す'],
  ])('wrapped %j, %s: %j', (before, keys, after) => {
    const edit = editor(before, 11).press(...keys.split(' '));
    expect(edit.marked()).toBe(after);
  });

  test('a paste that comes as keys arrives exactly', () => {
    expect(editor('|').type(' one\n - two\n\tthree').marked()).toBe(' one\n - two\n\tthree|');
    expect(editor('|🇫🇷').type('🇩🇪').marked()).toBe('🇩🇪|🇫🇷');
  });

  test('tells the position and the first row', () => {
    const { area } = editor('one\n👨‍👩‍👧日|本');
    expect(area.position).toBe('2:3');
    expect(editor('one two| three', 10).area.onFirstRow).toBe(true);
    expect(editor('one two th|ree', 10).area.onFirstRow).toBe(false);
  });
});

describe('undo and saving', () => {
  test('typing joins until a pause or a new line, and a paste stands alone', () => {
    const edit = editor('|').type('one');
    jest.advanceTimersByTime(1000);
    edit.type(' two\nthree').area.paste(' a\n b');
    edit.type('!');
    const steps = Array.from({ length: 5 }, () => edit.press('Ctrl-Z').marked());
    expect(steps).toEqual(['one two\nthree a\n b|', 'one two\nthree|', 'one two|', 'one|', '|']);
    expect(edit.press('Ctrl-Y').marked()).toBe('one|');
  });

  test('undo has no limit', () => {
    const edit = editor('|').type('\n'.repeat(500));
    expect(edit.press(...Array(500).fill('Ctrl-Z')).marked()).toBe('|');
  });

  test('knows what changed since the save, also across undo', () => {
    const edit = editor('a|c').type('b');
    const { area } = edit;
    expect(area.changesSinceSaved()).toEqual([{ from: 1, to: 1, insert: 'b' }]);
    area.markSaved();
    expect([area.isChanged, area.changesSinceSaved()]).toEqual([false, []]);
    expect(edit.type('x').area.isChanged).toBe(true);
    expect(edit.press('Ctrl-Z').area.isChanged).toBe(false);
    edit.press('Ctrl-Z');
    expect(area.changesSinceSaved()).toEqual([{ from: 1, to: 2, insert: '' }]);
  });

  test('reports changes of the text only', () => {
    expect(editor('|a').press('Backspace', 'Right', 'Ctrl-A', 'Delete', 'Ctrl-Z').changeCount).toBe(2);
  });

  test('line ends survive', () => {
    const edit = editor('|a\r\nb\rc\n').type('x');
    expect(edit.area.text).toBe('xa\r\nb\rc\n');
    expect(edit.draw(10, 3).rows()).toEqual(['xa␍', 'b␍c', '']);
  });

  test('replacing the text is one small step that keeps the cursor', () => {
    const edit = editor('one\ntw|o\n😀');
    edit.area.replaceText('zero\none\ntwo\n😁');
    expect(edit.marked()).toBe('zero\none\ntw|o\n😁');
    expect(edit.area.changesSinceSaved()).toEqual([
      { from: 0, to: 0, insert: 'zero\n' },
      { from: 8, to: 10, insert: '😁' },
    ]);
    expect(edit.press('Ctrl-Z').marked()).toBe('one\ntw|o\n😀');
  });

  test('replacing every line keeps the cursor near', () => {
    const { area } = editor(numberedLines(1000));
    area.moveTo(area.text.indexOf('line 500'));
    area.replaceText(numberedLines(1000).toUpperCase());
    expect(area.position).toBe('500:1');
    expect(applyChanges(numberedLines(1000), area.changesSinceSaved())).toBe(numberedLines(1000).toUpperCase());
  });
});

describe('find and replace', () => {
  const finding = (marked, query) => {
    const edit = editor(marked);
    edit.area.highlight(query);
    return edit;
  };

  test.each([
    ['|Café cafe\u0301', 'CAFE', 1, false, '^Café| cafe\u0301'],
    ['^Café| cafe\u0301', 'CAFE', 1, false, 'Café ^cafe\u0301|'],
    ['Ёж ^еж|', 'еж', 1, false, '^Ёж| еж'],
    ['^a| a a', 'a', -1, false, 'a a ^a|'],
    ['a a ^a|', 'a', -1, false, 'a ^a| a'],
    ['ab ^a|b', 'ab', 1, true, 'ab ^ab|'],
    ['ab ^a|b', 'ab', -1, true, 'ab ^ab|'],
    ['|👍🏽', '👍', 1, false, '^👍🏽|'],
  ])('%j, %j, %d, %s: %j', (before, query, direction, fromStart, after) => {
    const edit = finding(before, query);
    expect(edit.area.findNext(direction, fromStart)).toBe(true);
    expect(edit.marked()).toBe(after);
  });

  test.each(['x', ''])('leaves all as it is when %j is not found', (query) => {
    const edit = finding('a|b', query);
    const { area } = edit;
    expect([area.findNext(1), area.replaceCurrent('y'), area.replaceAll('y')]).toEqual([false, false, 0]);
    expect(edit.marked()).toBe('a|b');
  });

  test('replaces only a selected hit, literally', () => {
    const edit = finding('|cat Cat', 'cat');
    expect(edit.area.replaceCurrent('$&s')).toBe(false);
    expect(edit.area.replaceCurrent('$&s')).toBe(true);
    expect(edit.marked()).toBe('$&s ^Cat|');
  });

  test('replaces every hit of a long text in one step', () => {
    const text = 'Straße und 😀 '.repeat(5000);
    const edit = finding(text, 'strasse');
    expect(edit.area.replaceAll('Strasse!')).toBe(5000);
    expect(edit.area.text).toBe('Strasse! und 😀 '.repeat(5000));
    expect(edit.press('Ctrl-Z').area.text).toBe(text);
  });
});
