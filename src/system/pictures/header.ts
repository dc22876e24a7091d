import { NotexError } from '../../model/errors.js';

export const MAX_MEGAPIXELS = 100;
/** Cameras put previews and colour profiles before the size, but not more than this. */
const LONGEST_HEADER = 8 * 1024 * 1024;
const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';
const JPEG_SIGNATURE = '\xff\xd8';
const EXIF_SIGNATURE = 'Exif\0\0';
const ORIENTATION_TAG = 0x112;
const JPEG = { exif: 0xe1, baseline: 0xc0, progressive: 0xc2, lastFrame: 0xcf, notFrames: [0xc4, 0xc8, 0xcc] };

export interface PictureHeader {
  readonly format: 'png' | 'jpeg';
  /** As it is seen, after `orientation` has turned it. */
  readonly width: number;
  readonly height: number;
  /** EXIF's, from 1 to 8. */
  readonly orientation: number;
}

export const damagedPicture = () => new NotexError('unreadable', 'The picture is damaged.');
export const isOnItsSide = (orientation: number) => orientation >= 5;

function startsWith(bytes: Buffer, signature: string): boolean {
  return bytes.toString('latin1', 0, signature.length) === signature;
}

function orientationIn(exif: Buffer): number {
  const view = new DataView(exif.buffer, exif.byteOffset, exif.length);
  const isLittle = startsWith(exif, 'II');
  const folder = exif.length < 8 ? Infinity : view.getUint32(4, isLittle);
  const count = folder + 2 > exif.length ? 0 : view.getUint16(folder, isLittle);
  for (let index = 0, at = folder + 2; index < count && at + 12 <= exif.length; index++, at += 12) {
    const value = view.getUint16(at + 8, isLittle);
    if (view.getUint16(at, isLittle) === ORIENTATION_TAG && value >= 1 && value <= 8) return value;
  }
  return 1;
}

function turned(format: PictureHeader['format'], across: number, down: number, orientation: number): PictureHeader {
  const [width, height] = isOnItsSide(orientation) ? [down, across] : [across, down];
  if (width === 0 || height === 0) throw damagedPicture();
  if (width * height <= MAX_MEGAPIXELS * 1e6) return { format, width, height, orientation };
  throw new NotexError('too-large', 'The picture has {width} × {height} pixels, and the limit is {limit} megapixels.', {
    width,
    height,
    limit: MAX_MEGAPIXELS,
  });
}

function pngHeader(bytes: Buffer): PictureHeader | null {
  if (bytes.length < 24) return null;
  if (!startsWith(bytes.subarray(12), 'IHDR')) throw damagedPicture();
  let orientation = 1;
  for (let at = PNG_SIGNATURE.length; at + 8 <= bytes.length; at += bytes.readUInt32BE(at) + 12) {
    const chunk = bytes.subarray(at + 4, at + 8 + bytes.readUInt32BE(at));
    if (startsWith(chunk, 'eXIf')) orientation = orientationIn(chunk.subarray(4));
  }
  return turned('png', bytes.readUInt32BE(16), bytes.readUInt32BE(20), orientation);
}

function jpegHeader(bytes: Buffer): PictureHeader | null {
  let orientation = 1;
  for (let at = JPEG_SIGNATURE.length; at + 9 <= bytes.length;) {
    const marker = bytes.readUInt8(at + 1);
    // Padding may stand between segments.
    if (bytes[at] !== 0xff || marker === 0xff || marker === 0) {
      at++;
      continue;
    }
    if (marker >= JPEG.baseline && marker <= JPEG.lastFrame && !JPEG.notFrames.includes(marker)) {
      if (marker > JPEG.progressive || bytes[at + 4] !== 8)
        throw new NotexError('unreadable', 'This rare kind of JPEG is not drawn.');
      return turned('jpeg', bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5), orientation);
    }
    const end = at + 2 + bytes.readUInt16BE(at + 2);
    const segment = bytes.subarray(at + 4, end);
    if (marker === JPEG.exif && startsWith(segment, EXIF_SIGNATURE)) {
      orientation = orientationIn(segment.subarray(EXIF_SIGNATURE.length));
    }
    at = end;
  }
  return null;
}

/** Reads only as many pieces as it takes. Throws the reason why the picture cannot be drawn. */
export function readPictureHeader(pieces: Iterable<Uint8Array>): PictureHeader {
  let bytes = Buffer.alloc(0);
  for (const piece of pieces) {
    bytes = Buffer.concat([bytes, piece]);
    const isPng = startsWith(bytes, PNG_SIGNATURE);
    if (!isPng && !startsWith(bytes, JPEG_SIGNATURE))
      throw new NotexError('unreadable', 'This is not a PNG or JPEG picture.');
    const header = isPng ? pngHeader(bytes) : jpegHeader(bytes);
    if (header) return header;
    if (bytes.length > LONGEST_HEADER) break;
  }
  throw damagedPicture();
}
