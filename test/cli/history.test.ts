import { versionsOf } from '../../src/store/edits/history.js';
import { editNote } from '../../src/store/edits/notes.js';
import { idOf } from '../support/documents.js';
import { outlined, refusal, SILENT } from './support.js';

test('undo and redo name their step, and fail when there is none', async () => {
  const { document, run, json, outline } = await outlined('A, B');
  json('mv', 'A', 'B');
  expect(run('undo')).toEqual({ ...SILENT, stdout: 'Undone: move "A".\n' });
  expect(outline()).toBe('A, B');
  expect(run('undo')).toEqual(refusal(1, 'nothing to undo'));
  expect(json('redo')).toEqual({ action: 'move', note: idOf(document, 'A'), description: 'move "A"' });
  expect(outline()).toBe('B(A)');
});

test('versions are listed, shown and restored', async () => {
  const { run, json } = await outlined('');
  const { id } = json('add', 'Draft', '--body', 'First', '--tag', 'old');
  json('edit', id, '--title', 'Final', '--body', 'Second', '--remove-tag', 'old');
  const [newer, older] = json('history', id);
  expect(run('history', id).stdout).toMatch(
    new RegExp(`^${newer.revision}  .*  Final  \\(.+\\)\\n${older.revision}  .*  Draft  \\(.+\\)\\n$`),
  );
  const start = older.revision.slice(0, 8);
  const first = { id, title: 'Draft', body: 'First', tags: ['old'] };
  expect(json('show', id, '--revision', start)).toMatchObject({ ...first, modified: older.modified });
  expect(run('show', id, '--revision', start.toUpperCase(), '--body').stdout).toBe('First');
  expect(run('history', '/Inbox', '--restore', start)).toEqual(refusal(1, 'no version'));
  expect(json('history', id, '--restore', start)).toMatchObject(first);
  expect(json('history', id).map((version) => version.title)).toEqual(['Draft', 'Final', 'Draft']);
});

test('a start that fits several revisions lists them', async () => {
  const { document, run } = await outlined('A');
  const id = idOf(document, 'A');
  // Of 17 ids, two start with the same hexadecimal digit.
  for (let number = 0; number < 16; number++) editNote(document, id, { body: String(number) });
  const starts = versionsOf(document, id).map((version) => version.id[0]);
  const shared = starts.find((start, index) => starts.indexOf(start) < index);
  expect(run('history', 'A', '--restore', shared)).toEqual(refusal(1, `could mean \\d+ versions.*\\n  ${shared}`));
});

test('the root is shown as the document, with no dates and no versions', async () => {
  const { document, run, json } = await outlined('A(B)');
  expect(run('show', '/').stdout).toBe(`test\nId: root\nDocument: ${document.path}, 2 notes\nBackup: none yet\n`);
  expect(json('show', '/')).toMatchObject({ title: 'test', children: 1, date: null, created: null, modified: null });
  expect(json('history', '/')).toEqual([]);
});
