import { shownKey } from '../../src/keymap/portable.js';

const { env } = process;
beforeEach(() => void (process.env = { TERM: 'xterm-256color' }));
afterEach(() => void (process.env = env));

test.each(['F7', '-', 'Ctrl-S', 'Alt-1', 'Alt--', 'Alt-Shift-E', 'Alt-Enter', 'Shift-Tab', 'Ctrl-Shift-Up', 'Ctrl-F1'])(
  '%s works in an old terminal',
  (chord) => expect(shownKey([chord, 'F2'], false)).toBe(chord),
);

test.each(['Ctrl-1', 'Ctrl-3', 'Ctrl-I', 'Ctrl-M', 'Ctrl-Enter', 'Shift-Enter', 'Ctrl-.', 'Ctrl-Shift-D', 'Ctrl-Tab'])(
  '%s needs extended keys',
  (chord) => expect([shownKey([chord, 'F2'], false), shownKey([chord, 'F2'], true)]).toEqual(['F2', chord]),
);

test('Alt alone is never shown', () => {
  expect(shownKey(['Alt', 'F9'], true)).toBe('F9');
});

test.each(['linux', 'putty-256color'])('%s has no modified function keys or arrows', (term) => {
  process.env.TERM = term;
  expect(shownKey(['Shift-F4', 'Ctrl-Up', 'F7'], false)).toBe('F7');
});

test('a command may have no key that works', () => {
  expect([shownKey(undefined, true), shownKey(['Ctrl-1'], false)]).toEqual([undefined, undefined]);
});
