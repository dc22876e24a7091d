import { undo } from '@codemirror/commands';
import fc from 'fast-check';
import { applyChanges } from '../../src/model/text/text-change.js';
import { splitGraphemes } from '../../src/widgets/text-area/boundaries.js';
import { textCommands, textMotions } from '../../src/widgets/text-area/commands.js';
import { editor } from '../support/text-area.js';

const PIECES = [
  ...['a', 'word ', 'мир', 'й', ' ', '\t', '\n', '\r', '日本語', '。', '한', '\u1112', '\u1161', 'क', '्', 'ि', 'ำ'],
  ...['👨‍👩‍👧', '👍', '🏽', '🇫', '🇷', '❤', '\ufe0f', '\u200d', '\u0301', '\u0600', '**', '`', '```\n', '# ', '[[', ']]'],
];
const text = (maxLength) =>
  fc.array(fc.constantFrom(...PIECES), { maxLength, size: 'max' }).map((pieces) => pieces.join(''));
const segmenter = new Intl.Segmenter('en', { granularity: 'grapheme' });
const segments = (whole) => Array.from(segmenter.segment(whole));

const width = fc.integer({ min: 1, max: 30 });
const height = fc.integer({ min: 1, max: 6 });
const chord = fc.constantFrom(...[...textMotions.commands, ...textCommands.commands].map(({ keys }) => keys[0]));
const step = fc.oneof(
  { weight: 10, arbitrary: fc.tuple(fc.constant('press'), chord) },
  { weight: 4, arbitrary: fc.tuple(fc.constantFrom('type', 'paste', 'replaceCurrent', 'replaceAll'), text(3)) },
  fc.tuple(fc.constant('highlight'), fc.constantFrom(...PIECES)),
  fc.tuple(fc.constant('findNext'), fc.constantFrom(1, -1), fc.boolean()),
  fc.tuple(fc.constant('replaceText'), text(40)),
  fc.tuple(fc.constant('moveTo'), fc.integer({ min: -2, max: 150 })),
  fc.tuple(fc.constant('markSaved')),
  fc.tuple(fc.constant('draw'), width, height),
  fc.tuple(
    fc.constant('mouse'),
    fc.constantFrom('press', 'drag', 'release'),
    fc.integer({ min: -2, max: 32 }),
    fc.integer({ min: -2, max: 8 }),
    fc.record({ double: fc.boolean() }),
  ),
);

test('splits graphemes as the segmenter does', () => {
  const agrees = (whole) => expect(splitGraphemes(whole)).toEqual(segments(whole).map(({ segment }) => segment));
  fc.assert(fc.property(fc.oneof(text(30), fc.string({ unit: 'binary' })), agrees), { seed: 1, numRuns: 1000 });
});

test('any editing keeps the cursor whole and in view, the changes exact, and the start within reach of undo', () => {
  const steps = fc.array(fc.tuple(step, fc.boolean()), { maxLength: 40, size: 'max' });
  const holds = (start, firstWidth, firstHeight, script) => {
    const edit = editor(start, firstWidth, firstHeight);
    const { area } = edit;
    let saved = start;
    for (const [[action, ...values], looks] of script) {
      (action in edit ? edit : area)[action](...values);
      if (action === 'markSaved') saved = area.text;
      const { anchor, head } = area.state.selection.main;
      const boundaries = [...segments(area.text).map(({ index }) => index), area.length];
      expect(boundaries).toEqual(expect.arrayContaining([anchor, head]));
      expect(area.isChanged).toBe(area.text !== saved);
      if (!looks) continue;
      expect(edit.draw().cursor()).not.toBeNull();
      expect(applyChanges(saved, area.changesSinceSaved())).toBe(area.text);
    }
    while (area.run(undo));
    expect(area.text).toBe(start);
  };
  fc.assert(fc.property(text(60), width, height, steps, holds), { seed: 1, numRuns: 300 });
});

test('wrapping hides nothing', () => {
  const words = fc.array(fc.constantFrom('a', 'longerword', 'мир', ' ', '\t', '\n', '日本', '。', '👍🏽', 'e\u0301'));
  const showsAll = (pieces, columns) => {
    const shown = editor(pieces.join('')).draw(columns, 100).rows();
    expect(shown.join('').replace(/\s/g, '')).toBe(pieces.join('').replace(/\s/g, ''));
  };
  fc.assert(fc.property(words, fc.integer({ min: 2, max: 20 }), showsAll), { seed: 1, numRuns: 200 });
});
