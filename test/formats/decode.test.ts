import fc from 'fast-check';
import { decodeText } from '../../src/system/text/decode.js';

const RUSSIAN = 'Столы ставим в пятницу, ёлку убираем.\n';

function encoded(text, encoding) {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  if (encoding === 'utf-32le') return Buffer.from(Uint32Array.from(text, (each) => each.codePointAt(0)).buffer);
  if (encoding === 'utf-32be') return encoded(text, 'utf-32le').swap32();
  const page = new TextDecoder(encoding).decode(Uint8Array.from(Array(256).keys()), { stream: true });
  return Uint8Array.from(text, (character) => page.indexOf(character));
}

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('the mark of %s settles it', (encoding) => {
  const bytes = encoded('\ufeffЁж 🦔\r\ntwo\rthree', encoding);
  expect(decodeText(bytes, 'koi8-r')).toEqual({ text: 'Ёж 🦔\ntwo\nthree', encoding, guessed: false });
});

test.each([
  ['windows-1251', RUSSIAN],
  ['koi8-r', RUSSIAN],
  ['utf-16le', RUSSIAN],
  ['utf-16be', 'Plain words'],
  ['windows-1252', 'Grüße – “déjà vu”, 5 €'],
])('%s is guessed, and said to be', (encoding, text) => {
  expect(decodeText(encoded(text, encoding))).toEqual({ text, encoding, guessed: true });
});

test('a named encoding replaces the guess', () => {
  expect(decodeText(encoded('я', 'windows-1251'), 'CP1251')).toMatchObject({ text: 'я', guessed: false });
  expect(decodeText(Buffer.from('cec4bcfec4bfc2bc', 'hex'), 'gbk').text).toBe('文件目录');
  expect(() => decodeText(encoded(RUSSIAN, 'koi8-r'), 'utf8')).toThrow('not valid utf-8');
});

test('UTF-8 without a mark is never taken for something else', () => {
  const isKept = (text, named) =>
    expect(decodeText(Buffer.from(text), named)).toEqual({ text, encoding: 'utf-8', guessed: false });
  const named = fc.constantFrom(undefined, 'windows-1251');
  fc.assert(fc.property(fc.string({ unit: 'grapheme' }), named, isKept), { seed: 1, numRuns: 500 });
});

test('one damaged byte does not spoil the rest of UTF-8', () => {
  const bytes = Buffer.concat([Buffer.from(RUSSIAN), Buffer.from([0xff])]);
  expect(decodeText(bytes)).toEqual({ text: `${RUSSIAN}\ufffd`, encoding: 'utf-8', guessed: true });
});
