import { detectCapabilities } from '../../src/terminal/capabilities.js';
import { glyphFilter } from '../../src/terminal/glyphs.js';
import { changePen, penFor } from '../../src/terminal/sgr.js';
import { graphemeWidth } from '../../src/terminal/width.js';

test.each([
  [{ TERM: 'xterm' }, '16'],
  [{ TERM: 'tmux-256color' }, '256'],
  [{ TERM: 'xterm-256color', NO_COLOR: '' }, '256'],
  [{ TERM: 'xterm-256color', COLORTERM: 'truecolor' }, 'rgb'],
  [{ TERM: 'screen-256color', COLORTERM: 'truecolor' }, '256'],
  [{ TERM: 'xterm-kitty' }, 'rgb'],
  [{ TERM: 'linux', COLORTERM: 'truecolor' }, '16'],
  [{ TERM: 'vt100' }, 'none'],
  [{ TERM: 'xterm-kitty', NO_COLOR: '1' }, 'none'],
])('%j has colour depth %s', (env, depth) => {
  expect(detectCapabilities(env).colorDepth).toBe(depth);
});

test.each([
  [{ LANG: 'en_US.utf8' }, 'unicode'],
  [{ LANG: 'C', LC_CTYPE: 'UTF-8', LC_ALL: '' }, 'unicode'],
  [{ LANG: 'en_US.UTF-8', TERM: 'linux' }, 'console'],
  [{ LANG: 'en_US.UTF-8', LC_ALL: 'POSIX' }, 'plain-art'],
  [{}, 'plain-art'],
  [{ LANG: 'de_DE.ISO-8859-1' }, 'ascii'],
])('%j has character set %s', (env, set) => {
  expect(detectCapabilities(env).characterSet).toBe(set);
});

test.each([
  ['#102030', 'rgb', '38;2;16;32;48'],
  ['#005faf', '256', '38;5;25'],
  ['#808080', '256', '38;5;244'],
  ['#ffffff', '256', '38;5;231'],
  [9, '256', '91'],
  [34, '16', '32'],
  [160, '16', '31'],
  [231, '16', '97'],
  [16, '16', '30'],
  [1, 'none', ''],
  ['red\x1b', 'rgb', ''],
])('colour %j at depth %s is %j', (fg, depth, code) => {
  expect(penFor({ fg }, depth).fg).toBe(code);
});

test.each([
  [{ fg: 1 }, { fg: 1 }, ''],
  [{ fg: 1, bg: 2 }, {}, '\x1b[m'],
  [{ fg: 100, bg: 2 }, { fg: 100, bg: 3 }, '\x1b[43m'],
  [{ fg: 100, bold: true, dim: true }, { fg: 100, dim: true }, '\x1b[22;2m'],
  [{ fg: 100, bg: 2, italic: true }, { bold: true }, '\x1b[0;1m'],
])('from %j to %j takes %j', (from, to, sequence) => {
  expect(changePen(penFor(from, '256'), penFor(to, '256'))).toBe(sequence);
});

test('black is not made bold with 16 colours, where it would turn grey', () => {
  expect(penFor({ fg: 0, bold: true }, '16')).toEqual(penFor({ fg: 0 }, '16'));
  expect(penFor({ fg: 0, bold: true }, '256')).not.toEqual(penFor({ fg: 0 }, '256'));
});

test('all art has an ASCII stand-in of its width', () => {
  const filter = glyphFilter('plain-art');
  for (const art of '─│┌╭┏━┃┼╋▸▾◂▴◆●○•◦▪·…☐☑✓✗Σ↑↓←→↻↵⏰▌█░▀‹›«»≠¶§⚑×—“”␛␡') {
    const width = graphemeWidth(art);
    expect(filter(art, width)).toMatch(new RegExp(`^[ -~]{${width}}$`));
  }
});
