/**
 * A key with its modifiers, in the order `Ctrl-Alt-Shift-`: `Ctrl-Shift-F1`, `Alt-E`, `Alt-,`, `Shift-Tab`, `A`.
 * Letters are capitals, and Latin whenever Ctrl or Alt is held. The named keys are Up, Down, Left, Right, Home, End,
 * PageUp, PageDown, Insert, Delete, Backspace, Enter, Tab, Esc, Space, F1 to F12, and Alt (pressed and released alone).
 */
export type Chord = string;

export interface KeyEvent {
  readonly type: 'key';
  readonly chord: Chord;
  /** What the key types, when it types anything: one code point. */
  readonly text?: string;
}

export interface PasteEvent {
  readonly type: 'paste';
  /** Line ends are `\n`. */
  readonly text: string;
}

export interface MouseEvent {
  readonly type: 'mouse';
  readonly action: 'press' | 'drag' | 'release' | 'wheel-up' | 'wheel-down';
  readonly button: 'left' | 'middle' | 'right' | 'none';
  /** Zero-based. A widget gets them relative to its own corner; during a drag they can lie outside it. */
  readonly x: number;
  readonly y: number;
  readonly ctrl: boolean;
  readonly alt: boolean;
  readonly shift: boolean;
  /** True for the second press of a double click. */
  readonly double: boolean;
}

export type InputEvent = KeyEvent | PasteEvent | MouseEvent;
