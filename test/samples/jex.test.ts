import { join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { readTree } from '../../src/store/queries/lists.js';
import { blobContent, documentWith, followMention, importPaths, noteAt, problemsOf } from '../support/documents.js';

async function imported(name, counts) {
  const path = join(process.env.NOTEX_SAMPLES, `public/jex/joplin351-${name}.jex`);
  const document = await documentWith();
  expect(await importPaths(document, [path])).toMatchObject({ ...counts, skipped: 0, warnings: [] });
  expect(await importPaths(document, [path])).toMatchObject({ imported: 0, unchanged: counts.imported });
  expect(await problemsOf(document)).toEqual([]);
  return { document, notes: Array.from(readTree(document, ROOT), ({ row }) => noteAt(document, row.id)) };
}

test('notes that came from Evernote: attachments, tags and a finished to-do', async () => {
  const { document, notes } = await imported('evernote', { imported: 12, folders: 1 });
  const { body, attachments } = noteAt(document, '/Evernote/test - note with pdf');
  expect(body).toContain('(attachment:sample.pdf)');
  expect(blobContent(document, attachments[0].blob).toString()).toMatch(/^%PDF/);
  expect(notes.flatMap((note) => note.attachments)).toHaveLength(3);
  expect(noteAt(document, 'test -note with text only').tags).toEqual(['tag1_nestedTag1', 'tag2_nestedTag2']);
  expect(followMention(document, 'Note 1', 'Note 3')).toBe('Note 3');
  expect(notes.filter(({ event }) => event)).toMatchObject([{ released: ['2022-01-20T07:00Z'] }]);
});

test('front matter: to-dos, tags and a link', async () => {
  const { document, notes } = await imported('front-matter', { imported: 20, folders: 1 });
  expect(notes.flatMap(({ tasks }) => tasks.map(({ state }) => state)).sort()).toEqual(['done', 'todo', 'todo']);
  expect(new Set(notes.flatMap(({ tags }) => tags)).size).toBe(11);
  expect(noteAt(document, 'ddd').body).toContain('[[Test Note Title|same note]]');
});

test('Foam: notebooks within notebooks, and links across them', async () => {
  const { document, notes } = await imported('foam', { imported: 75, folders: 7 });
  expect(noteAt(document, 'first-workspace').body).toContain('**[[graph-view|Discover the graph view]]**');
  expect(followMention(document, 'first-workspace', 'graph-view')).toBe('graph-view');
  expect(notes.filter(({ body }) => /\]\(:\//.test(body))).toEqual([]);
});
