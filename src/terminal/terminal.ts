import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { NotexError } from '../model/errors.js';
import type { Canvas } from './canvas.js';
import { detectCapabilities } from './capabilities.js';
import { type Decoded, InputDecoder } from './decoder.js';
import type { InputEvent } from './events.js';
import { inputModes, type Modes, type TerminalOptions } from './modes.js';
import { readUntil } from './read-until.js';
import { sanitize } from './sanitize.js';
import { Screen } from './screen.js';
import type { ColorDepth } from './style.js';

export type { TerminalOptions };

export interface TerminalListener {
  input(event: InputEvent): void;
  /** The screen needs drawing again: its size has changed, or `extendedKeys` has. */
  resize(): void;
  /**
   * SIGHUP, SIGTERM, SIGINT, SIGQUIT, the end of input or a failing terminal: the last chance to save, synchronously.
   * The terminal is then restored, and the process exits with 128 plus the signal's number.
   */
  ending(): void;
  /** The bytes as read, before they are decoded. */
  bytes?(chunk: Buffer): void;
}

const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 };
/** How long after a query its answer is still worth waiting for. */
const REPLY_WAIT_MS = 1000;
/** How long it takes to read an answer that has arrived. */
const REPLY_READ_MS = 50;
/** How long the work that has the terminal gets to stop, when the program must end. */
const STOP_WAIT_MS = 3000;

export function requireTerminal(): void {
  if (!isatty(0))
    throw new NotexError('no-terminal', 'Standard input is not a terminal. For use in scripts, see notex --help.');
  if (!isatty(1))
    throw new NotexError('no-terminal', 'Standard output is not a terminal. For use in scripts, see notex --help.');
  if (process.env.TERM === 'dumb') {
    throw new NotexError(
      'no-terminal',
      'This terminal cannot show a full screen (TERM is dumb). For commands, see notex --help.',
    );
  }
}

/** The terminal on standard input and output, taken over from construction until `close`. */
export class Terminal {
  private readonly capabilities = detectCapabilities(process.env);
  readonly colorDepth: ColorDepth = this.capabilities.colorDepth;
  private readonly screen = new Screen(this.capabilities);
  private readonly decoder = new InputDecoder();
  private modes: Modes;
  private readonly unsubscribers: (() => void)[] = [];
  private state: 'active' | 'suspended' | 'closed' = 'active';
  private hasExtendedKeys = false;
  /** When the query went out, while its answers are still to come. */
  private askedAt: number | undefined;
  private cancelWait: (() => void) | undefined;
  /** While above zero, signals from the keyboard were meant for another program. */
  private suspensions = 0;
  /** Set while the work that has the terminal is awaited. It asks that to stop, and ends the program afterwards. */
  private endAfterWork: ((signal: number) => void) | undefined;
  /** An alert that came while another program had the terminal. */
  private heldAlert: string | undefined;

  constructor(
    private readonly listener: TerminalListener,
    options: TerminalOptions,
  ) {
    this.modes = inputModes(options, this.capabilities.linuxConsole);
    const hangUp = (): void => this.end(SIGNALS.SIGHUP);
    // These two stay after `close`, since the failure of its last write is reported later.
    process.stdin.on('error', hangUp);
    process.stdout.on('error', hangUp);
    this.subscribe(process.stdin, 'end', hangUp);
    this.subscribe(process, 'exit', () => this.close());
    // Not the stream's `resize`, which misses a window that shrank, lost its contents, and grew back.
    this.subscribe(process, 'SIGWINCH', () => this.resized());
    for (const [signal, number] of Object.entries(SIGNALS)) {
      const fromKeyboard = number === SIGNALS.SIGINT || number === SIGNALS.SIGQUIT;
      this.subscribe(process, signal, () => {
        if (!fromKeyboard || this.suspensions === 0) this.end(number);
      });
    }
    this.take(this.modes.query);
    if (this.modes.query) this.askedAt = Date.now();
    this.subscribe(process.stdin, 'data', (chunk) => this.receive(chunk));
    process.stdin.resume();
  }

  get width(): number {
    return this.screen.width;
  }

  get height(): number {
    return this.screen.height;
  }

  /** True once the terminal has said that it will send chords such as Ctrl-1 and Ctrl-I. */
  get extendedKeys(): boolean {
    return this.hasExtendedKeys;
  }

  get isSuspended(): boolean {
    return this.state === 'suspended';
  }

  /** `paint` covers the whole canvas. Only the cells that changed are sent. */
  draw(paint: (canvas: Canvas) => void): void {
    if (this.state === 'active') this.send(this.screen.draw(paint));
  }

  /** Forgets what is on the screen, so that the next `draw` sends everything. */
  repaint(): void {
    this.screen.forget();
  }

  changeOptions(options: TerminalOptions): void {
    const modes = inputModes(options, this.capabilities.linuxConsole);
    if (modes.on !== this.modes.on) this.send(this.modes.off + modes.on);
    this.modes = modes;
  }

  /** Offers text to the clipboard of the machine that the terminal runs on. */
  copy(text: string): void {
    if (!this.capabilities.linuxConsole) this.send(`\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`);
  }

  /** Rings the bell, and has the terminal raise a desktop notification if it can. */
  alert(text: string): void {
    this.heldAlert = this.isSuspended ? text : undefined;
    // After "notex: ", no text can be taken for one of the numbered commands that share this sequence.
    const notification = `\x1b]9;notex: ${sanitize(text).replace(/\s+/g, ' ')}\x1b\\`;
    this.send(`\x07${this.capabilities.linuxConsole ? '' : notification}`);
  }

  /**
   * Gives the terminal back while `work` runs another program, or awaits one. Nothing is drawn, read or rung meanwhile,
   * and the screen is blank until the next `draw`. If the program must end, `ending` aborts with the signal's name.
   */
  suspend<T>(work: (ending: AbortSignal) => T): T {
    const ending = new AbortController();
    if (this.state !== 'active') return work(ending.signal);
    this.release();
    this.state = 'suspended';
    this.suspensions++;
    process.stdin.pause();
    let endedBy: number | undefined;
    const unrelease = () => {
      this.endAfterWork = undefined;
      if (endedBy !== undefined || !isatty(0)) return this.end(endedBy ?? SIGNALS.SIGHUP);
      // Signals that came meanwhile are delivered in the next full turn of the event loop.
      setImmediate(() => setImmediate(() => this.suspensions--));
      this.resume();
    };
    this.endAfterWork = (signal) => {
      endedBy ??= signal;
      ending.abort(signal === SIGNALS.SIGHUP ? 'SIGHUP' : 'SIGTERM');
      setTimeout(unrelease, STOP_WAIT_MS);
    };
    let result: T | undefined;
    try {
      return (result = work(ending.signal));
    } finally {
      if (result instanceof Promise) result.then(unrelease, unrelease);
      else unrelease();
    }
  }

  close(): void {
    if (this.state === 'closed') return;
    if (this.state === 'active') this.release();
    this.state = 'closed';
    this.cancelWait?.();
    for (const unsubscribe of this.unsubscribers) unsubscribe();
    process.stdin.pause();
  }

  private subscribe(source: NodeJS.EventEmitter, event: string, handler: (chunk: Buffer) => void): void {
    source.on(event, handler);
    this.unsubscribers.push(() => source.off(event, handler));
  }

  private send(output: string): void {
    if (output && this.state === 'active') process.stdout.write(output);
  }

  private take(query = ''): void {
    process.stdin.setRawMode(true);
    this.measure();
    this.send(this.screen.enter() + this.modes.on + query);
  }

  private release(): void {
    if (!isatty(0)) return;
    this.awaitReplies();
    this.send(this.modes.off + this.screen.leave());
    process.stdin.setRawMode(false);
  }

  private resume(): void {
    if (this.state !== 'suspended') return;
    const { width, height } = this;
    // Makes Node read the size again: the signal may have gone to the other program alone.
    process.emit('SIGWINCH');
    this.state = 'active';
    this.take();
    process.stdin.resume();
    if (this.heldAlert !== undefined) this.alert(this.heldAlert);
    if (width !== this.width || height !== this.height) this.listener.resize();
  }

  /** An answer left unread would be typed into the next program. */
  private awaitReplies(): void {
    if (this.askedAt === undefined) return;
    const wait = Math.min(REPLY_WAIT_MS, this.askedAt + REPLY_WAIT_MS - Date.now());
    const answered = (byte: Buffer): boolean => {
      this.noteReplies(this.decoder.feed(byte));
      return this.askedAt === undefined;
    };
    readUntil(answered, Math.max(REPLY_READ_MS, wait));
    this.askedAt = undefined;
  }

  private measure(): void {
    // A serial line reports no size.
    this.screen.resize(process.stdout.columns || 80, process.stdout.rows || 24);
  }

  private resized(): void {
    if (this.state !== 'active') return;
    this.measure();
    this.listener.resize();
  }

  private receive(chunk: Buffer): void {
    this.listener.bytes?.(chunk);
    this.dispatch(this.decoder.feed(chunk));
  }

  private dispatch(events: readonly Decoded[]): void {
    const hadExtendedKeys = this.hasExtendedKeys;
    this.noteReplies(events);
    if (this.hasExtendedKeys !== hadExtendedKeys && this.state === 'active') this.listener.resize();
    for (const event of events) if (event.type !== 'reply' && this.state === 'active') this.listener.input(event);
    this.awaitRest();
  }

  private noteReplies(events: readonly Decoded[]): void {
    for (const event of events) {
      if (event.type !== 'reply') continue;
      if (event.says === 'extended-keys') this.hasExtendedKeys = true;
      else this.askedAt = undefined;
    }
  }

  private awaitRest(): void {
    this.cancelWait?.();
    const { patience } = this.decoder;
    if (patience === undefined || this.state === 'closed') return;
    let immediate: NodeJS.Immediate | undefined;
    // After a busy spell the timer is due before the rest is read, so input gets one more turn.
    const timer = setTimeout(() => (immediate = setImmediate(() => this.dispatch(this.decoder.expire()))), patience);
    this.cancelWait = () => {
      clearTimeout(timer);
      clearImmediate(immediate);
    };
  }

  private end(signal: number): void {
    if (this.state === 'closed') return;
    if (this.endAfterWork) return this.endAfterWork(signal);
    // A hang-up is both an end of input and a signal. The later of the two must not kill the exit hooks, which keep drafts.
    process.on('SIGHUP', () => undefined);
    this.listener.ending();
    this.close();
    // Node aborts on exit if it cannot restore the settings of a terminal that is gone, unless that is closed.
    if (!isatty(0)) for (const descriptor of [0, 1, 2]) closeSync(descriptor);
    process.exit(128 + signal);
  }
}
