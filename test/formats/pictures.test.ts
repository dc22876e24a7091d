import { halfBlocks } from '../../src/forms/attachments/half-blocks.js';
import { sizeOnScreen } from '../../src/forms/attachments/pictures.js';
import { resize } from '../../src/system/pictures/bitmap.js';
import { decodeThumbnail } from '../../src/system/pictures/decode.js';
import { readPictureHeader } from '../../src/system/pictures/header.js';
import { bitmapOf, jpegOf, lettersOf, pngClaiming, pngOf } from '../support/pictures.js';

test.each([
  [1, ['rgb', 'wkk']],
  [2, ['bgr', 'kkw']],
  [3, ['kkw', 'bgr']],
  [4, ['wkk', 'rgb']],
  [5, ['rw', 'gk', 'bk']],
  [6, ['wr', 'kg', 'kb']],
  [7, ['kb', 'kg', 'wr']],
  [8, ['bk', 'gk', 'rw']],
])('a photograph with orientation %i is turned the right way up', async (orientation, seen) => {
  for (const order of ['MM', 'II']) {
    const bytes = jpegOf(['rgb', 'wkk'], 16, orientation, order);
    expect(readPictureHeader([bytes])).toMatchObject({ width: seen[0].length * 16, height: seen.length * 16 });
    expect(lettersOf(await decodeThumbnail(bytes), 16)).toEqual(seen);
  }
});

test('a PNG keeps its transparency, is made small, and may have bytes after its end', async () => {
  const thumbnail = await decodeThumbnail(Buffer.concat([pngOf(['r.gb'], 160), Buffer.from('tail')]));
  expect([thumbnail.width, thumbnail.height, ...lettersOf(thumbnail, 80)]).toEqual([320, 80, 'r.gb']);
  expect([...resize(bitmapOf(['r.']), { width: 1, height: 1 }).data]).toEqual([255, 0, 0, 128]);
});

test('the header is read from as few pieces as hold it', () => {
  const photo = jpegOf(['rg'], 8);
  const profile = Buffer.concat([Buffer.from('ffe2ffff', 'hex'), Buffer.alloc(0xfffd, 0xff)]);
  function* pieces() {
    yield Buffer.concat([photo.subarray(0, 2), profile]);
    yield photo.subarray(2);
    throw new Error('Read too far');
  }
  expect(readPictureHeader(pieces())).toEqual({ format: 'jpeg', width: 16, height: 8, orientation: 1 });
});

test('what cannot be drawn says why', () => {
  expect(readPictureHeader([pngClaiming(10_000, 10_000)]).width).toBe(10_000);
  expect(() => readPictureHeader([pngClaiming(10_000, 10_001)])).toThrow('10,000 × 10,001 pixels');
  expect(() => readPictureHeader([pngClaiming(0, 5)])).toThrow('damaged');
  expect(() => readPictureHeader([Buffer.from('GIF89a')])).toThrow('not a PNG or JPEG');
  expect(() => readPictureHeader([])).toThrow('damaged');
  const photo = jpegOf(['rg'], 8, 6);
  for (let length = 2; length < 150; length++) {
    expect(() => readPictureHeader([photo.subarray(0, length)])).toThrow('damaged');
  }
});

describe('in cells', () => {
  const bitmap = bitmapOf(['rw.b.', 'bwg..']);
  const cells = (colorDepth, characterSet = 'unicode') => halfBlocks(bitmap, bitmap, { colorDepth, characterSet });

  test('each holds two pixels, and the background shows through', () => {
    expect(cells('rgb')).toEqual([
      [
        { text: '▀', style: { fg: '#ff0000', bg: '#0000ff' } },
        { text: ' ', style: { bg: '#ffffff' } },
        { text: '▄', style: { fg: '#00ff00' } },
        { text: '▀', style: { fg: '#0000ff' } },
        { text: ' ', style: {} },
      ],
    ]);
    expect(cells('16')[0].slice(0, 2)).toMatchObject([{ style: { fg: 1, bg: 4 } }, { style: { bg: 15 } }]);
  });

  test('among 256 colours a red stays red, though an orange is nearer', () => {
    const rose = { width: 1, height: 1, data: Uint8Array.of(220, 55, 45, 255) };
    const [[{ style }]] = halfBlocks(rose, rose, { colorDepth: '256', characterSet: 'unicode' });
    expect(style.fg).toMatch(/^#(d7|ff)(0000|5f5f)$/);
  });

  test('without half-blocks only backgrounds are used, and without colour only shades', () => {
    expect(cells('256', 'ascii')[0].map(({ text }) => text)).toEqual(Array(5).fill(' '));
    expect(cells('256', 'ascii')[0][0].style).toEqual({ bg: '#870087' });
    expect(cells('none')).toEqual([[{ text: '.@=: ' }]]);
  });
});

test.each([
  [4000, 3000, undefined, 40, 30],
  [3000, 4000, undefined, 30, 40],
  [16, 16, undefined, 16, 16],
  [16, 16, '50%', 20, 20],
  [4000, 3000, '160', 20, 15],
  [4000, 3000, '500%', 40, 30],
  [4000, 3000, 'wide', 40, 30],
  [1, 60_000, '100%', 1, 168],
])('%i × %i with the width %s takes %i × %i in a window of 40 × 21', (across, down, written, width, height) => {
  expect(sizeOnScreen({ width: across, height: down }, written, { width: 40, height: 21 })).toEqual({ width, height });
});
