import type { ColorDepth, Style } from '../terminal/style.js';

/** Keeps the terminal's own background, with mid-tone colours that read on dark and light ones alike. */
const ADAPTIVE = {
  base: {},
  muted: { fg: 244 },
  accent: { fg: 32 },
  border: { fg: 244 },
  activeBorder: { fg: 32 },
  activeTitle: { fg: 32, bold: true },
  bar: { fg: 231, bg: 24 },
  barKey: { bold: true },
  barActive: { fg: 16, bg: 153 },
  cursor: { fg: 231, bg: 25 },
  idleCursor: { fg: 231, bg: 241 },
  marked: { fg: 166, bold: true },
  markedCursor: { fg: 226, bold: true },
  field: { fg: 231, bg: 240 },
  selection: { fg: 16, bg: 153 },
  hit: { fg: 16, bg: 222 },
  currentHit: { fg: 16, bg: 208 },
  good: { fg: 34 },
  warning: { fg: 166 },
  error: { fg: 160, bold: true },
  heading1: { fg: 32, bold: true },
  heading2: { fg: 30, bold: true },
  heading3: { bold: true },
  code: { fg: 130 },
  quote: { italic: true },
  link: { fg: 32, underline: true },
  brokenLink: { fg: 244, underline: true },
  tag: { fg: 133 },
  highlight: { fg: 16, bg: 228 },
} satisfies Record<string, Style>;

export type Theme = Record<keyof typeof ADAPTIVE, Style>;

/** The nearest of 16 colours is often unreadable, so these are chosen outright. */
const SIXTEEN_COLORS: Partial<Theme> = {
  muted: { dim: true },
  accent: { fg: 6 },
  border: { dim: true },
  activeBorder: { fg: 6 },
  activeTitle: { fg: 6, bold: true },
  bar: { fg: 0, bg: 6 },
  barActive: { fg: 7, bg: 0, bold: true },
  cursor: { fg: 0, bg: 6 },
  idleCursor: { fg: 0, bg: 7 },
  marked: { fg: 5, bold: true },
  markedCursor: { fg: 11, bold: true },
  field: { fg: 0, bg: 7 },
  selection: { fg: 7, bg: 4 },
  hit: { fg: 0, bg: 3 },
  currentHit: { fg: 0, bg: 2 },
  good: { fg: 2 },
  warning: { fg: 3 },
  error: { fg: 1, bold: true },
  heading1: { fg: 6, bold: true },
  heading2: { fg: 2, bold: true },
  code: { fg: 3 },
  link: { fg: 6, underline: true },
  brokenLink: { dim: true, underline: true },
  tag: { fg: 5 },
  highlight: { fg: 0, bg: 3 },
};

/** Without colour, whatever a background told apart needs an attribute instead. */
const NO_COLORS: Partial<Theme> = {
  muted: { dim: true },
  border: { dim: true },
  bar: { inverse: true },
  barActive: { inverse: false, bold: true },
  cursor: { inverse: true },
  idleCursor: { underline: true },
  field: { underline: true },
  selection: { inverse: true },
  hit: { bold: true, underline: true },
  currentHit: { inverse: true, bold: true },
  highlight: { inverse: true },
};

/** The styles in use. Read them when drawing, since `useTheme` replaces them. */
export const theme: Theme = { ...ADAPTIVE };

export function useTheme(depth: ColorDepth): void {
  Object.assign(theme, ADAPTIVE, depth === '16' ? SIXTEEN_COLORS : {}, depth === 'none' ? NO_COLORS : {});
}
