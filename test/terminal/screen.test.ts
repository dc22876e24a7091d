import fc from 'fast-check';
import { detectCapabilities } from '../../src/terminal/capabilities.js';
import { Screen } from '../../src/terminal/screen.js';
import { paper } from '../support/paper.js';
import { cellOf, emulator } from '../support/program.js';

function open(width, height, TERM = 'xterm-256color') {
  const screen = new Screen(detectCapabilities({ TERM, LANG: 'C.UTF-8' }));
  const terminal = emulator(width, height);
  screen.resize(width, height);
  terminal.write(screen.enter());
  const draw = async (paint) => {
    const output = screen.draw(paint);
    await new Promise((resolve) => terminal.write(output, resolve));
    return output;
  };
  return { screen, terminal, draw };
}

/** What can be seen of a cell: a blank one shows no foreground. */
function look(text, { fg, bg, bold = false, dim = false, underline = false, inverse = false }) {
  return text === ' ' && !underline && !inverse ? { text, bg } : { text, fg, bg, bold, dim, underline, inverse };
}

test.each(['xterm-256color', 'screen-256color'])('after any frames, %s shows the last one', async (term) => {
  const [width, height] = [30, 4];
  const flag = fc.boolean();
  const color = fc.constantFrom(1, 12, 200);
  const style = fc.record(
    { fg: color, bg: color, bold: flag, dim: flag, underline: flag, inverse: flag },
    { requiredKeys: [] },
  );
  const words = fc.constantFrom('a', 'bc', 'я', '漢', '😀', 'e\u0301', ' ', ' '.repeat(14));
  const stroke = fc.tuple(
    fc.nat(width),
    fc.nat(height - 1),
    fc.array(words, { maxLength: 6 }),
    fc.oneof(style, fc.constant({})),
  );
  const property = fc.asyncProperty(fc.array(fc.array(stroke), { minLength: 2, maxLength: 5 }), async (frames) => {
    const { terminal, draw } = open(width, height, term);
    for (const [index, strokes] of frames.entries()) {
      const paint = (canvas) => {
        canvas.fill();
        for (const [x, y, text, pen] of [...(frames[index - 1] ?? []), ...strokes])
          canvas.text(x, y, text.join(''), pen);
        canvas.showCursor(index, 1);
      };
      await draw(paint);
      const wanted = paper(width, height);
      paint(wanted.canvas);
      for (const [y, row] of wanted.rows().entries()) {
        const cells = Array.from({ length: width }, (_, x) => cellOf(terminal, x, y));
        expect(cells.reduce((text, cell) => text + cell.text, '').trimEnd()).toBe(row);
        expect(cells.map((cell) => look(cell.text, cell))).toEqual(
          cells.map((cell, x) => look(cell.text, wanted.styleAt(x, y))),
        );
      }
      expect(terminal.buffer.active).toMatchObject({ cursorX: index, cursorY: 1 });
      expect(await draw(paint)).toBe('');
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});

test('a cluster that the terminal draws too wide shifts and covers nothing', async () => {
  const { terminal, draw } = open(12, 1);
  await draw((canvas) => canvas.fill().text(0, 0, 'ab│cdef│'));
  await draw((canvas) => canvas.fill().text(0, 0, '👨‍👩‍👧│cdef│'));
  expect([2, 3, 4, 5, 6, 7].map((x) => cellOf(terminal, x, 0).text).join('')).toBe('│cdef│');
});

test('moving a bar of 58 columns by a row, with two small changes, takes at most 300 bytes', async () => {
  const { draw } = open(120, 40);
  const list = (selected) => (canvas) => {
    canvas.fill();
    for (let y = 1; y < 38; y++) {
      const row = canvas.sub(1, y, 58, 1, y === selected ? { fg: 231, bg: 25 } : {}).fill();
      row.text(1, 0, `Minutes of the planning meeting, week ${y}`);
      row.text(47, 0, '2024-05-17', y === selected ? {} : { fg: 244 });
    }
    canvas.text(50, 38, `${selected}/37`, { fg: 32 });
    canvas.text(2, 39, `${selected * 7} words`, { fg: 231, bg: 24 });
  };
  await draw(list(19));
  expect(Buffer.byteLength(await draw(list(20)))).toBeLessThanOrEqual(300);
});

test('sends everything again after forgetting, and after a painter has failed', async () => {
  const { screen, draw } = open(10, 1);
  const paint = (canvas) => canvas.fill().text(0, 0, 'hello');
  const first = await draw(paint);
  screen.forget();
  expect(await draw(paint)).toBe(first);
  expect(() => screen.draw(() => JSON.parse('{'))).toThrow();
  expect(await draw(paint)).toBe(first);
});
