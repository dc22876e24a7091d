import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import { orient, resize, thumbnailSize, type Bitmap } from './bitmap.js';
import { MAX_MEGAPIXELS, readPictureHeader } from './header.js';

/** What the decoder counts for the largest picture, in four colours. */
const JPEG_MEMORY_MB = 3000;
const PNG_END = Buffer.from('IEND\xae\x42\x60\x82', 'latin1');

/** The decoder's synchronous way would fill missing rows from uncleared memory, where this one ends the process. */
function decodePng(bytes: Buffer): Promise<Bitmap> {
  // Some programs leave bytes after the end, which viewers pass over and the decoder would not.
  const end = bytes.lastIndexOf(PNG_END);
  const png = new PNG();
  return new Promise((resolve, reject) => {
    png.on('parsed', () => resolve(png)).on('error', reject);
    png.parse(end < 0 ? bytes : bytes.subarray(0, end + PNG_END.length));
  });
}

function decodeJpeg(bytes: Buffer): Bitmap {
  return jpeg.decode(bytes, { useTArray: true, maxResolutionInMP: MAX_MEGAPIXELS, maxMemoryUsageInMB: JPEG_MEMORY_MB });
}

/** A picture the right way up, at `thumbnailSize`. A photograph takes seconds and hundreds of megabytes. */
export async function decodeThumbnail(bytes: Buffer): Promise<Bitmap> {
  const { format, orientation } = readPictureHeader([bytes]);
  const whole = format === 'png' ? await decodePng(bytes) : decodeJpeg(bytes);
  return orient(resize(whole, thumbnailSize(whole)), orientation);
}
