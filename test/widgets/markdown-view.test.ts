import fc from 'fast-check';
import { bind, commandFor } from '../../src/keymap/command.js';
import { Canvas } from '../../src/terminal/canvas.js';
import { textWidth } from '../../src/terminal/width.js';
import { viewCommands } from '../../src/widgets/markdown/commands.js';
import { MarkdownView } from '../../src/widgets/markdown/view.js';
import { theme } from '../../src/widgets/theme.js';
import { paper } from '../support/paper.js';

const content = (body, header = []) => ({ header, body, mentionTitle: (target) => target });
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index + 1)).join('\n');

function open(body, width = 20, height = 3, header = []) {
  const followed = [];
  const view = new MarkdownView((link) => followed.push(link));
  const draw = (columns = width) => {
    const sheet = paper(columns, height);
    view.draw(sheet.canvas, true);
    return sheet;
  };
  const press = (...chords) => {
    for (const chord of chords) commandFor(bind(viewCommands, view), chord)?.run();
    return draw().rows();
  };
  const mouse = (action, x, y, more = {}) => view.mouse({ type: 'mouse', action, button: 'left', x, y, ...more });
  view.show(content(body, header));
  draw();
  return { view, followed, draw, press, mouse };
}

describe('scrolling', () => {
  test('the header scrolls with the body', () => {
    const { view, press, mouse } = open(lines(9, String), 20, 3, [[{ text: 'Title' }]]);
    expect([press('Up'), view.position]).toEqual([['Title', '1', '2'], '1-3/10']);
    expect([press('Down', 'Space'), view.position]).toEqual([['3', '4', '5'], '4-6/10']);
    expect([press('End', 'Down'), view.position]).toEqual([['7', '8', '9'], '8-10/10']);
    mouse('wheel-up', 0, 0);
    expect(press()).toEqual(['4', '5', '6']);
    expect(press('Home')).toEqual(['Title', '1', '2']);
  });

  test('the place survives resizing, edits and a restart', () => {
    const body = lines(3000, (n) => `line ${n} has some words\r`);
    const { view, press, draw } = open(body);
    view.place = body.indexOf('line 1500');
    expect([press('Down')[0], view.position]).toEqual(['words', '49%']);
    expect(draw(60).rows()[0]).toBe('line 1500 has some words');
    expect(press()[0]).toBe('words');

    const again = open(body);
    again.view.place = view.place;
    expect(again.press()).toEqual(press());
    again.view.update(content(`# Added above\n\n${body}`));
    expect(again.press()).toEqual(press());
    again.view.show(content(body));
    expect(again.view.place).toBe(0);
  });
});

describe('links', () => {
  test('are visited in order and followed', () => {
    const { view, press, followed } = open(
      '[[A#b|c]] #d\n1\n2\n3\n[**e** f](<g\\_ h&amp;>) i@j.org ![k][l]\n\n[l]: m',
      30,
    );
    press('Enter');
    for (let count = 0; count < 5; count++) press('Right', 'Enter');
    expect(followed).toEqual([
      { kind: 'mention', target: 'A' },
      { kind: 'hashtag', tag: 'd' },
      { kind: 'address', address: 'g_ h&' },
      { kind: 'address', address: 'mailto:i@j.org' },
      { kind: 'address', address: 'm' },
    ]);
    expect(press('Left', 'Left', 'Left')[0]).toBe('c #d');
    press('End');
    expect(view.focusedLink).toBeNull();
  });

  test('a click follows one, and a drag does not', () => {
    const { view, mouse, followed } = open('日本 [link](a)');
    for (const x of [4, 5, 9]) ['press', 'release'].forEach((action) => mouse(action, x, 0));
    mouse('press', 5, 0);
    mouse('drag', 8, 0);
    mouse('release', 8, 0);
    expect([followed, view.selectedText()]).toEqual([[{ kind: 'address', address: 'a' }], 'lin']);
  });
});

describe('selection', () => {
  test('copies the text as it reads', () => {
    const body = '> one **two** three four five six\n\n- a\n  - b\n\n|c|d|\n|-|-|\n|e|f|';
    const { view, press } = open(body, 20, 3, [[{ text: 'Title' }]]);
    press('Ctrl-A');
    expect(view.selectedText()).toBe('Title\none two three four five six\n\n• a\n  ◦ b\n\nc\td\ne\tf');
    view.clearSelection();
    expect(view.hasSelection).toBe(false);
  });

  test('grows with Shift, from the top or the focused link', () => {
    const { view, press, draw } = open('one\n👍🏽 two [[three]] four\nfive');
    press('Shift-Down', 'Shift-Right');
    expect([view.selectedText(), draw().styleAt(0, 0)]).toEqual(['one\n👍🏽', theme.selection]);
    press('Ctrl-Shift-Right');
    expect(view.selectedText()).toBe('one\n👍🏽 two');
    press('Right', 'Shift-End');
    expect(view.selectedText()).toBe('three four');
    press('Shift-PageDown', 'Shift-Down', 'Shift-Right');
    expect(view.selectedText()).toBe('three four\nfive');
  });

  test('a double click takes a word, and a drag past the edge scrolls', () => {
    const { view, mouse, press } = open(lines(9, (n) => `слово${n} b`));
    mouse('press', 2, 1, { double: true });
    expect(view.selectedText()).toBe('слово2');
    mouse('press', 7, 2);
    mouse('drag', 2, 3);
    expect([view.selectedText(), press()[0]]).toEqual(['b\nсл', 'слово2 b']);
  });
});

describe('finding', () => {
  test('marks every hit, and goes round', () => {
    const { view, draw } = open('Zürich **zu**rich\n1\n2\n3\n4\nZURICH');
    view.highlight(['zurich']);
    expect(view.findNext(1)).toBe(true);
    expect([0, 6, 12].map((x) => draw().styleAt(x, 0))).toEqual([theme.currentHit, {}, theme.hit]);
    view.findNext(-1);
    expect(draw().rows()).toContain('ZURICH');
    view.findNext(1);
    expect(draw().styleAt(0, 0)).toEqual(theme.currentHit);
    view.highlight(['basel']);
    expect(view.findNext(1)).toBe(false);
  });

  test('opens a long note at its first hit before any draw', () => {
    const view = new MarkdownView(() => {});
    view.highlight(['line 40000 end']);
    view.show(content(lines(50_000, (n) => `line *${n}* end`)));
    expect(view.findNext(1)).toBe(true);
    const sheet = paper(20, 3);
    view.draw(sheet.canvas, false);
    expect(sheet.rows()).toEqual(['line 39999 end', 'line 40000 end', 'line 40001 end']);
  });
});

describe('long notes', () => {
  test.each([
    ['one line', ' '],
    ['one paragraph', '\n'],
    ['many paragraphs', '\n\n'],
  ])('the end of %s is reached without reading the start', (_, separator) => {
    const asked = [];
    const { view, press } = open('');
    const body = `[[Start]]${`${separator}word`.repeat(5000)}${' last'.repeat(500)} [[End]]`;
    view.show({ header: [], body, mentionTitle: (target) => (asked.push(target), target) });
    press();
    expect(press('End').at(-1)).toMatch(/End$/);
    expect(asked).toEqual(['Start', 'End']);
    expect(press('Up').join(' ')).not.toContain('End');
  });

  const count = 3000;

  test.each([
    ['paragraphs', '', (n) => `*p* ${n}\n`, (n) => `p ${n}\n`],
    ['a fence', '````\n', (n) => `# ${n}\n\n\`\`\``, (n) => `# ${n}\n\n\`\`\``],
    ['many fences', '', (n) => `~~~\n*${n}*\n\n# b\n~~~\n`, (n) => `*${n}*\n\n# b\n`],
    ['a quoted fence', '> ```\n', (n) => `> *${n}*`, (n) => `*${n}*`],
    ['quotes', '', (n) => `> *${n}*\n>`, (n) => `${n}\n`],
    ['nested lists', '', (n) => `- ${n}\n    - b\n      c`, (n) => `• ${n}\n  ◦ b\n    c`],
    ['comments', '', (n) => `<!-- a\n\nb -->\n${n}\n`, (n) => `${n}\n`],
  ])('%s read the same across every cut', (_, start, source, rendered) => {
    const { view, press } = open(start + lines(count, source));
    press('Ctrl-A');
    expect(view.selectedText().trimEnd()).toBe(lines(count, rendered).trimEnd());
  });

  test.each(['word - ', '👨‍👩‍👧', 'e\u0301'])('one line of %s is copied whole', (part) => {
    const { view, press } = open(`${part.repeat(5000)}end`);
    press('Ctrl-A');
    expect(view.selectedText()).toBe(`${part.repeat(5000)}end`);
  });

  test('a table keeps its columns from head to foot', () => {
    const { press } = open(`intro\n\n|n|word|\n|-:|-|\n${lines(count, (n) => `|${n}|a|`)}`, 20, count + 6);
    const rows = press().slice(5);
    expect(rows.slice(0, -1)).toEqual(lines(count, (n) => `│ ${String(n).padStart(7)} │ a      │`).split('\n'));
    expect(rows.at(-1)).toBe('╰─────────┴────────╯');
  });

  test('the children of one item stay nested', () => {
    expect(open(`- top\n${lines(count, (n) => `    - ${n}`)}`).press('End')[2]).toBe('  ◦ 3000');
  });

  test('only what is shown is rendered, with definitions from the far end', () => {
    const asked = new Set();
    const { view, press } = open('');
    const body = `[a]\n\n${lines(100_000, (n) => `- [[${n}]]`)}\n\n[a]: b`;
    view.show({ header: [], body, mentionTitle: (target) => asked.add(target) && target });
    expect(press('Right')[0]).toBe('a');
    expect([press('End')[0], view.position]).toEqual(['• 100000', '100%']);
    expect(asked.size).toBeLessThan(2000);
  });

  test.each(['>', '> - ', '[', '![', '*', '*a ', '**a _b ', '<b>', '<!--', '`', '|', ' ', '\n', '\u0301'])(
    '10,000 of %j are survived',
    (part) => {
      const { view, press } = open(`${part.repeat(10_000)}x${'](a)* b_'.repeat(1000)}\n\nend`);
      // Backticks open a fence, and code is indented.
      expect([press('End')[2], view.position]).toEqual([part === '`' ? '  end' : 'end', '100%']);
    },
  );
});

test('random notes, sizes and commands stay inside the canvas', () => {
  const part = fc.constantFrom(
    ...['\n', '\n', '\n\n', '\r\n', ' ', '    ', '\t', 'word ', 'a', '日本語', '👨‍👩‍👧', '\u0301', '\x1b', '#', '# ', '> '],
    ...['- ', '- [ ] ', '10. ', '*', '**', '~~', '`', '```', '|', '\n|a|b|\n|-|:-:|\n', '---', '=======', '<<<<<<< a'],
    ...['[', ']', '](a)', '![', '[[a]]', '[^a]: ', '[a]: b', '<b>', '</b>', '<br>', '<p align=justify>', '</p>'],
    ...['<div align=right>', '<!--', '-->', '&amp;', '\\', 'http://a.b'],
  );
  const step = fc.record({
    command: fc.constantFrom(...viewCommands.commands),
    action: fc.constantFrom('press', 'drag', 'release', 'wheel-down'),
    width: fc.integer({ min: 1, max: 50 }),
    y: fc.integer({ min: -2, max: 9 }),
  });
  const parts = fc.array(part, { maxLength: 60, size: 'max' });
  const property = fc.property(parts, fc.constantFrom(1, 1, 1, 80), fc.array(step), (source, times, steps) => {
    const { view, mouse } = open(source.join('').repeat(times), 20, 8, [[{ text: 'Title' }]]);
    view.highlight(['a']);
    for (const { command, action, width, y } of steps) {
      command.run(view);
      mouse(action, width - 5, y, { double: y === 1 });
      if (y === 2) view.findNext(1);
      const { canvas, rows } = paper(width, 8);
      let furthest = 0;
      canvas.text = (x, ...rest) => {
        furthest = Math.max(furthest, x + textWidth(rest[1]));
        return Canvas.prototype.text.call(canvas, x, ...rest);
      };
      view.draw(canvas, true);
      // In the narrowest windows a single character or tab may not fit, and is clipped.
      if (width >= 12) expect(furthest).toBeLessThanOrEqual(width);
      expect(rows().join('')).not.toContain('\x1b');
      expect(view.position).toMatch(/^(\d+-\d+\/\d+|\d+%)$/);
      expect(Number.isInteger(view.place)).toBe(true);
      expect(view.selectedText() !== '').toBe(view.hasSelection);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});
