const LETTERS = { Up: 'A', Down: 'B', Right: 'C', Left: 'D', End: 'F', Home: 'H', F1: 'P', F2: 'Q', F3: 'R', F4: 'S' };
// prettier-ignore
const NUMBERS = {
  Insert: 2, Delete: 3, PageUp: 5, PageDown: 6, F5: 15, F6: 17, F7: 18, F8: 19, F9: 20, F10: 21, F11: 23, F12: 24,
};
const CHARACTERS = { Enter: '\r', Tab: '\t', Backspace: '\x7f', Space: ' ', Esc: '\x1b' };
const SPECIAL = { Esc: '\x1b[27u', 'Shift-Tab': '\x1b[Z', Alt: '\x1b[57443u\x1b[57443;3:3u' };
const BUTTONS = { left: 0, middle: 1, right: 2, up: 64, down: 65 };

/** What xterm sends for a chord: the old code where that is unambiguous, or else the modifyOtherKeys form. */
export function chordBytes(chord) {
  if (chord in SPECIAL) return SPECIAL[chord];
  const [, ctrl, alt, shift, key] = /^(Ctrl-)?(Alt-)?(Shift-)?(.+)$/.exec(chord);
  const modifier = 1 + (shift ? 1 : 0) + (alt ? 2 : 0) + (ctrl ? 4 : 0);
  if (key in NUMBERS) return `\x1b[${NUMBERS[key]}${modifier > 1 ? `;${modifier}` : ''}~`;
  if (key in LETTERS) {
    if (modifier > 1) return `\x1b[1;${modifier}${LETTERS[key]}`;
    return `\x1b${/^F\d/.test(key) ? 'O' : '['}${LETTERS[key]}`;
  }
  const named = key in CHARACTERS;
  if (!named && [...key].length !== 1) throw new Error(`No such chord: ${chord}`);
  const character = CHARACTERS[key] ?? (shift ? key.toUpperCase() : key.toLowerCase());
  if (modifier === 1 || (modifier === 2 && !named)) return character;
  if (modifier === 5 && /^[a-gkln-z]$/.test(character)) return String.fromCharCode(character.charCodeAt(0) - 0x60);
  if (modifier === 3 && /^[a-z\d,.\r]$/.test(character)) return `\x1b${character}`;
  return `\x1b[27;${modifier};${character.codePointAt(0)}~`;
}

export function mouseBytes(action, { x, y }, { button = 'left', ctrl = false, alt = false } = {}) {
  const code = BUTTONS[button] + (alt ? 8 : 0) + (ctrl ? 16 : 0) + (action === 'drag' ? 32 : 0);
  return `\x1b[<${code};${x + 1};${y + 1}${action === 'release' ? 'm' : 'M'}`;
}
