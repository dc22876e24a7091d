import jpeg from 'jpeg-js';
import { crc32 } from 'node:zlib';
import { PNG } from 'pngjs';

const COLORS = {
  r: [255, 0, 0, 255],
  g: [0, 255, 0, 255],
  b: [0, 0, 255, 255],
  w: [255, 255, 255, 255],
  k: [0, 0, 0, 255],
  '.': [0, 0, 0, 0],
};

/** Rows of letters, one for each square of `scale` pixels: red, green, blue, white, black, or a transparent dot. */
export function bitmapOf(rows: string[], scale = 1) {
  const repeat = (items) => [...items].flatMap((item) => Array(scale).fill(item));
  const data = Buffer.from(repeat(rows).flatMap((row) => repeat(row).flatMap((letter) => COLORS[letter])));
  return { width: rows[0].length * scale, height: rows.length * scale, data };
}

/** The other way, by the nearest colour in the middle of each square. */
export function lettersOf({ width, height, data }, scale = 1): string[] {
  const letterAt = (x, y) => {
    const at = (Math.floor((y + 0.5) * scale) * width + Math.floor((x + 0.5) * scale)) * 4;
    const distance = (letter) => Math.hypot(...COLORS[letter].map((part, index) => part - data[at + index]));
    return Object.keys(COLORS).sort((a, b) => distance(a) - distance(b))[0];
  };
  const row = (_, y) => Array.from({ length: width / scale }, (_, x) => letterAt(x, y)).join('');
  return Array.from({ length: height / scale }, row);
}

export function pngOf(rows: string[], scale = 1): Buffer {
  return PNG.sync.write(bitmapOf(rows, scale));
}

/** `order` is the byte order of its EXIF data. */
export function jpegOf(rows: string[], scale: number, orientation = 1, order = 'MM'): Buffer {
  const { data } = jpeg.encode(bitmapOf(rows, scale), 95);
  const tiff =
    order === 'MM'
      ? `4d4d002a 00000008 0001 0112 0003 00000001 000${orientation}0000 00000000`
      : `49492a00 08000000 0100 1201 0300 01000000 0${orientation}000000 00000000`;
  const exif = Buffer.from(`ffe1 0022 457869660000 ${tiff}`.replaceAll(' ', ''), 'hex');
  return Buffer.concat([data.subarray(0, 2), exif, data.subarray(2)]);
}

/** A file that is sound, but for holding only one of the pixels that its header claims. */
export function pngClaiming(width: number, height: number): Buffer {
  const bytes = pngOf(['r']);
  bytes.writeUInt32BE(width, 16);
  bytes.writeUInt32BE(height, 20);
  bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  return bytes;
}
