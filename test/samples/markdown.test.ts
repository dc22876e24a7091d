import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { mentionedBy } from '../../src/store/edits/mentions.js';
import { readTree } from '../../src/store/queries/lists.js';
import { documentWith, followMention, idOf, importPaths, noteAt, recordsOf } from '../support/documents.js';

const FOLDER = join(process.env.NOTEX_SAMPLES, 'public/markdown');

async function imported(name) {
  const document = await documentWith();
  const summary = await importPaths(document, [join(FOLDER, name)]);
  const notes = Array.from(readTree(document, ROOT), ({ row }) => noteAt(document, row.id));
  const fromFile = (file) => notes.find(({ source }) => source.name.endsWith(`/${name}/${file}`));
  return { document, summary, notes, fromFile };
}

test.each(readdirSync(FOLDER))('%s: every file is a note, and importing again changes nothing', async (name) => {
  const files = readdirSync(join(FOLDER, name), { recursive: true }).filter((file) => file.endsWith('.md'));
  const { document, summary, notes, fromFile } = await imported(name);
  expect(summary).toMatchObject({ imported: files.length, updated: 0, skipped: 0 });
  expect(notes).toHaveLength(files.length + summary.folders);
  expect(files.filter((file) => !fromFile(file)?.title)).toEqual([]);

  const before = recordsOf(document);
  expect(await importPaths(document, [join(FOLDER, name)])).toMatchObject({ imported: 0, unchanged: files.length });
  expect(recordsOf(document)).toEqual(before);
});

test('Foam: folders, titles from headings, wikilinks by file name, and missing pictures', async () => {
  const { document, summary, fromFile } = await imported('foam-docs');
  expect(summary).toMatchObject({ imported: 86, folders: 8 });
  expect(fromFile('user/features/graph-view.md').id).toBe(idOf(document, '/user/features/Graph Visualization'));
  expect(fromFile('user/tools/cli/grep.md').id).toBe(idOf(document, '/user/tools/Foam CLI/foam grep'));
  expect(followMention(document, 'Using Foam', 'graph-view')).toBe('Graph Visualization');
  expect(summary.warnings).toContainEqual(expect.stringMatching(/graph-view.md: .*graph-style.gif was not found/));
});

test('zk: links without an extension, across folders', async () => {
  const { document, summary, fromFile } = await imported('zk-full-sample');
  expect(summary).toMatchObject({ imported: 27, warnings: [] });
  expect(fromFile('inbox/dld4.md')).toMatchObject({ date: '2011-05-16', tags: ['programming', 'http'] });
  expect(followMention(document, 'Mutex', '../fwsj')).toBe('Channel');
  expect(mentionedBy(document, idOf(document, 'Channel'))).toHaveLength(2);
});

test.each([
  ['full.md', { date: '2019-05-01', tags: ['Joplin', 'nOte', 'pencil'], body: expect.stringMatching('latitude') }],
  ['duplicates.md', { tags: ['banana'], mentions: [['./full.md', expect.any(String)]] }],
  ['normalize.md', { tags: ['tag1', 'tag2', 'tag3'] }],
  ['note_with_byte_order_mark.md', { tags: ['tag1', 'tag2'] }],
  ['numbers.md', { title: '001' }],
  ['title_newline.md', { title: 'First Second', date: '2021-09-28' }],
  ['utc.md', { created: Date.UTC(2019, 4, 1, 23, 54), modified: Date.UTC(2019, 4, 1, 16, 54) }],
])('Joplin: the front matter of %s', async (file, fields) => {
  expect((await imported('joplin-front-matter')).fromFile(file)).toMatchObject(fields);
});
