import fc from 'fast-check';
import { convertLongHtml } from '../../src/formats/html/long-html.js';
import { htmlToMarkdown } from '../../src/formats/html/to-markdown.js';
import { readHtmlTree } from '../../src/formats/xml.js';

const convert = async (html) => htmlToMarkdown(await readHtmlTree(html));

test.each([
  [
    'lines and paragraphs',
    '<div>a</div>\n<div>b<br/></div><div><br/></div><div>c</div><p>d\n e</p>',
    'a\nb\n\nc\n\nd e',
  ],
  ['styles', '<b>a </b><em>b</em> <u>c</u> <strike>d</strike> <code>e*</code>', '**a** *b* <u>c</u> ~~d~~ `e*`'],
  ['CSS', '<span style="font-weight: 700">a</span> <b style="font-weight:normal">b</b>', '**a** b'],
  [
    'a colour',
    '<font color="red">a</font> <span style="color:#000">b</span>',
    '<span style="color:#ff0000">a</span> b',
  ],
  [
    'text that looks like markup',
    '<div># *a* &lt;b&gt; &eacute;&nbsp;[[c]]</div>',
    '\\# \\*a\\* \\<b> é \\[\\[c\\]\\]',
  ],
  ['headings and quotes', '<h2>T</h2><blockquote><div>a</div><div>b</div></blockquote><hr>', '## T\n\n> a\n> b\n\n***'],
  ['alignment', '<div>a</div><div style="text-align:center">b</div>', 'a\n\n<div align="center">\n\nb\n\n</div>'],
  ['links', '<a href="https://e.org/a b">x</a> <a href="javascript:f()">y</a>', '[x](https://e.org/a%20b) y'],
  [
    'a linked picture',
    '<a href="https://e.org"><img src="p(1).png" alt="P"></a>',
    '[![P](p\\(1\\).png)](https://e.org)',
  ],
  ['a list in an item', '<ol start="3"><li><p>a</p><ul><li>b</ul><li>c</ol>', '3. a\n   - b\n4. c'],
  ['a list beside an item', '<ul><li><div>a</div></li><ul><li>b</li></ul><li>c</li></ul>', '- a\n  - b\n- c'],
  ['checkboxes', '<input type=checkbox checked>a<br><input type=checkbox>b<br>c', '- [x] a\n- [ ] b\n\nc'],
  ['a checkbox within a line', 'yes <input type=checkbox checked> no', 'yes ☑ no'],
  ['code', '<pre><code class="language-js">a\n\n  ```*b*\n</code></pre>', '````js\na\n\n  ```*b*\n````'],
  ['code in an item', '<ul><li>a<pre>b\nc</pre></li></ul>', '- a\n\n  ```\n  b\n  c\n  ```'],
  [
    'a table',
    '<table><caption>T</caption><tr><th rowspan=2>a<th colspan=2>b|<tr><td><p>c</p><p>d</p><td><code>|</code></table>',
    'T\n\n| a | b\\| |  |\n| --- | --- | --- |\n|  | c<br>d | `\\|` |',
  ],
  ['a table that lays out a page', '<table><tr><td><h1>a</h1><table><tr><td>b</table><td>c</table>', '# a\n\nb\n\nc'],
  ['what is not shown', '<head><title>t</title></head><script>s</script><p style="display:none">h</p>a', 'a'],
  ['broken HTML', '<div><b>a</div></i>b < c<div>d', '**a**\nb \\< c\nd'],
])('%s', async (_, html, markdown) => {
  expect(await convert(html)).toBe(markdown);
});

test('nesting is followed to the limit, and refused past it', async () => {
  expect(await convert(`${'<div>'.repeat(1000)}deep`)).toBe('deep');
  await expect(convert('<div>'.repeat(1001))).rejects.toThrow('1,000 levels');
});

test('no word is lost, however the tags are jumbled', async () => {
  const names = 'div p b i u a ul ol li table tr td th tbody caption pre h1 blockquote br hr code'.split(' ');
  const tags = [...names.flatMap((name) => [`<${name}>`, `</${name}>`]), '<input type=checkbox>', '<td colspan=-1>'];
  const part = fc.oneof({ arbitrary: fc.constantFrom(...tags), weight: 3 }, fc.constant('word'));
  const property = fc.asyncProperty(fc.array(part, { maxLength: 40, size: 'max' }), async (parts) => {
    const html = parts.map((each, at) => (each === 'word' ? `w${at}x` : each)).join('');
    const words = (text) => [...(text.match(/w\d+x/g) ?? [])].sort();
    expect(words(await convert(html))).toEqual(words(html));
  });
  await fc.assert(property, { seed: 8, numRuns: 1500 });
});

test('HTML that is converted as it is read gives the same as its tree', async () => {
  const tags = 'div p ul ol li span b h2 pre table tr td blockquote center'.split(' ');
  const others = ['<br>', '<div style="display:none">', '<input type="checkbox">', 'a', ' b ', '&amp;', '\n'];
  const part = fc.constantFrom(...tags.flatMap((tag) => [`<${tag}>`, `</${tag}>`]), ...others, ...others);
  const property = fc.asyncProperty(fc.array(part, { maxLength: 60, size: 'max' }), async (parts) => {
    const html = parts.join('');
    expect(
      await convertLongHtml(
        html,
        (element) => element,
        () => false,
      ),
    ).toBe(await convert(html));
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
