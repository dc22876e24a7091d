import type { KeyEvent } from './events.js';

// The bits of a modifier parameter, less one.
export const SHIFT = 1;
export const ALT = 2;
export const CTRL = 4;

// The same keys, in the same order.
const US = "`1234567890-=qwertyuiop[]\\asdfghjkl;'zxcvbnm,./";
const US_SHIFTED = '~!@#$%^&*()_+QWERTYUIOP{}|ASDFGHJKL:"ZXCVBNM<>?';
const RUSSIAN = 'ё1234567890-=йцукенгшщзхъ\\фывапролджэячсмитьбю/';

const CONTROL_KEYS: Readonly<Record<string, string>> = {
  '\b': 'Backspace',
  '\t': 'Tab',
  '\n': 'Enter',
  '\r': 'Enter',
  '\x1b': 'Esc',
  '\x7f': 'Backspace',
};

export function namedKey(name: string, modifiers = 0): KeyEvent {
  const prefix = (modifiers & CTRL ? 'Ctrl-' : '') + (modifiers & ALT ? 'Alt-' : '');
  return { type: 'key', chord: prefix + (modifiers & SHIFT ? 'Shift-' : '') + name };
}

/** A key that arrives as one character, after an ESC if Alt is held. */
export function legacyKey(character: string, modifiers: number): KeyEvent | undefined {
  const code = character.charCodeAt(0);
  // The Linux console sends Shift-Tab so, and Alt-Tab belongs to the desktop.
  if (character === '\t' && modifiers === ALT) return namedKey('Tab', SHIFT);
  if (code >= 0x20 || character in CONTROL_KEYS) return characterKey(character, modifiers);
  if (code === 0) return namedKey('2', modifiers | CTRL);
  return namedKey(code < 0x1b ? String.fromCharCode(code + 0x40) : String(code - 0x18), modifiers | CTRL);
}

/** What the kitty protocol can add: the key's character with Shift, and its character in the US layout. */
export interface Alternates {
  readonly shifted?: string;
  readonly base?: string;
}

export function characterKey(character: string, modifiers: number, alternates: Alternates = {}): KeyEvent | undefined {
  const name = CONTROL_KEYS[character];
  if (name) return namedKey(name, modifiers);
  // U+FFFD stands for bytes that were not UTF-8.
  if (character < ' ' || (character >= '\x80' && character < '\xa0') || character === '\ufffd') return undefined;
  if (modifiers & (CTRL | ALT)) return shortcut(character, modifiers, alternates);
  return typedKey(modifiers & SHIFT ? (alternates.shifted ?? capital(character)) : character);
}

function typedKey(text: string): KeyEvent {
  if (text === ' ') return { type: 'key', chord: 'Space', text };
  return { type: 'key', chord: text === text.toLowerCase() ? capital(text) : `Shift-${text}`, text };
}

function shortcut(character: string, modifiers: number, { shifted, base }: Alternates): KeyEvent {
  if (character === ' ') return namedKey('Space', modifiers);
  const small = character.toLowerCase();
  const held = small === character ? modifiers : modifiers | SHIFT;
  const foreign = character > '\x7f';
  const key = foreign ? (base ?? US[RUSSIAN.indexOf(small)] ?? small) : small;
  if (!(held & SHIFT) || capital(key) !== key) return namedKey(capital(key), held);
  const unshifted = US[US_SHIFTED.indexOf(key)] ?? key;
  if (held & CTRL && /\d/.test(unshifted)) return namedKey(unshifted, held);
  // Shift is a part of the symbol, as it is in a terminal that sends only the symbol: Alt-<.
  return namedKey((foreign ? undefined : shifted) ?? US_SHIFTED[US.indexOf(key)] ?? key, held & ~SHIFT);
}

function capital(character: string): string {
  const upper = character.toUpperCase();
  return upper.length === character.length ? upper : character;
}
