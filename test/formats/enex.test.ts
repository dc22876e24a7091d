import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { firstOccurrence } from '../../src/model/time/event.js';
import {
  blobContent,
  documentWith,
  folderWith,
  followMention,
  importPaths,
  noteAt,
  outlineOf,
  problemsOf,
  recordsOf,
} from '../support/documents.js';

const note = (title, html, more = '') =>
  `<note><title>${title}</title><content><![CDATA[<?xml version="1.0"?><en-note>${html}</en-note>]]></content>${more}</note>`;
const enex = (...notes) => `<?xml version="1.0" encoding="UTF-8"?>\n<en-export>\n${notes.join('\n')}\n</en-export>\n`;
const resource = (content, type, name = '') =>
  `<resource><data encoding="base64">\n${Buffer.from(content).toString('base64').replace(/.{75}/g, '$&\r\n ')}</data>` +
  `<mime>${type}</mime><resource-attributes><file-name>${name}</file-name></resource-attributes></resource>`;
const media = (content) => `<en-media hash="${createHash('md5').update(content).digest('hex')}" type="x/y"/>`;
const link = (label) => `<a href="evernote:///view/1/s1/a/a/">${label}</a>`;

async function imported(content, document?, name = 'Book.ENEX') {
  document ??= await documentWith();
  return { document, ...(await importPaths(document, [join(folderWith({ [name]: content }), name)])) };
}

test.each([
  ['<div><en-todo checked="true"/>a</div><div><en-todo/>b</div>', '- [x] a\n- [ ] b'],
  [
    '<ul style="--en-todo:true;"><li style="--en-checked:true;"><div>a</div></li><li><div>b</div></li></ul>',
    '- [x] a\n- [ ] b',
  ],
  [
    '<div style="--en-codeblock:true;--en-syntaxLanguage:sh;"><div>a</div><div><br/></div><div>  *b</div></div>',
    '```sh\na\n\n  *b\n```',
  ],
  ['<span style="--en-highlight:yellow;background-color:#ffef9e;">a</span>', '<mark>a</mark>'],
  ['<div><![CDATA[a]]></div><div><b>b</b></div>', 'a\n**b**'],
])('%s', async (html, body) => {
  expect(noteAt((await imported(enex(note('A', html)))).document, 'A').body).toBe(body);
});

test('tags, dates, the source address and a reminder', async () => {
  const more = `<created>20240301T101500Z</created><updated>yesterday</updated><tag>R&amp;D</tag><tag>два</tag>
    <note-attributes><subject-date>20200505T120000Z</subject-date><author>Ann</author>
    <source-url>https://e.org/?a=1&amp;b</source-url><reminder-time>20240401T070000Z</reminder-time></note-attributes>`;
  const { document, warnings } = await imported(enex(note('A', 'text', more)));
  const read = noteAt(document, 'A');
  expect(read).toMatchObject({ created: Date.UTC(2024, 2, 1, 10, 15), date: '2020-05-05', tags: ['R&D', 'два'] });
  expect(read.body).toBe('text\n\nSource: https://e.org/?a=1&b\n\n```yaml\nauthor: Ann\n```\n');
  expect([firstOccurrence(read.event), read.released]).toEqual(['2024-04-01T07:00Z', []]);
  expect(warnings).toEqual([expect.stringContaining('"A": "yesterday" is not a date')]);
});

test('tasks keep their order, state and day', async () => {
  const task = (title, group, weight, more = '') =>
    `<task><title>${title}</title><taskGroupNoteLevelID>${group}</taskGroupNoteLevelID><sortWeight>${weight}</sortWeight>${more}</task>`;
  const group = (id) => `<div style="--en-task-group:true;--en-id:${id};">Not supported</div>`;
  const due =
    '<dueDate>20240301T233000Z</dueDate><timeZone>Asia/Tokyo</timeZone><dueDateUIOption>date_time</dueDateUIOption>';
  const tasks =
    task('c', 'h', 'A', '<recurrence>FREQ=DAILY</recurrence>') +
    task('b', 'g', 'Q', due) +
    task('a', 'g', 'B', '<taskStatus>completed</taskStatus>');
  const { document, warnings } = await imported(enex(note('A', `${group('g')}x${group('h')}`, tasks)));
  expect(noteAt(document, 'A')).toMatchObject({
    body: 'x',
    tasks: [
      { name: 'a', state: 'done' },
      { name: 'b', end: '2024-03-02', notes: 'Due: 2024-03-02 08:30' },
      { name: 'c', notes: 'Repeats: FREQ=DAILY' },
    ],
  });
  expect(warnings).toEqual([expect.stringContaining('"c" will not remind or repeat')]);
  expect(await problemsOf(document)).toEqual([]);
});

test('resources are attached whole, and shown in their place', async () => {
  const large = Buffer.from(Array.from({ length: 700_001 }, (_, at) => at % 251));
  const resources = [
    resource(large, 'image/png'),
    resource('2', 'image/png'),
    resource('3', 'text/plain', '../a (1).txt'),
  ];
  const { document, warnings } = await imported(
    enex(
      note('A', `${media(large)} ${media('3')}${media('gone')}`, resources.join('')),
      note('B', '', resource('other', 'application/pdf', 'scan')),
    ),
  );
  const { body, attachments } = noteAt(document, 'A');
  expect(body).toBe('![image.png](attachment:image.png) [..\\_a (1).txt](attachment:.._a%20\\(1\\).txt)');
  expect(attachments.map(({ name }) => name)).toEqual(['image.png', 'image-2.png', '.._a (1).txt']);
  expect(blobContent(document, attachments[0].blob).equals(large)).toBe(true);
  const [scan] = noteAt(document, 'B').attachments;
  expect([scan.name, blobContent(document, scan.blob).toString()]).toEqual(['scan.pdf', 'other']);
  expect(warnings).toEqual([expect.stringContaining('is missing from the export')]);
});

test('links lead to notes of any file in the import, and several files become lists', async () => {
  const folder = folderWith({
    'Home.enex': enex(note('A', `${link('B')}, ${link('C [1]')}, ${link('Gone')}`)),
    'Work.enex': enex(note('B', ''), note('C [1]', '')),
  });
  const document = await documentWith();
  const { warnings } = await importPaths(document, [join(folder, 'Home.enex'), join(folder, 'Work.enex')]);
  expect(outlineOf(document)).toBe('Home(A), Work(B, C [1])');
  expect(noteAt(document, 'A').body).toMatch(/^\[\[B\]\], \[C /);
  expect(followMention(document, 'A', 'B')).toBe('B');
  expect(followMention(document, 'A', 'evernote:///view/1/s1/a/a/')).toBe('C [1]');
  expect(warnings).toEqual([expect.stringContaining('no note was found for the link "Gone"')]);
});

test('a later export of the notebook updates its notes', async () => {
  const first = enex(note('A', link('B'), resource('1', 'image/png')), note('B', 'old'), note('B', 'twin'));
  const { document } = await imported(first);
  const before = recordsOf(document);
  expect(await imported(first, document)).toMatchObject({ imported: 0, unchanged: 3 });
  expect(recordsOf(document)).toEqual(before);
  expect(await imported(first.replace('old', 'new'), document)).toMatchObject({ imported: 0, updated: 1 });
  expect(await imported(first, document, 'Other.enex')).toMatchObject({ imported: 3, updated: 0 });
});

test('a bad note costs only itself', async () => {
  const notes = [
    note('A', 'a').replace('</note>', ''),
    note('Deep', '<div>'.repeat(1001)),
    note('B', 'b'),
    note('Cut', 'c'),
  ];
  const { document, ...summary } = await imported(enex(...notes).slice(0, -40));
  expect(outlineOf(document)).toBe('A, B');
  expect(summary).toMatchObject({
    skipped: 2,
    warnings: [expect.stringMatching(/"Deep" was skipped.*1,000 levels/), expect.stringMatching(/"Cut".*cut short/)],
  });
});

test('an encrypted section is named as a loss', async () => {
  const { document, warnings } = await imported(enex(note('A', 'a <en-crypt hint="pet">RU5DMA==</en-crypt>')));
  expect(noteAt(document, 'A').body).toBe('a *(Encrypted in Evernote. Hint: pet)*');
  expect(warnings).toEqual([expect.stringContaining('"A": an encrypted section was left out')]);
});

test('UTF-16 with CRLF reads the same', async () => {
  const text = `\ufeff${enex(note('Ёж', '<pre>a\nб</pre>'))}`.replaceAll('\n', '\r\n');
  expect(noteAt((await imported(Buffer.from(text, 'utf16le'))).document, 'Ёж').body).toBe('```\na\nб\n```');
});

test.each([
  ['', 'It is not XML'],
  ['<opml/>', 'not an Evernote export'],
  [enex(note('A', ''), '<x>'.repeat(1001)), '1,000 levels'],
])('a file is refused with the cause, and changes nothing (%#)', async (content, cause) => {
  const document = await documentWith();
  await expect(imported(content, document)).rejects.toThrow(new RegExp(`Book.ENEX.*${cause}`));
  expect(outlineOf(document)).toBe('');
});

test.each([
  ['characters of HTML', () => 'a'.repeat(8_000_001)],
  ['the limit for one block', () => `<pre>${'<br/>'.repeat(250_000)}</pre>`],
])('a note past a limit is skipped, and the next is read: %s', async (cause, html) => {
  const { document, warnings } = await imported(enex(note('Huge', html()), note('Next', 'a')));
  expect(outlineOf(document)).toBe('Next');
  expect(warnings).toEqual([expect.stringMatching(`"Huge".*${cause}`)]);
});
