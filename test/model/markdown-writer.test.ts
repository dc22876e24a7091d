import fc from 'fast-check';
import { readBody } from '../../src/formats/rich-text/body.js';
import { writeMarkdown, writeRuns } from '../../src/markdown/writer.js';

const STYLES = ['bold', 'italic', 'underline', 'strike', 'highlight'];
const item = (text, marker, depth = 0, done?) => ({ runs: [{ text }], item: { depth, marker, done } });

test.each([
  [[{ text: 'a ' }, { text: 'bold ', bold: true }, { text: 'word' }], 'a **bold** word'],
  [[{ text: 'a' }, { text: '(b)', bold: true }, { text: 'c' }], 'a<b>(b)</b>c'],
  [[{ text: 'one\n\ntwo\n', italic: true }], '*one*\n\n*two*'],
  [[{ text: 'x', color: '#ff0000', background: '#00ff00' }], '<span style="color:#ff0000;background:#00ff00">x</span>'],
  [[{ text: 'Look!' }, { text: 'a [b]', link: 'http://a.org/x (1)' }], 'Look\\![a \\[b\\]](http://a.org/x%20\\(1\\))'],
  [[{ text: 'a`b', code: true }], '`` a`b ``'],
  [[{ text: 'Hi! R&D, a_b > #tag &amp; *x*' }], 'Hi! R&D, a_b > #tag \\&amp; \\*x\\*'],
  [[{ text: '# a\n1. b\n- c\n---\n\td' }], '\\# a\n1\\. b\n\\- c\n\\---\n\u00a0\u00a0\u00a0\u00a0d'],
  [[{ text: 'http://a.org/a_b and http://a.org/~me.' }], 'http://a.org/a_b and <http://a.org/~me>.'],
  [[{ text: '![](attachment:a.png)', verbatim: true }], '![](attachment:a.png)'],
])('runs %j', (runs, markdown) => {
  expect(writeRuns(runs)).toBe(markdown);
});

test('items nest under the text of their parents', () => {
  const items = [item('a\nb', '10.'), item('c', '-', 1, true), item('d', '-', 5), item('e', '', 0), item('f', 'A.')];
  expect(writeMarkdown(items)).toBe('10. a\n    b\n    - [x] c\n      - d\n\n    e\n\nA. f');
});

test('headings, quotes and alignment', () => {
  const paragraphs = [
    { runs: [{ text: 'Top\n#' }], heading: 2, alignment: 'center' },
    { runs: [{ text: 'a\n\nb' }], quote: 1 },
    { runs: [{ text: ' ' }] },
    { runs: [{ text: 'c' }], alignment: 'right' },
  ];
  expect(writeMarkdown(paragraphs)).toBe(
    '<div align="center">\n\n## Top \\#\n\n</div>\n\n> a\n>\n> b\n\n<div align="right">\n\nc\n\n</div>',
  );
});

test('any runs read back with the same characters in the same styles', () => {
  const unit = fc.constantFrom(...'abя1  \n\t.,!()[]*_~`<>&#|\\-+=:^', '&amp;', '<b>', 'http://x.org/', 'www.x.org');
  const run = fc.record({ text: fc.string({ unit, maxLength: 6 }), styles: fc.subarray(STYLES) });
  const looks = (text, marks) =>
    Array.from(text.replace(/\s/g, ''), (character) => [character, ...STYLES.filter((style) => marks[style])].join());
  const property = fc.property(fc.array(run, { maxLength: 8 }), (drawn) => {
    const runs = drawn.map(({ text, styles }) => ({ text, ...Object.fromEntries(styles.map((name) => [name, true])) }));
    const { blocks } = readBody(writeRuns(runs), { mention: () => undefined, attachment: () => undefined });
    expect(blocks.flatMap(({ lines }) => lines.flat()).flatMap(({ text, marks }) => looks(text, marks))).toEqual(
      runs.flatMap((each) => looks(each.text, each)),
    );
  });
  fc.assert(property, { seed: 8, numRuns: 1000 });
});
