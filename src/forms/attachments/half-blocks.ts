import { resize, type Bitmap, type Dimensions } from '../../system/pictures/bitmap.js';
import type { Capabilities } from '../../terminal/capabilities.js';
import type { Color, Span } from '../../terminal/style.js';
import { COLOR_CHOICES, lightness, type Rgb } from './palettes.js';

/** Null where the terminal's own background shows through. */
type Pixel = Rgb | null;

const LEAST_OPACITY = 48;
/** What half-transparent pixels lie over, since the background may be dark or light. */
const BACKDROP = 128;
const SHADES = ' .:-=+*#%@';

function rowsOf({ width, height, data }: Bitmap): Pixel[][] {
  const pixelAt = (index: number): Pixel => {
    const [red = 0, green = 0, blue = 0, opacity = 0] = data.subarray(index * 4, index * 4 + 4);
    const blend = (value: number) => Math.round(BACKDROP + ((value - BACKDROP) * opacity) / 255);
    return opacity < LEAST_OPACITY ? null : [blend(red), blend(green), blend(blue)];
  };
  return Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => pixelAt(y * width + x)));
}

/** Without colour, the picture's own range of lightness is spread over characters of growing weight. */
function shaded(rows: readonly Pixel[][]): Span[][] {
  const lights = rows.flat().flatMap((pixel) => (pixel ? [lightness(pixel)] : []));
  const darkest = lights.reduce((a, b) => Math.min(a, b), 255);
  const range = lights.reduce((a, b) => Math.max(a, b), 0) - darkest;
  // The blank is kept for transparency, so that a dark picture still has a shape.
  const shade = (light: number) => 1 + Math.round((range > 0 ? (light - darkest) / range : 0.5) * (SHADES.length - 2));
  return rows.map((row) => [{ text: row.map((pixel) => SHADES[pixel ? shade(lightness(pixel)) : 0]).join('') }]);
}

function cellOf(upper: Color | undefined, lower: Color | undefined): Span {
  if (upper === lower) return { text: ' ', style: upper === undefined ? {} : { bg: upper } };
  if (upper === undefined) return { text: '▄', style: { fg: lower } };
  return { text: '▀', style: lower === undefined ? { fg: upper } : { fg: upper, bg: lower } };
}

/** A picture as rows of cells. `size` is in pixels, of which a cell holds two, one above the other. */
export function halfBlocks(
  bitmap: Bitmap,
  size: Dimensions,
  { colorDepth, characterSet }: Pick<Capabilities, 'colorDepth' | 'characterSet'>,
): Span[][] {
  const height = Math.ceil(size.height / 2);
  const hasHalves = colorDepth !== 'none' && (characterSet === 'unicode' || characterSet === 'console');
  const rows = rowsOf(resize(bitmap, hasHalves ? size : { width: size.width, height }));
  if (colorDepth === 'none') return shaded(rows);
  const colorOf = COLOR_CHOICES[colorDepth];
  const colors = rows.map((row) => row.map((pixel) => (pixel ? colorOf(pixel) : undefined)));
  return Array.from({ length: height }, (_, y) => {
    const [upper = [], lower = []] = hasHalves ? [colors[2 * y], colors[2 * y + 1]] : [colors[y], colors[y]];
    return upper.map((color, x) => cellOf(color, lower[x]));
  });
}
