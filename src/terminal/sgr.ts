import type { Color, ColorDepth, Style } from './style.js';

/** A style as one terminal shows it. The colours are SGR parameters, empty for the terminal's own. */
export interface Pen {
  readonly attributes: number;
  readonly fg: string;
  readonly bg: string;
}

export const PLAIN_PEN: Pen = { attributes: 0, fg: '', bg: '' };

const BOLD = 1;
const DIM = 2;
const ITALIC = 4;
const UNDERLINE = 8;
const INVERSE = 16;
const STRIKE = 32;
const SWITCHES = [
  { bit: BOLD, on: 1, off: 22 },
  { bit: DIM, on: 2, off: 22 },
  { bit: ITALIC, on: 3, off: 23 },
  { bit: UNDERLINE, on: 4, off: 24 },
  { bit: INVERSE, on: 7, off: 27 },
  { bit: STRIKE, on: 9, off: 29 },
];

export function attributesOf(style: Style): number {
  return (
    (style.bold ? BOLD : 0) |
    (style.dim ? DIM : 0) |
    (style.italic ? ITALIC : 0) |
    (style.underline ? UNDERLINE : 0) |
    (style.inverse ? INVERSE : 0) |
    (style.strike ? STRIKE : 0)
  );
}

/** Whether a space written with this pen differs from an erased cell. */
export function marksSpaces(pen: Pen): boolean {
  return (pen.attributes & (UNDERLINE | INVERSE | STRIKE)) !== 0;
}

export function penFor(style: Style, depth: ColorDepth): Pen {
  const fg = colorCode(style.fg, depth, 30);
  // Terminals of 16 colours show bold as a brighter colour, and black then turns a grey that cannot be read.
  const unwanted = depth === '16' && fg === '30' ? BOLD : 0;
  return { attributes: attributesOf(style) & ~unwanted, fg, bg: colorCode(style.bg, depth, 40) };
}

/** The shortest sequence that turns one pen into another. */
export function changePen(from: Pen, to: Pen): string {
  const stepwise = differences(from, to);
  if (stepwise === '') return '';
  const fromPlain = differences(PLAIN_PEN, to);
  const afresh = fromPlain && `0;${fromPlain}`;
  return `\x1b[${afresh.length < stepwise.length ? afresh : stepwise}m`;
}

function differences(from: Pen, to: Pen): string {
  const offs = new Set(SWITCHES.filter(({ bit }) => from.attributes & ~to.attributes & bit).map(({ off }) => off));
  // Bold and dim share their off switch, so the one that stays is set again.
  const ons = SWITCHES.filter(({ bit, off }) => to.attributes & bit && (!(from.attributes & bit) || offs.has(off)));
  const codes: (number | string)[] = [...offs, ...ons.map(({ on }) => on)];
  if (from.fg !== to.fg) codes.push(to.fg || 39);
  if (from.bg !== to.bg) codes.push(to.bg || 49);
  return codes.join(';');
}

type Rgb = readonly [red: number, green: number, blue: number];

function colorCode(color: Color | undefined, depth: ColorDepth, base: 30 | 40): string {
  if (color === undefined || depth === 'none') return '';
  let index: number;
  if (typeof color === 'string') {
    if (!/^#[\da-f]{6}$/i.test(color)) return '';
    const value = parseInt(color.slice(1), 16);
    const rgb: Rgb = [value >> 16, (value >> 8) & 255, value & 255];
    if (depth === 'rgb') return `${base + 8};2;${rgb.join(';')}`;
    index = depth === '256' ? nearestOf256(rgb) : nearestOf16(rgb);
  } else {
    index = color & 255;
    if (depth === '16' && index >= 16) index = nearestOf16(paletteRgb(index));
  }
  if (index >= 16) return `${base + 8};5;${index}`;
  return String(index < 8 ? base + index : base + 52 + index);
}

/** For the colour cube and the grey ramp. The first 16 entries are the user's own, and unknown. */
function paletteRgb(index: number): Rgb {
  const grey = 8 + (index - 232) * 10;
  if (index >= 232) return [grey, grey, grey];
  const level = (place: number): number => {
    const step = Math.floor((index - 16) / place) % 6;
    return step === 0 ? 0 : 55 + step * 40;
  };
  return [level(36), level(6), level(1)];
}

function nearestOf256([red, green, blue]: Rgb): number {
  const step = (value: number): number => (value < 48 ? 0 : Math.max(1, Math.round((value - 55) / 40)));
  const inCube = 16 + 36 * step(red) + 6 * step(green) + step(blue);
  const grey = 232 + Math.max(0, Math.min(23, Math.round(((red + green + blue) / 3 - 8) / 10)));
  const distance = (index: number): number => {
    const other = paletteRgb(index);
    return Math.hypot(red - other[0], green - other[1], blue - other[2]);
  };
  return distance(grey) < distance(inCube) ? grey : inCube;
}

/** By hue, since by distance most muted colours would turn grey. */
function nearestOf16([red, green, blue]: Rgb): number {
  const high = Math.max(red, green, blue);
  const low = Math.min(red, green, blue);
  const middle = (high + low) / 2;
  if (high - low < 40) {
    if (middle < 128) return middle < 56 ? 0 : 8;
    return middle < 224 ? 7 : 15;
  }
  // A blue needs more green than that before it reads as cyan.
  const greenFrom = blue === high ? (middle + high) / 2 : middle;
  const hue = (red > middle ? 1 : 0) | (green > greenFrom ? 2 : 0) | (blue > middle ? 4 : 0);
  return high > 224 ? hue + 8 : hue;
}
