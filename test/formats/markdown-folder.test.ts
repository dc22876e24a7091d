import { execFileSync } from 'node:child_process';
import { cpSync, symlinkSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  blobContent,
  countRows,
  documentWith,
  folderWith,
  followMention,
  importPaths,
  noteAt,
  outlineOf,
  recordsOf,
} from '../support/documents.js';

const VAULT = fileURLToPath(new URL('../fixtures/markdown/vault', import.meta.url));
const FAIR = 'Ярмарка: весна';

async function imported(...paths) {
  const document = await documentWith();
  return { document, ...(await importPaths(document, paths)) };
}

describe('a vault', () => {
  test('folders become lists, but not a hidden one or one of pictures', async () => {
    const { document, ...summary } = await imported(VAULT);
    expect(outlineOf(document)).toBe(`Projects(Budget, budget 10, ${FAIR})`);
    expect(summary).toMatchObject({ imported: 4, skipped: 0, folders: 0 });
  });

  test('front matter fills the fields, and the rest of it stays in the text', async () => {
    const { document } = await imported(VAULT);
    expect(noteAt(document, FAIR)).toMatchObject({
      date: '2026-03-14',
      modified: Date.UTC(2026, 2, 15, 10, 30),
      tags: ['события', 'plans'],
      body: expect.stringMatching(/^Столы .*\n```yaml\naliases: \[Spring fair\]\nvenue: Town hall\n```\n$/s),
    });
  });

  test('linked files are attached, and a missing one is named', async () => {
    const { document, warnings } = await imported(VAULT);
    const { attachments, body } = noteAt(document, FAIR);
    expect(attachments.map(({ name }) => name)).toEqual(['permit.pdf', 'stalls.svg']);
    expect(blobContent(document, attachments[0].blob).toString()).toMatch(/^%PDF/);
    expect(body).toContain('[permit](attachment:permit.pdf).\n\n![stalls.svg](attachment:stalls.svg)\n');
    expect(warnings).toEqual([
      expect.stringMatching('fair.md: the linked file ../pictures/entrance.png was not found'),
    ]);
  });

  test('links by file name, path and alias lead to their notes, and code holds none', async () => {
    const { document } = await imported(VAULT);
    expect(followMention(document, 'Projects', 'Fair')).toBe(FAIR);
    expect(followMention(document, FAIR, 'budget%202.md')).toBe('Budget');
    expect(noteAt(document, 'Budget').mentions).toEqual([['spring fair', noteAt(document, FAIR).id]]);
  });

  test('importing again takes only what changed', async () => {
    const folder = folderWith();
    cpSync(VAULT, folder, { recursive: true });
    const { document } = await imported(folder);
    const before = recordsOf(document);
    utimesSync(join(folder, 'Projects.md'), 1, 1);
    expect(await importPaths(document, [folder])).toMatchObject({ imported: 0, updated: 0, skipped: 4, unchanged: 4 });
    expect(recordsOf(document)).toEqual(before);

    writeFileSync(join(folder, 'permit.pdf'), 'Renewed');
    writeFileSync(join(folder, 'Projects/new.md'), '');
    expect(await importPaths(document, [folder])).toMatchObject({ imported: 1, updated: 1, skipped: 3 });
    expect(outlineOf(document)).toBe(`Projects(Budget, budget 10, ${FAIR}, new)`);
  });
});

test('notes with one title keep it, and a link takes the nearest', async () => {
  const { document } = await imported(folderWith({ 'a/Plan.md': 'A', 'b/Plan.MD': 'B', 'b/Diary.md': '[[plan]]' }));
  expect(outlineOf(document)).toBe('a(Plan), b(Diary, Plan)');
  expect(noteAt(document, 'Diary').mentions).toEqual([['plan', noteAt(document, '/b/Plan').id]]);
});

test.each([
  ['![x](<my pic.png>)', '![x](attachment:my%20pic.png)'],
  ['![x](my pic.png)', '![x](attachment:my%20pic.png)'],
  ['![x](.\\MY%20PIC.PNG "Title")', '![x](attachment:my%20pic.png "Title")'],
  ['[x]: /my%20pic.png', '[x]: attachment:my%20pic.png'],
  ['<img width=9 src="my pic.png">', '<img width=9 src="attachment:my%20pic.png">'],
  ['[[my pic.png|Look]]', '[Look](attachment:my%20pic.png)'],
  ['![](a/p.png) ![](b/p.png) ![](a/p.png)', '![](attachment:p.png) ![](attachment:p-2.png) ![](attachment:p.png)'],
  ['```\n![x](a/p.png)\n```', '```\n![x](a/p.png)\n```'],
  ['![x](https://example.org/p.png)', '![x](https://example.org/p.png)'],
])('%j becomes %j', async (written, body) => {
  const folder = folderWith({ 'Note.md': written, 'my pic.png': '1', 'a/p.png': '2', 'b/p.png': '3' });
  const { document, warnings } = await imported(folder);
  expect([noteAt(document, 'Note').body, warnings]).toEqual([body, []]);
});

describe('nothing outside the folder is read', () => {
  describe.each(['vault', 'vault/Note.md'])('importing %s', (path) => {
    test.each([
      '[x](../private.pdf)',
      '[x](%2e%2e%2fprivate.pdf)',
      '[x](..\\private.pdf)',
      '[x](../vault-2/private.pdf)',
      '[x](OUTER/private.pdf)',
      '[x](file://OUTER/private.pdf)',
      '![[../private.pdf]]',
      '<img src="../private.pdf">',
      '[x](shortcut.pdf)',
      '[x](up/private.pdf)',
    ])('%s', async (link) => {
      const outer = folderWith({
        'private.pdf': '1',
        'Private.md': '2',
        'vault-2/private.pdf': '3',
        'vault/Note.md': '',
      });
      const body = link.replace('OUTER', outer);
      writeFileSync(join(outer, 'vault/Note.md'), body);
      symlinkSync('../private.pdf', join(outer, 'vault/shortcut.pdf'));
      symlinkSync('../Private.md', join(outer, 'vault/shortcut.md'));
      symlinkSync('..', join(outer, 'vault/up'));
      const { document, warnings } = await imported(join(outer, path));
      expect([outlineOf(document), countRows(document, 'blob'), noteAt(document, 'Note').body]).toEqual([
        'Note',
        0,
        body,
      ]);
      expect(warnings.at(-1)).toMatch('is outside the imported folder and was not read');
    });
  });
});

test('files that cannot be notes are skipped by name, and the rest come', async () => {
  const folder = folderWith({ 'Good.md': 'Text', 'binary.md': Buffer.from([0, 1, 2]), 'huge.md': '' });
  truncateSync(join(folder, 'huge.md'), 2 ** 26 + 1);
  execFileSync('mkfifo', [join(folder, 'pipe.md')]);
  symlinkSync('.', join(folder, 'loop'));
  const { document, skipped, warnings } = await imported(folder);
  expect([outlineOf(document), skipped]).toEqual(['Good', 3]);
  expect(warnings.join('\n')).toMatch(/pipe.md .*regular file.\n.*binary.md .*binary data.*\n.*huge.md .*64 MiB/);
});

test('a path named twice comes once, and a text file is taken as it is', async () => {
  const text = '---\ntitle: No\n---\n# Heading';
  const folder = folderWith({ 'a/One.md': '', 'Two.TXT': text });
  const { document } = await imported(...['a', 'a/One.md', 'Two.TXT', 'Two.TXT'].map((name) => join(folder, name)));
  expect([outlineOf(document), noteAt(document, 'Two').body]).toEqual(['One, Two', text]);
});

test.each([
  ['missing.md', {}, 'No such file'],
  ['pictures', {}, 'There are no notes in'],
  ['permit.pdf', {}, 'this kind of file is not known'],
  ['Projects.md', { format: 'doc' }, 'markdown, text'],
  ['Projects.md', { encoding: 'runes' }, 'Unknown encoding "runes"'],
])('%s with %j is refused at once', async (name, options, message) => {
  const document = await documentWith();
  expect(() => importPaths(document, [join(VAULT, name)], options)).toThrow(message);
});
