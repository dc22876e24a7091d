import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { readTree } from '../../src/store/queries/lists.js';
import { documentWith, importPaths, noteAt, problemsOf } from '../support/documents.js';

const FOLDER = join(process.env.NOTEX_SAMPLES, 'public/enex');
const has = (text) => (typeof text === 'string' ? expect.stringContaining(text) : expect.stringMatching(text));
const CHINA = 'China and the case for stimulus.';

/** For each file, its notes and then its warnings. */
const EXPECTED = {
  'joplin-WithInvalidMime': [
    [{ body: has('[photo.zip](attachment:photo.zip)'), attachments: [{ name: 'photo.zip' }] }],
  ],
  'joplin-empty_content': [[{ title: CHINA, body: '', created: Date.UTC(2012, 8, 4, 18, 52, 10) }]],
  'joplin-empty_resource': [[{ title: CHINA, body: has('www.slate.com'), attachments: [] }], 'is empty'],
  'joplin-images_with_and_without_size': [
    [{ body: has(/^!\[.*\]\(attachment:.*\.png\)[^]*#### Last Transfer[^]*\.svg\)/), attachments: [{}, {}] }],
  ],
  'joplin-invalid_date': [[{ body: 'Fruit Tree', modified: Date.UTC(2018, 2, 23, 16, 32, 4) }], '"10101T000000Z"'],
  'joplin-invalid_html': [[{ body: 'DSCN0716.JPG', tags: ['Eye-Fi', '2013-02-27', 'records'] }], 'is missing'],
  'joplin-linked_notes': [
    [
      { body: '[[Note 2]][[Note 3]]', mentions: [{}, {}] },
      { body: 'Testing' },
      { body: '[[Ambiguous note]]' },
      { body: '[Note 5](https://joplinapp.org)', mentions: [] },
      { body: '' },
      { title: 'Ambiguous note' },
      { title: 'Ambiguous note' },
    ],
    'fits several notes',
  ],
  'joplin-tasks': [
    [
      {
        body: 'a\n\nb\n\nList 1\n\nList 2',
        tasks: [{ name: 'Bob', end: null }, { name: 'Clara', state: 'done' }, { name: 'Jeff' }],
      },
    ],
  ],
  'yarle-test-encryption': [[{ body: has(/encrypted test\n.*this is a hint.*\n.*test again$/) }], 'encrypted section'],
  'yarle-test-links': [[{ body: has('a reference to [[NoteA]]'), mentions: [{}] }, { title: 'NoteA' }]],
  'yarle-test-note-attributes': [
    [{ title: '\\\\Test//', body: has(/Berlin[^]*impact: medium/), released: ['2025-01-01T00:00Z'] }],
  ],
  'yarle-test-noteWithCodeBlock': [[{ body: has(/```\n# This program prints \*Hello[^]*\n {8}if n % 15 == 0 \{\n/) }]],
  'yarle-test-noteWithNestedTags': [[{ tags: ['tag1_nestedTag1', 'tag2_nestedTag2'] }]],
  'yarle-test-reminder': [[{ event: { repeat: null }, released: ['2022-01-20T07:00Z'] }]],
  'yarle-test-sublists-valid': [[{ body: has('- Level1\n  - Level2\n    - Level3\n') }]],
  'yarle-test-table': [[{ body: has('| c1r1 | c2r1 | c3r1 |\n| --- | --- | --- |\n| c1r2 | **c2r2** | C3r2 |') }]],
  'yarle-test-things-to-do': [
    [
      {
        tasks: [
          { name: 'Simple task' },
          { notes: 'Reminder: 2022-05-22 09:00' },
          { state: 'done' },
          { end: '2022-05-28' },
          { priority: 1 },
        ],
      },
    ],
    'will not remind',
  ],
};

test.each(readdirSync(FOLDER))('%s', async (file) => {
  const [notes, ...warnings] = EXPECTED[file.replace('.enex', '')];
  const document = await documentWith();
  const summary = await importPaths(document, [join(FOLDER, file)]);
  expect(Array.from(readTree(document, ROOT), ({ row }) => noteAt(document, row.id))).toMatchObject(notes);
  expect(summary).toMatchObject({ imported: notes.length, skipped: 0, warnings: warnings.map(has) });
  expect(await importPaths(document, [join(FOLDER, file)])).toMatchObject({ imported: 0, unchanged: notes.length });
  expect(await problemsOf(document)).toEqual([]);
});
