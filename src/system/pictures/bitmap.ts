import { isOnItsSide } from './header.js';

export interface Dimensions {
  readonly width: number;
  readonly height: number;
}

export interface Bitmap extends Dimensions {
  /** Red, green, blue and opacity, row by row. */
  readonly data: Uint8Array;
}

const THUMBNAIL_SIDE = 320;

/** The largest size of the same shape that fits the box, without enlarging. */
export function fitWithin({ width, height }: Dimensions, box: Dimensions): Dimensions {
  const scale = Math.min(1, box.width / width, box.height / height);
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

export function thumbnailSize(picture: Dimensions): Dimensions {
  return fitWithin(picture, { width: THUMBNAIL_SIDE, height: THUMBNAIL_SIDE });
}

/** Each new pixel is the mean of those that it covers. Transparent ones lend it no colour. */
export function resize(source: Bitmap, { width, height }: Dimensions): Bitmap {
  const data = new Uint8Array(width * height * 4);
  const pixels = new DataView(source.data.buffer, source.data.byteOffset, source.data.length);
  for (let y = 0; y < height; y++) {
    const top = Math.floor((y * source.height) / height);
    const bottom = Math.max(top + 1, Math.floor(((y + 1) * source.height) / height));
    for (let x = 0; x < width; x++) {
      const left = Math.floor((x * source.width) / width);
      const right = Math.max(left + 1, Math.floor(((x + 1) * source.width) / width));
      let [red, green, blue, weight] = [0, 0, 0, 0];
      for (let row = top; row < bottom; row++) {
        for (let column = left; column < right; column++) {
          const pixel = pixels.getUint32((row * source.width + column) * 4);
          const opacity = pixel & 255;
          red += (pixel >>> 24) * opacity;
          green += ((pixel >>> 16) & 255) * opacity;
          blue += ((pixel >>> 8) & 255) * opacity;
          weight += opacity;
        }
      }
      const mean = [red / weight, green / weight, blue / weight, weight / ((right - left) * (bottom - top))];
      if (weight > 0) data.set(mean.map(Math.round), (y * width + x) * 4);
    }
  }
  return { width, height, data };
}

/** Turns and mirrors a picture as its EXIF orientation says. */
export function orient(source: Bitmap, orientation: number): Bitmap {
  const swaps = isOnItsSide(orientation);
  const fromRight = [2, 3, 7, 8].includes(orientation);
  const fromBottom = [3, 4, 6, 7].includes(orientation);
  const [width, height] = swaps ? [source.height, source.width] : [source.width, source.height];
  const data = new Uint8Array(source.data.length);
  for (let row = 0; row < source.height; row++) {
    for (let column = 0; column < source.width; column++) {
      const across = fromRight ? source.width - 1 - column : column;
      const down = fromBottom ? source.height - 1 - row : row;
      const from = (row * source.width + column) * 4;
      data.set(source.data.subarray(from, from + 4), (swaps ? across * width + down : down * width + across) * 4);
    }
  }
  return { width, height, data };
}
