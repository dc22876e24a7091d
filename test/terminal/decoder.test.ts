import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { InputDecoder } from '../../src/terminal/decoder.js';

const ROWS = JSON.parse(readFileSync('test/fixtures/key-sequences.json', 'utf8'));

function decode(...chunks) {
  const decoder = new InputDecoder(() => 0);
  return [...chunks.flatMap((chunk) => decoder.feed(Buffer.from(chunk))), ...decoder.expire()];
}

function nameOf(event) {
  if (event.type === 'key') return event.chord;
  if (event.type === 'paste') return `paste:${event.text}`;
  if (event.type === 'reply') return event.says;
  return `${event.ctrl ? 'Ctrl-' : ''}${event.alt ? 'Alt-' : ''}${event.double ? 'double' : event.action}`;
}

const names = (...chunks) =>
  decode(...chunks)
    .map(nameOf)
    .join(' ');

/** Bytes that several chords share, with the one chord that they mean. */
// prettier-ignore
const SHARED = {
  '\t': 'Tab', '\r': 'Enter', '\b': 'Backspace', '\x7f': 'Backspace', '\x1b': 'Esc', '\0': 'Ctrl-2', 1: '1', '!': '!',
  ' ': 'Space', '\x1b[27;2;32~': 'Space', '±': '±', å: 'Å', Å: 'Shift-Å',
  '\x03': 'Ctrl-C', '\x04': 'Ctrl-D', '\x06': 'Ctrl-F', '\x13': 'Ctrl-S', '\x16': 'Ctrl-V', '\x18': 'Ctrl-X', '\x1a': 'Ctrl-Z',
  ы: 'Ы', Ы: 'Shift-Ы', й: 'Й', г: 'Г', я: 'Я', а: 'А', у: 'У', В: 'Shift-В',
  '\x1b[11~': 'F1', '\x1b[12~': 'F2', '\x1b[[A': 'F1', '\x1b[[B': 'F2', '\x1b[23~': 'F11', '\x1b[24~': 'F12',
  '\x1b[1~': 'Home', '\x1b[4~': 'End', '\x1b[A': 'Up', '\x1b[D': 'Left',
  '\x1bOA': 'Up', '\x1bOB': 'Down', '\x1bOC': 'Right', '\x1bOD': 'Left',
  '\x1b[<0;24;12M\x1b[<0;24;12m': 'press release',
  '\x1b[>4;0m': '', '\x1b[>4;1m': '', '\x1b[?0u': '',
};

/** Rows that are named otherwise than their events. */
const RENAMED = {
  Click: 'press release',
  'Double-click': 'press release double release',
  Drag: 'press drag release',
  'Wheel-down': 'wheel-down',
  'Alt-click': 'Alt-press Alt-release',
  'Ctrl-click': 'Ctrl-press Ctrl-release',
  'Shift-click': '',
  Paste: 'paste:a\nя漢😀',
  'S [ru layout]': 'Ы',
  'Shift-S [ru layout]': 'Shift-Ы',
  'reply: DA1': 'identity',
  'reply: kitty flags query': 'extended-keys',
  'reply: modifyOtherKeys query': 'extended-keys',
  ...Object.fromEntries([13, 14, 15, 16, 17, 18, 19, 20].map((number) => [`F${number}`, `Shift-F${number - 10}`])),
};

describe('recorded sequences', () => {
  test.each([...new Set(ROWS.map((row) => `${row.terminal}, ${row.mode}`))])('%s', (setup) => {
    for (const { chord, hex } of ROWS.filter((row) => `${row.terminal}, ${row.mode}` === setup)) {
      const bytes = Buffer.from(hex, 'hex');
      const meant = hex === '' ? '' : (SHARED[bytes.toString()] ?? RENAMED[chord] ?? chord.replace(/ \[.*/, ''));
      expect([chord, names(bytes)]).toEqual([chord, meant]);
      const whole = decode(bytes);
      for (let cut = 1; cut < bytes.length; cut++) {
        expect([chord, cut, decode(bytes.subarray(0, cut), bytes.subarray(cut))]).toEqual([chord, cut, whole]);
      }
      expect(decode(...Array.from(bytes, (byte) => [byte]))).toEqual(whole);
    }
  });
});

test.each([
  ['a', 'A', 'a'],
  ['A', 'Shift-A', 'A'],
  [' ', 'Space', ' '],
  ['+', '+', '+'],
  ['ß', 'ß', 'ß'],
  ['😀', '😀', '😀'],
  ['\x1b[27;2;65~', 'Shift-A', 'A'],
  ['\x1b[27;2;33~', '!', '!'],
  ['\x1b[49:33;2u', '!', '!'],
  ['\x1b[97;65u', 'Shift-A', 'A'],
  ['\x1b[57413u', '+', '+'],
  ['\x1b[57404;129u', '5', '5'],
  ['\x1bOj', '*', '*'],
  ['\x1bx', 'Alt-X', undefined],
  ['\r', 'Enter', undefined],
])('%j is %s and types %j', (bytes, chord, text) => {
  expect(decode(bytes)).toEqual([{ type: 'key', chord, text }]);
});

test.each([
  ['\n\r\n\r\r', 'Enter Enter Enter Enter'],
  ['\x1b\x1b', 'Esc Esc'],
  ['\x1b\x1b\x1b[27u', 'Esc Esc Esc'],
  ['\x1b\x1b[<0;1;1M', 'Esc press'],
  ['\x1b\x1b[200~a\x1b[201~', 'Esc paste:a'],
  ['\x1b\x13\x1b\x7f', 'Ctrl-Alt-S Alt-Backspace'],
  ['\x1b[27;6;33~\x1b[49:33;6u\x1b[41;6u', 'Ctrl-Shift-1 Ctrl-Shift-1 Ctrl-Shift-0'],
  ['\x1b[27;7;49~\x1b[46;5u', 'Ctrl-Alt-1 Ctrl-.'],
  ['\x1b<\x1b[27;4;60~\x1b[44:60;4u\x1bБ', 'Alt-< Alt-< Alt-< Alt-<'],
  ['\x1bб\x1bю\x1bЧ', 'Alt-, Alt-. Alt-Shift-X'],
  ['\x1b[57414u\x1bOM\x1b[57419;5u', 'Enter Enter Ctrl-Up'],
  ['\x1b[7$a\x1b[11^\x1b[a\x1bOa', 'Shift-Home A Ctrl-F1 Shift-Up Ctrl-Up'],
  ['\x1b[97;1:2u', 'A'],
  ['\x1b[99;9u', ''],
  ['\x1b[57443u\x1b[120;3u\x1b[57443;3:3u', 'Alt-X'],
  ['\x1b[I\x1b[12;40R\x1b[?2026;2$y\x1b[99~a', 'A'],
  ['\x1b]11;rgb:0/0/0\x07\x1b]52;c;QQ==\x1b\\\x1bP>|xterm\x1b\\\x1b_Gi=1;OK\x1b\\a', 'A'],
  ['\x1b]ab', 'Alt-] A B'],
  ['\x1b]1a', 'Alt-] 1 A'],
  ['\x1bPa\r', 'Alt-Shift-P A Enter'],
  ['\x1b[1;\x1b[A', 'Up'],
  ['\x1b[200~ a\r\n b\r \x1b[A\x1b[201~x', 'paste: a\n b\n \x1b[A X'],
])('%j is %j', (bytes, expected) => {
  expect(names(bytes)).toBe(expected);
});

test.each([
  ['\x1b', 'Esc'],
  ['\x1b[', 'Alt-['],
  ['\x1b]', 'Alt-]'],
  ['\x1bO', 'Alt-Shift-O'],
  ['\x1bP', 'Alt-Shift-P'],
])('%j becomes %s after a short wait, and leaves later typing alone', (bytes, chord) => {
  const decoder = new InputDecoder();
  expect(decoder.feed(Buffer.from(bytes))).toEqual([]);
  expect(decoder.patience).toBe(30);
  expect([...decoder.expire(), ...decoder.feed(Buffer.from('1A'))].map(nameOf)).toEqual([chord, '1', 'Shift-A']);
  expect(decoder.patience).toBeUndefined();
});

test('waits longer inside a sequence', () => {
  const decoder = new InputDecoder();
  decoder.feed(Buffer.from('\x1b[1;'));
  expect(decoder.patience).toBe(500);
});

test('bytes that are not UTF-8 type nothing', () => {
  expect(names([0xff, 0xd0, 0x61, 0x80, 0xe2, 0x82])).toBe('A');
});

test('a paste of many megabytes, cut inside characters, arrives whole', () => {
  const text = 'строка 😀\n'.repeat(1_000_000);
  const bytes = Buffer.from(`\x1b[200~${text}\x1b[201~`);
  const chunks = Array.from({ length: bytes.length / 4095 + 1 }, (_, at) => bytes.subarray(at * 4095, (at + 1) * 4095));
  expect(decode(...chunks).map((event) => event.text === text)).toEqual([true]);
});

test('mouse reports give the button and the cell, in the old form too', () => {
  expect(decode('\x1b[<2;120;40M', [0x1b, 0x5b, 0x4d, 32, 232, 34], '\x1b[M#!!')).toMatchObject([
    { action: 'press', button: 'right', x: 119, y: 39 },
    { action: 'press', button: 'left', x: 199, y: 1 },
    { action: 'release', button: 'left', x: 0, y: 0 },
  ]);
});

test('a double click is a second press, soon and in the same place', () => {
  let now = 0;
  const decoder = new InputDecoder(() => now);
  const pressAfter = (delay, row) => {
    now += delay;
    return decoder.feed(Buffer.from(`\x1b[<0;5;${row}M`))[0].double;
  };
  const presses = [pressAfter(0, 1), pressAfter(900, 1), pressAfter(100, 1), pressAfter(100, 1), pressAfter(100, 2)];
  expect(presses).toEqual([false, false, true, false, false]);
});

test('recovers from any bytes', () => {
  const pieces = [...'\x1b\x1b[[]OP_;:<?$~uMm\\\x07я019', '\x1b[', '\x1b[200~', '\x1b[201~', '27', '57443', '99999999'];
  const chunk = fc.oneof(fc.constantFrom(...pieces), fc.uint8Array({ maxLength: 3 }));
  const property = fc.property(fc.array(chunk, { maxLength: 40, size: 'max' }), (chunks) => {
    const decoder = new InputDecoder();
    const events = [...chunks.flatMap((bytes) => decoder.feed(Buffer.from(bytes))), ...decoder.expire()];
    for (const event of events) if (event.type === 'key') expect(event.text ?? 'a').toMatch(/^\P{Cc}$/u);
    expect(decoder.patience).toBeUndefined();
    expect(decoder.feed(Buffer.from('\x1b[Ax')).map(nameOf)).toEqual(['Up', 'X']);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
