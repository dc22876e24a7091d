import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { allCommandGroups } from '../../src/panes/command-table.js';
import { documentWith } from '../support/documents.js';
import { openInterface } from '../support/interface.js';
import { makeHome, notexJson } from '../support/program.js';
import { seeded } from '../support/random.js';

const EVENTS = Number(process.env.NOTEX_EVENTS ?? 2000);
const SEED = Number(process.env.NOTEX_SEED ?? 1);
const BATCH = 25;
const BOUND = [...new Set(allCommandGroups().flatMap(({ commands }) => commands.flatMap(({ keys = [] }) => keys)))];
const COMMON = [
  'Enter',
  'Enter',
  'Down',
  'Down',
  'Up',
  'Right',
  'Left',
  'Tab',
  'Esc',
  'F4',
  'F5',
  'F6',
  'F7',
  'F9',
  'Ctrl-P',
];
// No slash and no tilde, so that no path is typed that leads out of the test's folder.
const TEXTS = [
  'a',
  'e',
  's',
  't',
  '1',
  '2.5',
  ' ',
  'ё',
  '文',
  '👍🏽',
  '[[',
  '#',
  '- ',
  '"',
  '\x1b[200~x\r\r|y|\x1b[201~',
];
/** The program shows an error in its own code as it shows any other, and goes on. */
const BUG =
  /Cannot read prop|is not a function|is not iterable|constraint failed|Invalid (array|string|time|count)|no such (table|column)|connection is (not open|busy)|within a transaction|Maximum call/;

function act(program, { below, oneOf }) {
  const spot = () => ({ x: below(80), y: below(24) });
  const kind = below(100);
  if (kind < 35) program.press(oneOf(BOUND.filter((key) => key !== 'Alt-X')));
  else if (kind < 70) program.press(oneOf(COMMON));
  else if (kind < 86) program.write(oneOf(TEXTS));
  else if (kind < 93)
    program.click(below(80), below(24), { button: oneOf(['left', 'left', 'right']), ctrl: below(5) === 0 });
  else if (kind < 96) program.drag(spot(), spot(), { alt: below(3) === 0 });
  else if (kind < 98) program.wheel(below(80), below(24), oneOf(['up', 'down']));
  else
    program.resize(
      ...oneOf([
        [40, 10],
        [20, 5],
        [1, 1],
        [132, 43],
        [41, 30],
        [80, 24],
      ]),
    );
}

/** Waits until all that was sent has been dealt with: some text typed after it is on the screen. False after a quit. */
async function settle(program, mark) {
  let [hasEnded, lastAsked] = [false, 0];
  const ask = () => {
    if (Date.now() - lastAsked < 500) return;
    lastAsked = Date.now();
    program.press('Esc', 'Ctrl-P');
    program.type(mark);
  };
  program.resize(80, 24);
  await program
    .until(() => program.text().includes(mark) || void ask())
    .catch(async (error) => {
      if (!error.message.includes('"exitCode":0')) throw error;
      hasEnded = true;
    });
  program.press('Esc');
  return !hasEnded;
}

test(
  `${EVENTS} random keys, clicks and resizes crash nothing, and leave the document sound`,
  async () => {
    // The file browser can climb, but not this far.
    const home = join(makeHome(), ...'abcdefghijklmnopqrst');
    mkdirSync(home, { recursive: true });
    const made = await documentWith('A(B(C, D(A)), E), F(C, 10, 2), G');
    made.close();
    const path = join(home, 'test.notex');
    renameSync(made.path, path);
    // With no PATH, no other program can be started.
    const open = () =>
      openInterface(home, [path], { env: { PATH: '', HOME: home, TMPDIR: home, XDG_DATA_HOME: home } });
    const random = seeded(SEED);
    const config = join(home, 'config.json');

    let program = await open();
    for (let sent = 0, read = 0; sent < EVENTS; sent += BATCH) {
      for (let left = BATCH; left > 0; left--) act(program, random);
      const isRunning = await settle(program, `q${sent}z`);
      const output = program.output().slice(read);
      const bug = output.search(BUG);
      expect(bug < 0 ? '' : `after ${sent} events: ${output.slice(bug, bug + 200)}`).toBe('');
      read = program.output().length;
      if (isRunning) continue;
      writeFileSync(config, '{}');
      [program, read] = [await open(), 0];
    }
    program.kill();
    await program.exited();
    expect(notexJson(home, ['check', '--doc', path])).toMatchObject({ sound: true });
  },
  300_000 + EVENTS * 50,
);
