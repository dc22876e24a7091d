import { Text } from '@codemirror/state';
import fc from 'fast-check';
import { fenceAfterLine, fenceBefore } from '../../src/widgets/text-area/fences.js';
import { RopeText } from '../../src/widgets/text-area/rope-text.js';
import { ropeOf } from '../../src/widgets/text-area/rope.js';

const piece = fc.oneof(
  fc.constantFrom('\n', '\n\n', '\r\n', '\n```\n', '\n~~~js\n', '```', '👍', 'a'),
  fc.tuple(fc.constantFrom('слово ', 'line\n', 'x'), fc.nat(3000)).map(([text, count]) => text.repeat(count)),
);
const text = (maxLength) => fc.array(piece, { maxLength, size: 'max' }).map((pieces) => pieces.join(''));
const edit = fc.tuple(fc.nat(100), fc.oneof(fc.nat(2), fc.nat(50_000)), text(3));
const plainText = (whole) => Text.of(whole.split('\n'));
const fields = ({ from, to, number, length, text }) => ({ from, to, number, length, text });

/** Makes the same edits to a rope and to CodeMirror's own text, and checks the two after each. */
function afterEdits(check) {
  const property = fc.property(text(30), fc.array(edit, { minLength: 1, maxLength: 6 }), (start, edits) => {
    let rope = new RopeText(ropeOf(start));
    let plain = plainText(start);
    for (const [percent, removed, insert] of edits) {
      const from = Math.floor((plain.length * percent) / 100);
      [rope, plain] = [rope, plain].map((doc) => doc.replace(from, from + removed, plainText(insert)));
      check(rope, plain, [0, from, from + insert.length, plain.length >> 1, plain.length]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
}

test("a rope reads like CodeMirror's own text", () => {
  afterEdits((rope, plain, offsets) => {
    expect([rope.toString(), rope.length, rope.lines]).toEqual([plain.toString(), plain.length, plain.lines]);
    expect([rope.eq(plain), plain.eq(rope)]).toEqual([true, true]);
    for (const offset of offsets) {
      const read = (doc) => [
        fields(doc.lineAt(offset)),
        fields(doc.line(plain.lineAt(offset).number)),
        doc.sliceString(offset - 5, offset + 1500, '\r\n'),
        doc.slice(offset, offset + 20).toJSON(),
        [...doc.iterRange(offset, Math.max(0, offset - 20))],
      ];
      expect(read(rope)).toEqual(read(plain));
    }
    expect(() => rope.lineAt(plain.length + 1)).toThrow(RangeError);
    expect(() => rope.line(plain.lines + 1)).toThrow(RangeError);
  });
});

test('ropes are equal when their text is, however they are cut', () => {
  afterEdits((rope, plain, offsets) => {
    for (const offset of offsets) {
      const changed = rope.replace(offset, offset + 1, plainText('§'));
      const longer = rope.replace(offset, offset, plainText('§'.repeat(5000)));
      expect([changed.eq(rope), longer.replace(offset, offset + 5000, Text.empty).eq(rope)]).toEqual([false, true]);
    }
  });
});

test('the open fence is the one that reading every line finds', () => {
  afterEdits((rope, plain, offsets) => {
    const fences = [''];
    for (let line = 1; line < plain.lines; line++) fences.push(fenceAfterLine(plain, plain.line(line), fences.at(-1)));
    for (const offset of offsets) expect(fenceBefore(rope, offset)).toBe(fences[plain.lineAt(offset).number - 1]);
  });
});
