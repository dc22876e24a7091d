/* eslint-disable no-control-regex */
import { ALT, legacyKey, namedKey } from './chords.js';
import type { InputEvent } from './events.js';
import { CsiKeys, ss3Key } from './key-sequences.js';
import { MouseReports } from './mouse.js';

/** An answer to a query: that all chords will arrive, or the terminal's identity, which is asked for last. */
export interface Reply {
  readonly type: 'reply';
  readonly says: 'extended-keys' | 'identity';
}

export type Decoded = InputEvent | Reply;

const KEY_WAIT_MS = 30;
const SEQUENCE_WAIT_MS = 500;
const PASTE_WAIT_MS = 2000;

const ESC = '\x1b';
const PASTE_END = '\x1b[201~';
/** Bytes that are whole keys if nothing follows: Esc, Alt-[, Alt-Shift-O and so on. */
const MAY_BE_KEYS = /^\x1b{1,2}[[\]OP_]?$/;
// Each of these also matches an unfinished sequence; its last group is then empty.
// rxvt ends some keys with `$`, which elsewhere comes before the final character.
const CSI = /\x1b\[(?:(\d+)(\$)|([ -?]*)([@-~]?))/y;
const SS3 = /\x1bO(\d?)([A-Za-z]?)/y;
const CONTROL_STRING = /\x1b(?:\](?=\d)|P(?=[\d>=!$+])|_(?=G))[^\0-\x1f]*(?:(\x07|\x1b\\)|\x1b$)?/y;
const UTF8 = /[\xc2-\xdf][\x80-\xbf]?|[\xe0-\xef][\x80-\xbf]{0,2}|[\xf0-\xf4][\x80-\xbf]{0,3}|[^]/y;

/** The bytes end before the sequence does. */
const UNFINISHED = -1;

/** Turns the bytes from a terminal into events, however they are cut into chunks. */
export class InputDecoder {
  /** Not yet decoded; one character for each byte. */
  private bytes = '';
  private pasted: string[] | undefined;
  private events: Decoded[] = [];
  /** Whether the wait for more bytes is over. */
  private expired = false;
  private readonly keys = new CsiKeys();
  private readonly mouse: MouseReports;

  constructor(now: () => number = Date.now) {
    this.mouse = new MouseReports(now);
  }

  /** How many milliseconds of silence should lead to `expire`, if anything is unfinished. */
  get patience(): number | undefined {
    if (this.pasted) return PASTE_WAIT_MS;
    if (this.bytes === '') return undefined;
    return MAY_BE_KEYS.test(this.bytes) ? KEY_WAIT_MS : SEQUENCE_WAIT_MS;
  }

  feed(chunk: Buffer): Decoded[] {
    this.bytes += chunk.toString('latin1');
    return this.decode(false);
  }

  /** Makes the best of whatever is unfinished. */
  expire(): Decoded[] {
    return this.decode(true);
  }

  private decode(expired: boolean): Decoded[] {
    this.expired = expired;
    this.events = [];
    let at = 0;
    while (at < this.bytes.length || (expired && this.pasted)) {
      const next = this.pasted ? this.readPaste(at, this.pasted) : this.read(at);
      if (next === UNFINISHED) break;
      at = next;
    }
    this.bytes = this.bytes.slice(at);
    return this.events;
  }

  private emit(event: Decoded | undefined): void {
    this.keys.interrupt();
    if (event) this.events.push(event);
  }

  private match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.bytes);
  }

  private awaitsMore(end: number): boolean {
    return end >= this.bytes.length && !this.expired;
  }

  // Each `read` method takes the position of its first byte, and returns the position after its last, or UNFINISHED.

  private read(at: number): number {
    if (this.bytes[at] !== ESC) return this.readCharacter(at, 0);
    if (this.awaitsMore(at + 1)) return UNFINISHED;
    const second = this.bytes[at + 1];
    if (second === undefined) return this.readCharacter(at, 0);
    if (second === ESC) return this.readDoubleEscape(at);
    if ('[]OP_'.includes(second) && this.awaitsMore(at + 2)) return UNFINISHED;
    return this.readCsi(at, 0) ?? this.readSs3(at, 0) ?? this.readControlString(at) ?? this.readCharacter(at + 1, ALT);
  }

  private readCharacter(at: number, modifiers: number): number {
    const bytes = this.match(UTF8, at)?.[0] ?? '';
    const end = at + bytes.length;
    const character = bytes < '\x80' ? bytes : Buffer.from(bytes, 'latin1').toString();
    const broken = character.startsWith('\ufffd');
    if (broken && this.awaitsMore(end)) return UNFINISHED;
    if (!broken) this.emit(legacyKey(character, modifiers));
    return character === '\r' && this.bytes[end] === '\n' ? end + 1 : end;
  }

  /** PuTTY and rxvt put an ESC before a function key's sequence for Alt. Before anything else it is the Esc key. */
  private readDoubleEscape(at: number): number {
    const rest = this.bytes.slice(at + 2, at + 12);
    if (/^(O|\[[\d;]*)?$/.test(rest) && this.awaitsMore(at + 2 + rest.length)) return UNFINISHED;
    const isFunctionKey = /^(O[A-DFHP-S]|\[[A-DFH]|\[\d\d?(;\d)?[~^$@A-DFHP-S])/.test(rest);
    const end = isFunctionKey ? (this.readCsi(at + 1, ALT) ?? this.readSs3(at + 1, ALT)) : undefined;
    return end ?? this.readCharacter(at, 0);
  }

  private readSs3(at: number, held: number): number | undefined {
    const [whole, modifier = '', letter] = this.match(SS3, at) ?? [];
    if (!whole) return undefined;
    if (!letter) return this.awaitsMore(at + whole.length) ? UNFINISHED : undefined;
    const key = ss3Key(modifier, letter, held);
    // E is the middle of the keypad, which means nothing.
    if (!key && letter !== 'E') return undefined;
    this.emit(key);
    return at + whole.length;
  }

  /** Swallows OSC, DCS and APC. One that never ends was an Alt chord and some typing. */
  private readControlString(at: number): number | undefined {
    const [whole, terminator] = this.match(CONTROL_STRING, at) ?? [];
    if (!whole) return undefined;
    if (terminator) return at + whole.length;
    return this.awaitsMore(at + whole.length) ? UNFINISHED : undefined;
  }

  private readCsi(at: number, held: number): number | undefined {
    const match = this.match(CSI, at);
    if (!match) return undefined;
    const parameters = match[1] ?? match[3] ?? '';
    const final = match[2] ?? match[4];
    const end = at + match[0].length;
    if (!final) {
      if (this.awaitsMore(end)) return UNFINISHED;
      return parameters === '' ? undefined : end;
    }
    const sequence = parameters + final;
    if (sequence === '[') return this.readConsoleFunctionKey(end);
    if (sequence === 'M') return this.readOldMouseReport(end);
    const mouse = /^<(\d{1,3});(-?\d{1,5});(-?\d{1,5})[Mm]$/.exec(sequence);
    if (mouse) this.emit(this.mouse.decode(Number(mouse[1]), Number(mouse[2]), Number(mouse[3]), final === 'm'));
    else if (sequence === '200~') this.pasted = [];
    else if (/^(\?\d*[13579]u|>4;2m)$/.test(sequence)) this.emit({ type: 'reply', says: 'extended-keys' });
    else if (/^\?[\d;]*c$/.test(sequence)) this.emit({ type: 'reply', says: 'identity' });
    else for (const key of this.keys.decode(parameters, final, held)) this.emit(key);
    return end;
  }

  private readConsoleFunctionKey(at: number): number {
    if (this.awaitsMore(at)) return UNFINISHED;
    const number = this.bytes.charCodeAt(at) - 0x40;
    if (!(number >= 1 && number <= 5)) return at;
    this.emit(namedKey(`F${number}`));
    return at + 1;
  }

  /** From terminals without SGR reports, such as GNU screen 4.6: three bytes, each 32 more than its value. */
  private readOldMouseReport(at: number): number {
    if (at + 3 > this.bytes.length) return this.expired ? this.bytes.length : UNFINISHED;
    const value = (offset: number): number => this.bytes.charCodeAt(at + offset) - 32;
    if (value(0) >= 0 && value(1) > 0 && value(2) > 0)
      this.emit(this.mouse.decode(value(0), value(1), value(2), false));
    return at + 3;
  }

  private readPaste(at: number, pasted: string[]): number {
    const marker = this.bytes.indexOf(PASTE_END, at);
    if (marker < 0 && !this.expired) {
      // The last few bytes may be the start of the end marker. The rest is never searched again.
      const safe = this.bytes.length - PASTE_END.length + 1;
      if (safe <= at) return UNFINISHED;
      pasted.push(this.bytes.slice(at, safe));
      return safe;
    }
    pasted.push(this.bytes.slice(at, marker < 0 ? undefined : marker));
    const text = Buffer.from(pasted.join(''), 'latin1').toString().replace(/\r\n?/g, '\n');
    this.pasted = undefined;
    this.emit({ type: 'paste', text });
    return marker < 0 ? this.bytes.length : marker + PASTE_END.length;
  }
}
