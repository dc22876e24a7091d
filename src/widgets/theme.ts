import type { Settings } from '../system/settings.js';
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

type ThemeName = Settings['theme'];

/** Each sets its own background, and so can use colours that suit just that. */
const FULL: Record<ThemeName, Partial<Theme>> = {
  auto: {},
  dark: {
    ...tones({
      accent: 75,
      muted: 245,
      border: 243,
      second: 79,
      code: 180,
      tag: 177,
      good: 114,
      warning: 215,
      error: 203,
    }),
    base: { fg: 252, bg: 234 },
    field: { fg: 255, bg: 238 },
    idleCursor: { fg: 255, bg: 239 },
  },
  light: {
    ...tones({
      accent: 25,
      muted: 242,
      border: 245,
      second: 23,
      code: 94,
      tag: 90,
      good: 28,
      warning: 130,
      error: 124,
    }),
    base: { fg: 234, bg: 231 },
    field: { fg: 16, bg: 253 },
    idleCursor: { fg: 16, bg: 251 },
  },
  blue: {
    ...tones({
      accent: 51,
      muted: 110,
      border: 110,
      second: 121,
      code: 223,
      tag: 219,
      good: 120,
      warning: 226,
      error: 210,
    }),
    base: { fg: 254, bg: 18 },
    activeTitle: { fg: 226, bold: true },
    bar: { fg: 16, bg: 37 },
    barActive: { fg: 231, bg: 16 },
    cursor: { fg: 16, bg: 37 },
    idleCursor: { fg: 254, bg: 60 },
    field: { fg: 231, bg: 24 },
  },
};

const BASIC: Record<ThemeName, Partial<Theme>> = {
  auto: {},
  dark: { base: { fg: 7, bg: 0 } },
  light: {
    ...tones({ accent: 4, muted: 8, border: 8, second: 2, code: 5, tag: 5, good: 2, warning: 1, error: 1 }),
    base: { fg: 0, bg: 7 },
    field: { fg: 7, bg: 0 },
    idleCursor: { fg: 7, bg: 0 },
  },
  blue: {
    base: { fg: 7, bg: 4 },
    selection: { fg: 0, bg: 7 },
    marked: { fg: 3, bold: true },
    tag: { fg: 3 },
    error: { fg: 3, bold: true },
  },
};

type Tones = Record<'accent' | 'muted' | 'border' | 'second' | 'code' | 'tag' | 'good' | 'warning' | 'error', number>;

function tones({ accent, muted, border, second, code, tag, good, warning, error }: Tones): Partial<Theme> {
  return {
    accent: { fg: accent },
    activeBorder: { fg: accent },
    activeTitle: { fg: accent, bold: true },
    heading1: { fg: accent, bold: true },
    heading2: { fg: second, bold: true },
    link: { fg: accent, underline: true },
    brokenLink: { fg: muted, underline: true },
    muted: { fg: muted },
    border: { fg: border },
    code: { fg: code },
    tag: { fg: tag },
    good: { fg: good },
    warning: { fg: warning },
    marked: { fg: warning, bold: true },
    error: { fg: error, bold: true },
  };
}

export function useTheme(depth: ColorDepth, name: ThemeName = 'auto'): void {
  const own = depth === 'none' ? NO_COLORS : depth === '16' ? { ...SIXTEEN_COLORS, ...BASIC[name] } : FULL[name];
  Object.assign(theme, ADAPTIVE, own);
}
