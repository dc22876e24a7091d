import { afterAll, afterEach } from '@jest/globals';
import unicode11 from '@xterm/addon-unicode11';
import headless from '@xterm/headless';
import pty from 'node-pty';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inputWriter, readWholeOutput } from './pseudo-terminal.js';
import { chordBytes, mouseBytes } from './xterm-input.js';

const NOTEX = fileURLToPath(new URL('../../bin/notex.js', import.meta.url));
const TIMEOUT_MS = 20_000;
const FRAME_START = '\x1b[?2026h';
const FRAME_END = '\x1b[?2026l';
const NOT_INHERITED =
  /^(NODE_EXTRA_CA_CERTS|NO_COLOR|FORCE_COLOR|COLORTERM|TMUX|LANGUAGE|LC_.*|VISUAL|EDITOR|NOTEX_.*)$/;

const homes = [];
const programs = [];

afterEach(() => Promise.all(programs.splice(0).map((program) => program.dispose())));
afterAll(() => homes.splice(0).forEach((home) => rmSync(home, { recursive: true, force: true })));

/** A fresh temporary folder, removed after the test file. */
export function makeHome() {
  homes.push(realpathSync(mkdtempSync(join(tmpdir(), 'notex-test-'))));
  return homes.at(-1);
}

/** A variable given as undefined is unset. */
function environment(home, env) {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name)));
  const all = { ...inherited, LANG: 'C.UTF-8', TERM: 'xterm-256color', NOTEX_HOME: home, ...env };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** Runs notex to its end without a terminal, in `home` unless `cwd` is given. */
export function notex(home, args, { input, env, cwd = home } = {}) {
  const options = { input, cwd, env: environment(home, env), encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 100_000 };
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [NOTEX, ...args], options);
  // A command may refuse its input without reading it all.
  if (error && error.code !== 'EPIPE') throw error;
  return { status, stdout, stderr };
}

export function notexJson(home, args, options) {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const { status, stdout, stderr } = notex(home, args.toSpliced(end, 0, '--json'), options);
  if (status !== 0) throw new Error(`notex ${args.join(' ')} ended with status ${status}:\n${stderr}${stdout}`);
  return JSON.parse(stdout);
}

/** Starts notex, or `command`, in `home` on a terminal. It is killed after the test. */
export function start(home, args = [], { columns = 80, rows = 24, env, command = [process.execPath, NOTEX] } = {}) {
  const [file, ...first] = command;
  const child = pty.spawn(file, [...first, ...args], { cols: columns, rows, cwd: home, env: environment(home, env) });
  programs.push(new Program(child, emulator(columns, rows)));
  return programs.at(-1);
}

/** A terminal without a window. */
export function emulator(columns, rows) {
  const terminal = new headless.Terminal({ cols: columns, rows, allowProposedApi: true, logLevel: 'off' });
  terminal.loadAddon(new unicode11.Unicode11Addon());
  terminal.unicode.activeVersion = '11';
  return terminal;
}

/** A cell of an emulator. A colour is a palette index, `#rrggbb`, or undefined for the terminal's own. */
export function cellOf(terminal, x, y) {
  const { active } = terminal.buffer;
  const cell = active.getLine(active.baseY + y).getCell(x);
  const color = (isDefault, isRgb, value) => {
    if (isDefault) return undefined;
    return isRgb ? `#${value.toString(16).padStart(6, '0')}` : value;
  };
  return {
    text: cell.getChars() || (cell.getWidth() === 0 ? '' : ' '),
    width: cell.getWidth(),
    fg: color(cell.isFgDefault(), cell.isFgRGB(), cell.getFgColor()),
    bg: color(cell.isBgDefault(), cell.isBgRGB(), cell.getBgColor()),
    bold: Boolean(cell.isBold()),
    dim: Boolean(cell.isDim()),
    italic: Boolean(cell.isItalic()),
    underline: Boolean(cell.isUnderline()),
    strike: Boolean(cell.isStrikethrough()),
    inverse: Boolean(cell.isInverse()),
  };
}

const shows = (screen, wanted) => (typeof wanted === 'string' ? screen.includes(wanted) : screen.search(wanted) >= 0);

/** A running program and its screen, which only ever shows whole frames. */
export class Program {
  #child;
  #terminal;
  #output = '';
  #heldBack = '';
  #exit;
  #ended;
  #send;
  #watchers = new Set();
  #modes = { cursorVisible: true, sgrMouse: false, modifyOtherKeys: 0, kittyKeyboard: 0 };

  constructor(child, terminal) {
    this.#child = child;
    this.#terminal = terminal;
    this.#send = inputWriter(child);
    this.#watchModes();
    terminal.onData((reply) => this.write(reply));
    readWholeOutput(child, (text) => this.#receive(text));
    this.#ended = new Promise((resolve) => {
      child.onExit(({ exitCode, signal }) => {
        terminal.write(this.#heldBack, () => {
          this.#exit = { exitCode, signal };
          this.#notify();
          resolve();
        });
      });
    });
  }

  get pid() {
    return this.#child.pid;
  }

  write(raw) {
    this.#send(raw);
  }

  press(...chords) {
    this.write(chords.map(chordBytes).join(''));
  }

  type(text) {
    this.write(text.replaceAll('\n', '\r'));
  }

  paste(text) {
    this.write(`\x1b[200~${text.replace(/\r?\n/g, '\r')}\x1b[201~`);
  }

  click(x, y, options = {}) {
    this.write(mouseBytes('press', { x, y }, options) + mouseBytes('release', { x, y }, options));
  }

  doubleClick(x, y) {
    this.write((mouseBytes('press', { x, y }) + mouseBytes('release', { x, y })).repeat(2));
  }

  /** `from` and `to` are `{ x, y }`, as `find` gives them. */
  drag(from, to, options = {}) {
    this.write(mouseBytes('press', from, options) + mouseBytes('drag', to, options));
    this.write(mouseBytes('release', to, options));
  }

  wheel(x, y, direction) {
    this.write(mouseBytes('press', { x, y }, { button: direction }));
  }

  resize(columns, rows) {
    this.#terminal.resize(columns, rows);
    this.#child.resize(columns, rows);
  }

  /** Without trailing blanks. */
  rows() {
    const { active } = this.#terminal.buffer;
    const row = (_, y) => active.getLine(active.baseY + y).translateToString(true);
    return Array.from({ length: this.#terminal.rows }, row).map((text) => text.trimEnd());
  }

  text() {
    return this.rows().join('\n');
  }

  /** The column and row where `text` first starts. Throws if it is not on the screen. */
  find(text) {
    for (let y = 0; y < this.#terminal.rows; y++) {
      const cells = Array.from({ length: this.#terminal.cols }, (_, x) => this.cell(x, y).text);
      const columns = cells.flatMap((cell, x) => Array(cell.length).fill(x));
      const index = cells.join('').indexOf(text);
      if (index >= 0) return { x: columns[index], y };
    }
    throw this.#failure(`Could not find ${text}`);
  }

  cell(x, y) {
    return cellOf(this.#terminal, x, y);
  }

  cursor() {
    const { cursorX: x, cursorY: y } = this.#terminal.buffer.active;
    return { x, y, visible: this.#modes.cursorVisible };
  }

  modes() {
    const { modes, buffer } = this.#terminal;
    return {
      ...this.#modes,
      alternateScreen: buffer.active.type === 'alternate',
      mouse: modes.mouseTrackingMode !== 'none',
      bracketedPaste: modes.bracketedPasteMode,
      wraparound: modes.wraparoundMode,
      applicationKeys: modes.applicationCursorKeysMode || modes.applicationKeypadMode,
    };
  }

  /** Everything that the program has written. */
  output() {
    return this.#output;
  }

  /** Waits until all of these are on the screen together. */
  see(...wanted) {
    return this.#wait(() => wanted.every((one) => shows(this.text(), one)), `see ${wanted.join(' and ')}`);
  }

  gone(unwanted) {
    return this.#wait(() => !shows(this.text(), unwanted), `see ${unwanted} go`);
  }

  /** Waits until `predicate` holds. It may also look at files, and may throw until then. */
  until(predicate) {
    return this.#wait(() => predicate(this), `reach ${predicate}`);
  }

  async exited() {
    await this.#wait(() => this.#exit, 'see the program exit');
    return this.#exit;
  }

  kill(signal = 'SIGTERM') {
    if (!this.#exit) this.#child.kill(signal);
  }

  /** Takes the terminal away, as a closed window or a broken connection does. */
  hangUp() {
    this.#child.destroy();
  }

  async dispose() {
    this.kill('SIGKILL');
    await this.#ended;
    this.#terminal.dispose();
  }

  #receive(data) {
    this.#output += data;
    const pending = this.#heldBack + data;
    const frame = pending.lastIndexOf(FRAME_START);
    const escape = pending.lastIndexOf('\x1b');
    let whole = pending.length;
    if (frame > pending.lastIndexOf(FRAME_END)) whole = frame;
    else if (escape >= 0 && FRAME_START.startsWith(pending.slice(escape))) whole = escape;
    this.#heldBack = pending.slice(whole);
    this.#terminal.write(pending.slice(0, whole), () => this.#notify());
  }

  #notify() {
    for (const watcher of this.#watchers) watcher();
  }

  #wait(predicate, goal) {
    // Made here, so that its stack names the line of the test.
    const failure = new Error();
    const deadline = Date.now() + TIMEOUT_MS;
    return new Promise((resolve, reject) => {
      const check = () => {
        let holds = false;
        try {
          holds = predicate();
        } catch (error) {
          failure.cause = error;
        }
        if (!holds && !this.#exit && Date.now() < deadline) return;
        clearInterval(timer);
        this.#watchers.delete(check);
        if (holds) resolve();
        else reject(Object.assign(failure, { message: this.#failure(`Did not ${goal}`).message }));
      };
      const timer = setInterval(check, 50);
      this.#watchers.add(check);
      check();
    });
  }

  #failure(message) {
    const exit = this.#exit ? ` The program has ended: ${JSON.stringify(this.#exit)}.` : '';
    return new Error(`${message}.${exit} The screen:\n${this.text()}`);
  }

  /** Follows the modes that the emulator does not report. */
  #watchModes() {
    const on = (prefix, final, handle) =>
      this.#terminal.parser.registerCsiHandler({ prefix, final }, (parameters) => {
        handle(parameters);
        return false;
      });
    const setPrivate = (value) => (parameters) => {
      if (parameters.includes(25)) this.#modes.cursorVisible = value;
      if (parameters.includes(1006)) this.#modes.sgrMouse = value;
    };
    on('?', 'h', setPrivate(true));
    on('?', 'l', setPrivate(false));
    on('>', 'm', ([, level = 0]) => (this.#modes.modifyOtherKeys = level));
    on('>', 'u', ([flags]) => (this.#modes.kittyKeyboard = flags));
    on('<', 'u', () => (this.#modes.kittyKeyboard = 0));
  }
}
