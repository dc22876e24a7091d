import fc from 'fast-check';
import { childElement, readXml, readXmlTree, textOf } from '../../src/formats/xml.js';

const read = (xml, options?) => readXmlTree(Buffer.from(xml), options);
const WINDOWS_1251 = Buffer.from([0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2]);
const around = (start, bytes) => Buffer.concat([Buffer.from(`${start}<a>`), bytes, Buffer.from('</a>')]);

test('gives elements, attributes and text', async () => {
  const root = await read('<?xml version="1.0"?>\n<a x:k="1 &amp; 2">t&#233;<b/><![CDATA[<c>\r\n]]></a>');
  expect(root).toEqual({
    name: 'a',
    attributes: { 'x:k': '1 & 2' },
    children: ['té', { name: 'b', attributes: {}, children: [] }, '<c>\n'],
  });
  expect(childElement(root, 'b')?.name).toBe('b');
});

test.each([
  ['a mark', Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-8"?><a>Привет</a>', 'utf16le'), undefined],
  ['UTF-16 with no mark', Buffer.from('<a>Привет</a>', 'utf16le').swap16(), undefined],
  ['the declaration', around('<?xml version="1.0" encoding="windows-1251"?>', WINDOWS_1251), undefined],
  ['--encoding', around('<?xml version="1.0" encoding="koi8-r"?>', WINDOWS_1251), 'cp1251'],
  ['valid UTF-8', around('<?xml version="1.0" encoding="ISO-8859-1"?>', Buffer.from('Привет')), undefined],
])('takes the encoding from %s', async (_, bytes, encoding) => {
  const guesses: string[] = [];
  expect(textOf(await read(bytes, { encoding, onGuess: (guess) => guesses.push(guess) }))).toBe('Привет');
  expect(guesses).toEqual([]);
});

test('reports a guess, however late it is needed', async () => {
  const guesses: string[] = [];
  const root = await read(around(' '.repeat(200_000), WINDOWS_1251), { onGuess: (guess) => guesses.push(guess) });
  expect([textOf(root), guesses]).toEqual(['Привет', ['windows-1251']]);
});

test('leaves declared entities as they are written', async () => {
  const root = await read('<!DOCTYPE a [<!ENTITY x SYSTEM "x.txt"><!ENTITY y "<b>&x;</b><c/>">]><a>&x;&y;</a>');
  expect(root).toEqual({ name: 'a', attributes: {}, children: ['&x;&y;'] });
});

test('names what it refuses', async () => {
  const nested = (depth) => '<a>'.repeat(depth) + 'x' + '</a>'.repeat(depth);
  expect(textOf(await read(nested(1000)))).toBe('x');
  await expect(read(nested(1001))).rejects.toThrow('more than 1,000 levels');
  await expect(read('<a><b>text')).rejects.toThrow('cut short');
  await expect(read('words')).rejects.toThrow('not XML');
});

test('hands over a long CDATA section in pieces', async () => {
  const events = [...(await readXml([Buffer.from(`<a><![CDATA[${'x'.repeat(1e6)}]]></a>`)]))];
  const lengths = events.flatMap((event) => (event.kind === 'text' ? [event.text.length] : []));
  expect(lengths.reduce((sum, length) => sum + length)).toBe(1e6);
  expect(Math.max(...lengths)).toBeLessThan(1e5);
});

test('reads the same wherever the pieces are cut', async () => {
  const bytes = Buffer.from('\ufeff<a k="v w">é &amp; b\r\n<![CDATA[ <x> ]] ]]]><!-- <![CDATA[ --><b />я&#x44f;</a>');
  const property = fc.asyncProperty(
    fc.uniqueArray(fc.integer({ min: 3, max: 90 }), { maxLength: 60 }),
    async (cuts) => {
      const ends = [...cuts.sort((a, b) => a - b), bytes.length];
      const events = [...(await readXml(ends.map((end, at) => bytes.subarray(ends[at - 1] ?? 0, end))))];
      const spelled = events.map((event) => (event.kind === 'text' ? event.text : `{${event.name}}`));
      expect(spelled.join('')).toBe('{a}é & b\n <x> ]] ]{b}{b}яя{a}');
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 500 });
});
