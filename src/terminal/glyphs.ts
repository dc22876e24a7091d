import type { CharacterSet } from './capabilities.js';

/** Each stand-in, with the characters that it stands in for. */
type StandIns = Readonly<Record<string, string>>;

const ASCII: StandIns = {
  '-': '─━╌╍┄┅┈┉╴╶╸╺—–―−‐‑◦',
  '=': '═≡☰',
  '|': '│┃║╎╏┆┇┊┋╵╷╹╻▌▐▍▎▏▕',
  '>': '▸▹▶▷►→⇒↦↪↳›»❯≥',
  '<': '◂◃◀◁◄←⇐↩↵⏎‹«❮≤',
  '^': '▴▵▲△↑⇧',
  v: '▾▿▼▽↓✓✔',
  '*': '◆●•▪■★✱',
  o: '○◇▫□☆◌',
  '.': '·░',
  ':': '▒⋮',
  '~': '…⋯≈↔⇄⇅↕',
  _: '☐▁␣',
  x: '☑☒✗✘✕×',
  S: 'Σ∑§',
  P: '¶',
  '@': '↻↺⟳📎',
  '!': '⏰⚑⚠',
  '#': '≠🔒',
  '"': '“”„',
  "'": '‘’‚',
  '/': '╱',
  '\\': '╲',
  ' ': '\u00a0',
  '?': '\ufffd',
};

/** What the kernel's font and the usual console fonts have in common. */
const CONSOLE_HAS = '─│┌┐└┘├┤┬┴┼█▀▄░▒↑↓←→▲▼•·«»¶§';
const CONSOLE: StandIns = {
  '─': '━═╌╍┄┅┈┉╴╶╸╺',
  '│': '┃║╎╏┆┇┊┋╵╷╹╻▌▐▍▎▏▕',
  '┌': '╭┏╔',
  '┐': '╮┓╗',
  '└': '╰┗╚',
  '┘': '╯┛╝',
  '├': '┣┠┝╠╟╞',
  '┤': '┫┨┥╣╢╡',
  '┬': '┳┯┰╦╤╥',
  '┴': '┻┷┸╩╧╨',
  '┼': '╋┿╂╬╪╫',
  '▲': '▴',
  '▼': '▾',
  '•': '●▪',
};

function byCharacter(standIns: StandIns): [string, string][] {
  return Object.entries(standIns).flatMap(([standIn, characters]) =>
    Array.from(characters, (character): [string, string] => [character, standIn]),
  );
}

function standInByBlock(code: number): string | undefined {
  if (code >= 0x2400 && code < 0x2440) return '?';
  if (code >= 0x2500 && code < 0x2580) return '+';
  if (code >= 0x2580 && code < 0x25a0) return '#';
  return code >= 0x25a0 && code < 0x2600 ? '*' : undefined;
}

/** Gives what to send for a grapheme that takes `width` columns. The result takes as many. */
export type GlyphFilter = (grapheme: string, width: number) => string;

export function glyphFilter(characterSet: CharacterSet): GlyphFilter {
  if (characterSet === 'unicode') return (grapheme) => grapheme;
  const standIns = new Map(byCharacter(ASCII));
  if (characterSet === 'console') {
    for (const [character, standIn] of byCharacter(CONSOLE)) standIns.set(character, standIn);
    for (const character of CONSOLE_HAS) standIns.set(character, character);
  }
  return (grapheme, width) => {
    const code = grapheme.charCodeAt(0);
    if (code < 0x7f && grapheme.length === 1) return grapheme;
    const standIn = standIns.get(grapheme) ?? standInByBlock(code);
    return standIn?.padEnd(width) ?? (characterSet === 'ascii' ? '?'.repeat(width) : grapheme);
  };
}
