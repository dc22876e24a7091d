import { ALT, characterKey, CTRL, namedKey, SHIFT } from './chords.js';
import type { KeyEvent } from './events.js';

type Names = Readonly<Record<string, string>>;

// prettier-ignore
const BY_LETTER: Names = {
  A: 'Up', B: 'Down', C: 'Right', D: 'Left', F: 'End', H: 'Home', P: 'F1', Q: 'F2', R: 'F3', S: 'F4',
};
// prettier-ignore
const BY_NUMBER: Names = {
  1: 'Home', 2: 'Insert', 3: 'Delete', 4: 'End', 5: 'PageUp', 6: 'PageDown', 7: 'Home', 8: 'End',
  11: 'F1', 12: 'F2', 13: 'F3', 14: 'F4', 15: 'F5', 17: 'F6', 18: 'F7', 19: 'F8', 20: 'F9', 21: 'F10',
  23: 'F11', 24: 'F12',
};
/** F13 to F20 of the VT220, which PuTTY, rxvt and the Linux console send for these keys with Shift. */
const SHIFTED_BY_NUMBER: Names = { 25: 'F3', 26: 'F4', 28: 'F5', 29: 'F6', 31: 'F7', 32: 'F8', 33: 'F9', 34: 'F10' };
/** rxvt tells the modifiers by the last character. */
const NUMBER_ENDINGS: Readonly<Record<string, number>> = { '~': 0, $: SHIFT, '^': CTRL, '@': CTRL | SHIFT };

const KITTY_FIRST = 57344;
const KITTY_LAST = 63743;
const KITTY_KEYPAD_FIRST = 57399;
const KITTY_KEYPAD = [
  ...'0123456789./*-+\r=,',
  ...['Left', 'Right', 'Up', 'Down', 'PageUp', 'PageDown', 'Home', 'End', 'Insert', 'Delete'],
];
const KITTY_ALT_KEYS = [57443, 57449];
const CAPS_LOCK = 64;
const NUM_LOCK = 128;
const RELEASE = 3;

/** The key of `ESC O`, an optional modifier and a letter. */
export function ss3Key(modifier: string, letter: string, held: number): KeyEvent | undefined {
  const modifiers = held | Math.max(0, Number(modifier) - 1);
  const name = BY_LETTER[letter];
  if (name) return namedKey(name, modifiers);
  if (/[a-d]/.test(letter)) return ss3Key('', letter.toUpperCase(), modifiers | CTRL);
  // The keypad in application mode.
  if (/[Mj-y]/.test(letter)) return characterKey(String.fromCharCode(letter.charCodeAt(0) - 0x40), modifiers);
  return letter === 'X' ? characterKey('=', modifiers) : undefined;
}

/** Reads the keys that arrive as CSI sequences. It has a memory, because Alt alone is a press and then a release. */
export class CsiKeys {
  private altAlone = false;

  /** Something else happened, so an Alt that is down now is not alone. */
  interrupt(): void {
    this.altAlone = false;
  }

  decode(parameters: string, final: string, held: number): KeyEvent[] {
    if (!/^[\d:;]*$/.test(parameters)) return [];
    const [key = [], state = [], third = []] = parameters.split(';').map((field) => field.split(':').map(Number));
    const code = key[0] ?? 0;
    const reported = (state[0] || 1) - 1;
    const modifiers = (reported & ~(CAPS_LOCK | NUM_LOCK)) | held;
    const released = state[1] === RELEASE;

    const wasAlone = this.altAlone;
    const isAlt = final === 'u' && KITTY_ALT_KEYS.includes(code);
    this.altAlone = isAlt && !released && (modifiers & ~ALT) === 0;
    if (released) return isAlt && wasAlone ? [namedKey('Alt')] : [];
    // Chords with Super, Hyper or Meta are not ours, and must not act as the key without them.
    if (modifiers > (SHIFT | ALT | CTRL)) return [];

    let events: (KeyEvent | undefined)[];
    if (final === 'u') events = kittyKeys(key, modifiers, third, (reported & CAPS_LOCK) !== 0);
    else if (final === '~' && code === 27) events = kittyKeys(third, modifiers, [], false);
    else events = [functionKey(code, final, modifiers)];
    return events.filter((event) => event !== undefined);
  }
}

function functionKey(code: number, final: string, modifiers: number): KeyEvent | undefined {
  const ending = NUMBER_ENDINGS[final];
  if (ending !== undefined) {
    const shifted = SHIFTED_BY_NUMBER[code];
    const name = shifted ?? BY_NUMBER[code];
    return name ? namedKey(name, modifiers | ending | (shifted ? SHIFT : 0)) : undefined;
  }
  if (final === 'Z') return namedKey('Tab', modifiers | SHIFT);
  if (/[a-d]/.test(final)) return functionKey(code, final.toUpperCase(), modifiers | SHIFT);
  // Any other number makes it a report, such as the cursor's position.
  const name = code <= 1 ? BY_LETTER[final] : undefined;
  return name ? namedKey(name, modifiers) : undefined;
}

function kittyKeys(key: number[], modifiers: number, text: number[], capsLock: boolean): (KeyEvent | undefined)[] {
  const [code = 0, shifted, base] = key;
  const types = !(modifiers & (CTRL | ALT));
  if (types && text[0]) return text.map(characterOf).map((typed) => (typed ? characterKey(typed, 0) : undefined));
  if (code >= KITTY_FIRST && code <= KITTY_LAST) {
    const plain = KITTY_KEYPAD[code - KITTY_KEYPAD_FIRST];
    if (!plain) return [];
    return [plain.length > 1 ? namedKey(plain, modifiers) : characterKey(plain, modifiers)];
  }
  const character = characterOf(code);
  if (!character) return [];
  const inverted = types && capsLock && character !== character.toUpperCase() ? modifiers ^ SHIFT : modifiers;
  return [characterKey(character, inverted, { shifted: characterOf(shifted), base: characterOf(base) })];
}

function characterOf(code: number | undefined): string | undefined {
  return code && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : undefined;
}
