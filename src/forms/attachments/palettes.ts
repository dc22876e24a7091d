import type { Color, ColorDepth } from '../../terminal/style.js';

export type Rgb = readonly [red: number, green: number, blue: number];

/** Between the palettes that terminals come with. */
const SIXTEEN = [
  0x000000, 0xbb1111, 0x22aa11, 0xbb9911, 0x2244bb, 0xaa33aa, 0x11aaaa, 0xc8c8c8, 0x6a6a6a, 0xff4444, 0x55ee44,
  0xffee44, 0x6688ff, 0xee55ee, 0x44eeee, 0xffffff,
].map((color): Rgb => [color >> 16, (color >> 8) & 255, color & 255]);
/** Without it, most of a photograph would be grey in 16 colours. */
const SATURATION = 1.6;
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

export const lightness = ([red, green, blue]: Rgb): number => red * 0.3 + green * 0.59 + blue * 0.11;

const hexOf = (color: Rgb) => `#${Buffer.from(color).toString('hex')}`;

/** By lightness and hue apart, since by plain distance a red may come out orange. Gives the index. */
function nearest(pixel: Rgb, colors: readonly Rgb[], lightnessWeight: number, saturation = 1): number {
  const light = lightness(pixel);
  const distances = colors.map((color) => {
    const other = lightness(color);
    const off = (part: 0 | 2) => (pixel[part] - light) * saturation - (color[part] - other);
    return ((light - other) * lightnessWeight) ** 2 + off(0) ** 2 + off(2) ** 2;
  });
  return distances.indexOf(Math.min(...distances));
}

function levelsAround(value: number): number[] {
  const above = Math.max(
    1,
    CUBE_LEVELS.findIndex((level) => level >= value),
  );
  return CUBE_LEVELS.slice(above - 1, above + 1);
}

/** Of the grey ramp, and the corners of the colour cube's cell that the pixel lies in. */
function nearestOf256(pixel: Rgb): Color {
  const grey = 8 + 10 * Math.max(0, Math.min(23, Math.round((lightness(pixel) - 8) / 10)));
  const colors: Rgb[] = [[grey, grey, grey]];
  for (const red of levelsAround(pixel[0])) {
    for (const green of levelsAround(pixel[1])) {
      for (const blue of levelsAround(pixel[2])) colors.push([red, green, blue]);
    }
  }
  return hexOf(colors[nearest(pixel, colors, 1)] ?? pixel);
}

/** The terminal layer reduces colours so that text stays readable. A picture needs the closest look instead. */
export const COLOR_CHOICES: Record<Exclude<ColorDepth, 'none'>, (pixel: Rgb) => Color> = {
  rgb: hexOf,
  '256': nearestOf256,
  '16': (pixel) => nearest(pixel, SIXTEEN, 2, SATURATION),
};
