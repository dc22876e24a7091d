import headless from '@xterm/headless';
import pty from 'node-pty';
import { setTimeout as sleep } from 'node:timers/promises';
import { chordBytes } from '../dist/product.cjs';

const SIZE = { cols: 120, rows: 40 };
const FRAME_END = '\x1b[?2026l';
const QUIET_MS = 200;
const TIMEOUT_MS = 60_000;

/** The arguments of a program that does nothing, as a baseline. */
export const WAITING_NODE = ['-e', 'process.stdin.resume()'];

/** Node on a terminal. A frame is timed as its last byte arrives, so the emulator's own work is not counted. */
export class Program {
  /** How much it has written so far. */
  bytes = 0;
  #child;
  #terminal = new headless.Terminal({ ...SIZE, allowProposedApi: true, logLevel: 'off' });
  #ended;
  #unfinished = '';
  #lastOutput = 0;
  #onFrame;

  constructor(args, env) {
    this.startedAt = performance.now();
    this.#child = pty.spawn(process.execPath, args, { ...SIZE, env });
    this.#child.onData((data) => this.#receive(data));
    this.#terminal.onData((reply) => this.#child.write(reply));
    this.#ended = new Promise((resolve) => this.#child.onExit(resolve));
  }

  get pid() {
    return this.#child.pid;
  }

  text() {
    const { active } = this.#terminal.buffer;
    const row = (_, y) => active.getLine(active.baseY + y).translateToString(true);
    return Array.from({ length: SIZE.rows }, row).join('\n');
  }

  /** The moment at which the next frame that shows `text` is finished. */
  async see(text = '') {
    const shown = new Promise((resolve) => {
      this.#onFrame = (time) => (text === '' || this.text().includes(text)) && resolve(time);
    });
    const time = await this.#inTime(shown, text === '' ? 'No frame came' : `No frame showed "${text}"`);
    this.#onFrame = undefined;
    return time;
  }

  /** Waits until nothing has been written for a while. */
  async settle(quietMs = QUIET_MS) {
    do await sleep(quietMs);
    while (performance.now() - this.#lastOutput < quietMs);
  }

  /**
   * Sends one chord, or several at once, and waits for a frame, which shows `see` if that is given, and then for quiet.
   * Gives the time until that frame, and the bytes until the quiet.
   */
  async press(chords, { see, quietMs = 4 } = {}) {
    const input = [chords].flat().map(chordBytes).join('');
    const { bytes } = this;
    const shown = this.see(see);
    const start = performance.now();
    this.#child.write(input);
    const ms = (await shown) - start;
    await this.settle(quietMs);
    return { ms, bytes: this.bytes - bytes };
  }

  /** Presses a key on the way to what is measured, and lets its work end. */
  async step(chord, see) {
    await this.press(chord, { see, quietMs: QUIET_MS });
  }

  async quit() {
    this.#child.write(chordBytes('Alt-X'));
    await this.#inTime(this.#ended, 'Alt-X did not quit');
  }

  async kill() {
    this.#child.kill('SIGKILL');
    await this.#ended;
  }

  #receive(data) {
    const time = performance.now();
    this.#lastOutput = time;
    this.bytes += Buffer.byteLength(data);
    const frames = (this.#unfinished + data).split(FRAME_END);
    this.#unfinished = frames.pop();
    // A frame that arrived before a wait began does not end that wait.
    const onFrame = this.#onFrame;
    for (const frame of frames) this.#terminal.write(frame + FRAME_END, () => onFrame?.(time));
  }

  async #inTime(promise, failure) {
    let timer;
    const late = new Promise((resolve) => (timer = setTimeout(resolve, TIMEOUT_MS)));
    const result = await Promise.race([promise, late]);
    clearTimeout(timer);
    if (result === undefined) throw new Error(`${failure}. The screen:\n${this.text()}\n${this.#unfinished}`);
    return result;
  }
}
