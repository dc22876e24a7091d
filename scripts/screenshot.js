// Runs the real program on a small document, and writes what its terminal shows to docs/screen.svg.
import unicode11 from '@xterm/addon-unicode11';
import headless from '@xterm/headless';
import pty from 'node-pty';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './load-source.js';

const [COLUMNS, ROWS, WIDTH, HEIGHT] = [100, 19, 8.4, 18];
const home = mkdtempSync(join(tmpdir(), 'notex-'));
const env = { NOTEX_HOME: home, LANG: 'C.UTF-8', TERM: 'xterm-256color' };
const notex = (...args) => execFileSync(process.execPath, [`${root}bin/notex.js`, ...args], { env, cwd: home });
const BODY = `We meet on **Friday**. The talks are in [[Speakers]].

- [x] Book the hall
- [ ] Print the brochure

| Room | Seats |
|---|--:|
| Main hall | 240 |`;

writeFileSync(join(home, 'config.json'), '{"theme": "dark"}');
notex('init', 'work.notex');
const add = (title, parent, ...more) => notex('add', title, '--parent', parent, ...more);
for (const title of ['Projects', 'Planning', 'Reading', 'Recipes']) add(title, '/');
add('Congress', 'Projects', '--body', BODY, '--tag', 'events', '--date', '2027-04-21');
for (const title of ['Speakers', 'Budget']) add(title, 'Congress');
add('Hall', 'Budget', '--number', '900');
add('Printing', 'Budget', '--number', '350.5');
notex('edit', 'Budget', '--function', 'sum');
add('House', 'Projects');
for (const title of ['Roof', 'Garden']) add(title, 'House');
notex('link', 'Congress', 'Planning');

const terminal = new headless.Terminal({ cols: COLUMNS, rows: ROWS, allowProposedApi: true });
terminal.loadAddon(new unicode11.Unicode11Addon());
terminal.unicode.activeVersion = '11';
const child = pty.spawn(process.execPath, [`${root}bin/notex.js`], { cols: COLUMNS, rows: ROWS, env });
const lineAt = (y) => terminal.buffer.active.getLine(y);
const shows = (text) =>
  Array.from({ length: ROWS }, (_, y) => lineAt(y).translateToString())
    .join()
    .includes(text);
const waitFor = (text) =>
  new Promise((resolve) => {
    const listener = child.onData((data) => terminal.write(data, () => shows(text) && resolve(listener.dispose())));
  });
await waitFor('10Quit');
const [right, down, up] = ['\x1b[C', '\x1b[B', '\x1b[A'];
child.write(right + down + right + down + down + right + up + up);
await waitFor('Main hall');
await new Promise((resolve) => terminal.write('', resolve));

/** The dark theme uses only the colour cube and the greys of the 256. */
function rgb(index) {
  const level = (step) => (step === 0 ? 0 : 55 + step * 40);
  const cube = [36, 6, 1].map((unit) => level(Math.floor((index - 16) / unit) % 6));
  return `rgb(${index >= 232 ? Array(3).fill(8 + (index - 232) * 10) : cube})`;
}

/** Neighbouring cells of one look. Only ASCII is joined, as other characters may come from a font of another width. */
function runsOf(y, lookOf) {
  const runs = [];
  for (let x = 0; x < COLUMNS; x++) {
    const cell = lineAt(y).getCell(x);
    const [text, look] = [cell.getChars() || ' ', lookOf(cell, x)];
    if (runs.at(-1)?.look === look) runs.at(-1).text += text;
    else runs.push({ x, text, look, cell });
  }
  return runs.map((run) => ({
    ...run,
    left: (run.x * WIDTH).toFixed(1),
    width: ([...run.text].length * WIDTH).toFixed(1),
  }));
}

const rows = Array.from({ length: ROWS }, (_, y) => y);
const boxes = rows.flatMap((y) =>
  runsOf(y, (cell) => cell.getBgColor())
    .filter(({ look }) => look !== 234)
    .map(
      ({ left, width, look }) =>
        `<rect x="${left}" y="${y * HEIGHT}" width="${width}" height="${HEIGHT}" fill="${rgb(look)}"/>`,
    ),
);
const kindOf = (text, x) => (/^[!-~]$/.test(text) ? 'ascii' : text === '─' ? text : x);
const texts = rows.flatMap((y) =>
  runsOf(y, (cell, x) => `${cell.getFgColor()} ${cell.isBold()} ${kindOf(cell.getChars(), x)}`)
    .filter(({ text }) => text.trim() !== '')
    .map(({ left, width, text, cell }) => {
      const style = `fill="${rgb(cell.getFgColor())}"${cell.isBold() ? ' font-weight="bold"' : ''}`;
      return `<text x="${left}" y="${y * HEIGHT + 14}" textLength="${width}" ${style}>${text.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</text>`;
    }),
);
const size = `width="${COLUMNS * WIDTH}" height="${ROWS * HEIGHT}"`;
const font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14"';
const svg = [
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font}>`,
  `<rect ${size} fill="${rgb(234)}"/>`,
  ...boxes,
  ...texts,
  '</svg>\n',
];
writeFileSync(`${root}docs/screen.svg`, svg.join('\n'));
child.onExit(() => rmSync(home, { recursive: true }));
child.kill();
