import fc from 'fast-check';
import { writeHtmlArticle } from '../../src/formats/html/article.js';
import { writeHtml } from '../../src/formats/html/page.js';
import { writeLatex } from '../../src/formats/latex/document.js';
import { plainText } from '../../src/forms/sending/plain-text.js';
import { textWidth } from '../../src/terminal/width.js';

const PNG = Buffer.from('\x89PNG\r\n\x1a\n and the rest of a picture', 'latin1');
const FILES = { 'my map.png': PNG, 'a%{b}.png': PNG, 'fake.png': Buffer.from('<svg onload="alert(1)"/>') };
const SOURCES = {
  mention: (target) => (['Old', 'old.md'].includes(target) ? { title: 'New & <b>', address: '#n2' } : undefined),
  // Byte by byte, as no piece may be assumed to hold a whole signature or whole Base64.
  attachment: (name) => FILES[name] && Array.from(FILES[name], (byte) => Buffer.of(byte)),
};
const TASK = { parent: null, state: 'todo', start: null, end: null, resources: [], priority: 0, completion: 0 };
const TASKS = [
  {
    ...TASK,
    id: 'b',
    parent: 'a',
    position: 'a0',
    name: 'Tent',
    state: 'done',
    start: '2026-05-01',
    end: '2026-05-03',
    completion: 100,
    cost: 12.5,
    notes: '',
  },
  { ...TASK, id: 'a', position: 'a0', name: 'R&D', cost: null, notes: '' },
];

const noteOf = (body, fields) => ({ title: 'T', date: null, tags: [], tasks: [], attachments: [], body, ...fields });

async function written(write, body, fields = {}) {
  const pieces = [];
  await write(noteOf(body, fields), SOURCES, (piece) => pieces.push(piece));
  return pieces.join('');
}

const html = async (body) =>
  /<\/h1>\n(.*)<\/article>/s.exec(await written(writeHtmlArticle, body))[1].replace(/(?<=>)\n/g, '');
const latex = async (body, fields?) =>
  /\\begin\{document\}(.*)\\end\{document\}/s.exec(await written(writeLatex, body, fields))[1];
const plain = (body, width = 30, fields = {}) => plainText(noteOf(body, fields), SOURCES, width);

describe('HTML', () => {
  test.each([
    ['**a** *b* ~~c~~ `<d>`', '<p><strong>a</strong> <em>b</em> <s>c</s> <code>&lt;d&gt;</code></p>'],
    ['one\r\ntwo', '<p>one<br>two</p>'],
    ['<u>a<b>b</u>c</b>', '<p><u>a</u><u><strong>b</strong></u><strong>c</strong></p>'],
    ['<mark>a</mark>', '<p><span style="background-color: #fff176">a</span></p>'],
    ['<span style="color: red; position: fixed">a</span>', '<p><span style="color: #ff0000">a</span></p>'],
    ['<div align="center">\n\na\n\n</div>\n\nb', '<p style="text-align: center">a</p><p>b</p>'],
    ['Box<U> &copy;<!-- no -->\n\n<!--\nnor\n\nthis\n-->', '<p>Box&lt;U&gt; ©</p>'],
    ['- [x] a\n- [ ]\n- c', '<ul><li class="task">☑ a</li><li class="task">☐ </li><li>c</li></ul>'],
    ['3. a\n   - b', '<ol start="3"><li>a<ul><li>b</li></ul></li></ol>'],
    ['Pick:\nA. x\nB. *y*', '<p>Pick:</p><ol type="A" start="1"><li>x</li><li><em>y</em></li></ol>'],
    ['a) x\n\nb) y', '<ol type="a" start="1"><li>x</li></ol><ol type="a" start="2"><li>y</li></ol>'],
    ['J. Smith', '<p>J. Smith</p>'],
    ['> ```\n> a <b>\n> ```', '<blockquote><pre><code>a &lt;b&gt;</code></pre></blockquote>'],
    ['[[Old]], [[Gone|it]]', '<p><a href="#n2">New &amp; &lt;b&gt;</a>, it</p>'],
    ['[a](old.md) [b][r]\n\n[r]: http://b.test', '<p><a href="#n2">a</a> <a href="http://b.test">b</a></p>'],
    ['# A b\n[up](#a-b)', '<h2 id="note-heading-ab">A b</h2><p><a href="#note-heading-ab">up</a></p>'],
    ['![far](https://x.test/a.png)', '<p><a href="https://x.test/a.png">[far]</a></p>'],
    ['![](attachment:fake.png) ![](attachment:gone.png)', '<p>[fake.png] [gone.png]</p>'],
    ['[a](javascript:alert(1)) <a href="java&#9;script:x">b</a> [c](//x.test) [d](file://host/x)', '<p>a b c d</p>'],
    ['<script>x</script>', '<p>&lt;script&gt;x&lt;/script&gt;</p>'],
    [
      'a[^n][^none]\n\n[^n]: b',
      '<p>a<sup><a href="#note-footnote-1">[1]</a></sup>[none]</p><hr><ol class="footnotes"><li id="note-footnote-1"><p>b</p></li></ol>',
    ],
  ])('%j', async (body, expected) => {
    expect(await html(body)).toBe(expected);
  });

  test('a table keeps its alignment, and has every cell', async () => {
    expect(await html('| a | b |\n|:-:|--:|\n| | `x\\|y` |\n| z |')).toContain(
      '<tr><td align="center"></td><td align="right"><code>x|y</code></td></tr><tr><td align="center">z</td><td align="right"></td></tr>',
    );
  });

  test('pictures are embedded byte for byte', async () => {
    const address = `data:image/png;base64,${PNG.toString('base64')}`;
    expect(await html(`![Map](attachment:my%20map.png)<img src="${address}" width="50%" onload="x">`)).toBe(
      `<p><img alt="Map" src="${address}"><img alt="picture" width="50%" src="${address}"></p>`,
    );
  });

  test('markup counts in thousands of lines without a gap, and a long table stays one', async () => {
    expect((await html('**a** [[Old|b]]\n'.repeat(2000))).match(/<strong>/g)).toHaveLength(2000);
    expect((await html(`a|b\n-|-\n${'c|d\n'.repeat(2000)}`)).match(/<tr>/g)).toHaveLength(2001);
  });

  test('a page has a policy, the title, date, tags and tasks', async () => {
    const page = await written(writeHtml, '', { title: '</title>', date: '2026-05-01', tags: ['a<'], tasks: TASKS });
    expect(page).toMatch(/Content-Security-Policy" content="default-src 'none'.*<title>&lt;\/title&gt;<\/title>/s);
    expect(page).toMatch(/2026-05-01 · #a&lt;.*<strong>R&amp;D<\/strong>.*>1\.1<.*>Tent<.*>12\.5</s);
  });
});

describe('LaTeX', () => {
  test.each([
    ['$5 & 10% #1 a_b {c} ~ ^', String.raw`\$5 \& 10\% \#1 a\_b \{c\} \textasciitilde{} \textasciicircum{}`],
    ['`\\input{x} --y`', String.raw`\texttt{\textbackslash{}input\{x\} -{}-y}`],
    ['```\n  \\end{verbatim}\n```', String.raw`\mbox{}\ \ \textbackslash{}end\{verbatim\}`],
    ['[a](<http://x.test/}\\x ^^5c?a_b&c#d>)', String.raw`\href{http://x.test/\%7D\%5Cx\%20\%5E\%5E5c?a\_b\&c\#d}{a}`],
    ['a\n[b]', 'a\\\\\n{[}b{]}'],
    ['a. x\nb. y', '\\begin{enumerate}\n\\item[a.] x\n\\item[b.] y\n\\end{enumerate}'],
    ['- [x] a', String.raw`\item[$\boxtimes$] a`],
    [
      '<p align="right"><u><font color="red">a</font></u></p>',
      String.raw`{\raggedleft \textcolor[HTML]{FF0000}{\uline{a}}\par}`,
    ],
    ['# a[^n]\n\n[^n]: b', '\\section*{a\\textsuperscript{1}}\n\n\\footnotetext[1]{b}'],
    [
      '<img src="attachment:my%20map.png" width="50%">',
      String.raw`\includegraphics[width=0.50\linewidth]{my map.png}}{\fbox{my map.png}}`,
    ],
    ['![](attachment:a%25%7Bb%7D.png)', '\n\\fbox{a\\%\\{b\\}.png}\n'],
  ])('%j', async (body, expected) => {
    expect(await latex(body)).toContain(expected);
  });

  test('lists nest no deeper than LaTeX allows, and lose no text', async () => {
    const text = await latex('- - - - - - - deep');
    expect(text.match(/\\begin\{itemize\}/g)).toHaveLength(4);
    expect(text).toContain('deep');
  });
});

describe('plain text', () => {
  test('is wrapped, without markup, and keeps addresses', () => {
    const body = '- [x] **Book** the hall for [the fair](http://f.test)[^1]\n\n|a|漢|\n|-|-:|\n|bcd|1|\n\n[^1]: \x1b!';
    expect(plain(body)).toBe(
      'T\n=\n\n[x] Book the hall for the fair\n    <http://f.test>[1]\n\na    漢\n---  --\nbcd   1\n\n[1] ␛!\n',
    );
  });

  test('has the tasks as a table, or as paragraphs where that does not fit', () => {
    expect(plain('', 72, { tasks: TASKS })).toContain('1    R&D   done   2026-05-01  2026-05-03     3  100%  12.5\n');
    expect(plain('', 30, { tasks: TASKS })).toContain('No.: 1.1; Task: Tent; State:\ndone; Start: 2026-05-01; End:\n');
  });
});

describe('whatever a note holds', () => {
  const FRAGMENTS = [
    ...['\n', '\n\n', '\r', ' ', '    ', '\t', '\0', '\x1b', '\ud800', 'word', 'ё漢', '# ', '> ', '- ', '1. ', 'a. '],
    ...['- [ ] ', '**', '*', '~~', '`', '```', '---', '\n\n|a|b|\n|-|-:|\n|', '|', '[', ']', '](', ')', '![', '[^1]'],
    ...['\n[^1]: ', '[[Old]]', '<', '>', '"', "'", '&', '&#60;', '&quot;', '<u>', '</u>', '<mark>', '</mark>', '<br>'],
    ...[
      '<p align="center">',
      '</p>',
      '<script>',
      '<!--',
      '-->',
      '<a href="',
      '">',
      '</a>',
      '<img src="',
      '" onerror="x',
    ],
    ...['" width="', '<span style="color:red;background:url(x)">', '</span>', 'javascript:x', 'data:text/html,x'],
    ...['http://x.test/', '[a](http://x.test/', '![a](attachment:', 'my%20map.png', '\\', '\\input', '{', '}', '$'],
    ...['%', '#', '_', '^^5c', '~'],
  ];
  const text = (maxLength) =>
    fc.array(fc.constantFrom(...FRAGMENTS), { maxLength, size: 'max' }).map((all) => all.join(''));
  const fields = text(4).map((name) => ({
    title: name,
    tags: [name],
    attachments: [name],
    tasks: [{ ...TASKS[0], name, notes: name }],
  }));
  const always = (check) => fc.assert(fc.asyncProperty(text(50), fields, check), { seed: 510, numRuns: 400 });

  const ELEMENTS =
    'article|h[1-6]|p|blockquote|pre|code|[ou]l|li|table|t(?:head|body|[rhd])|strong|em|[us]|span|font|sup|a';
  const ATTRIBUTES = [
    '(?:id|class|alt|type|start|align|size|width|border|cellspacing|cellpadding)="[^"<>]*"',
    'href="(?:#|http://|mailto:)[^"<>]*"',
    'src="data:image/png;base64,[\\w+/=]+"',
    'style="(?:text-align: \\w+|(?:(?:background-)?color: #[\\da-f]{6}(?:; )?)+)"',
  ];
  const TAG = new RegExp(`<(/?)(${ELEMENTS}|br|hr|img)(?: (?:${ATTRIBUTES.join('|')}))*>`, 'g');

  test('HTML has only known elements and attributes, properly nested', () =>
    always(async (body, more) => {
      const open = [];
      const rest = (await written(writeHtmlArticle, body, more)).replace(TAG, (_, closing, name) => {
        if (closing) expect(open.pop()).toBe(name);
        else if (!['br', 'hr', 'img'].includes(name)) open.push(name);
        return '';
      });
      expect(open).toEqual([]);
      expect(rest).not.toMatch(/[<>"]|[^\P{Cc}\n\t]/u);
    }));

  const COMMANDS = new RegExp(
    '^(?:text(?:backslash|ascii(?:circum|tilde|grave)|less|greater|bar|quotedbl|tt|it|bf|color|superscript|bullet)|' +
      '(?:sub)*section|begin|end|item|par|LARGE|small|scriptsize|bfseries|ttfamily|ragged(?:left|right)|centering|[mf]box|uline|' +
      'sout|colorbox|strut|allowbreak|href|footnotetext|noindent|rule|linewidth|setlength|tabcolsep|arraybackslash|' +
      'hline|endhead|newline|IfFileExists|includegraphics)$',
  );

  test('LaTeX has only known commands, balanced braces and no bare special character', () =>
    always(async (body, more) => {
      const rest = (await latex(body, more))
        .replace(/\$\\(?:square|boxtimes)\$| & /g, ' ')
        .replace(/\\(?:([A-Za-z]+)|[\\ {}$&#%_])/g, (_, name) => {
          if (name) expect(name).toMatch(COMMANDS);
          return '';
        });
      expect(rest).not.toMatch(/[\\$&#%_^]|[^\P{Cc}\n]/u);
      let depth = 0;
      for (const brace of rest.match(/[{}]/g)) expect((depth += brace === '{' ? 1 : -1)).toBeGreaterThanOrEqual(0);
      expect(depth).toBe(0);
    }));

  test('plain text fits its page, and has no control characters', () =>
    always(async (body, more) => {
      const lines = plain(body, 72, more).split('\n');
      expect(lines.filter((line) => textWidth(line) > 72 || /\p{Cc}/u.test(line))).toEqual([]);
    }));
});
