import type { Chord } from '../terminal/events.js';

const CHORD = /^(Ctrl-)?(Alt-)?(Shift-)?(.+)$/;
const SENT_AS_SEQUENCE = /^(F\d+|Up|Down|Left|Right|Home|End|PageUp|PageDown|Insert|Delete)$/;
/** With Ctrl, the missing letters are Backspace, Tab and Enter. */
const HAS_CONTROL_CODE = /^[A-GKLN-Z]$/;

/** The first of a command's chords that works in this terminal. */
export function shownKey(keys: readonly Chord[] | undefined, extendedKeys: boolean): Chord | undefined {
  return keys?.find((chord) => arrives(chord, extendedKeys));
}

function arrives(chord: Chord, extendedKeys: boolean): boolean {
  // Alt alone needs a mode in which all typing arrives as sequences. Shift-Space types a space.
  if (chord === 'Alt' || chord === 'Alt-Tab' || chord === 'Shift-Space') return false;
  const [, ctrl, alt, shift, key = ''] = CHORD.exec(chord) ?? [];
  if (extendedKeys || !(ctrl || alt || shift)) return true;
  if (SENT_AS_SEQUENCE.test(key)) return !/^(linux|putty)/.test(process.env.TERM ?? '');
  // Some of Ctrl-2 to Ctrl-7 often arrive too, but not everywhere.
  if (ctrl) return !shift && HAS_CONTROL_CODE.test(key);
  if (shift) return key.length === 1 || chord === 'Shift-Tab';
  return key !== 'Esc';
}
