import { spawnSync } from 'node:child_process';
import { hostname } from 'node:os';
import { ROOT } from '../../src/model/note/note.js';
import { abandonedDrafts, dropDraft, keepDraft } from '../../src/store/document/drafts.js';
import { documentWith, openDocument, recordsOf } from '../support/documents.js';

const draft = (title) => ({ origin: { parent: ROOT }, title, changes: [{ from: 0, to: 0, insert: 'Привет' }] });

test('the last draft is offered until it is dropped, and is no revision', async () => {
  const document = await documentWith();
  const before = recordsOf(document);
  keepDraft(document, 'one', draft('Ti'));
  keepDraft(document, 'one', draft('Title'));
  expect(abandonedDrafts(openDocument(document.path))).toMatchObject([{ id: 'one', ...draft('Title') }]);
  expect(recordsOf(document)).toEqual(before);
  dropDraft(document, 'one');
  expect(abandonedDrafts(document)).toEqual([]);
});

test('a draft is offered only once its process has ended', async () => {
  const document = await documentWith();
  keepDraft(document, 'one', draft('Title'));
  const offeredFrom = (pid) => {
    document.sql.run('UPDATE draft SET owner = ?', `${pid}@${hostname()}`);
    return abandonedDrafts(document).length;
  };
  expect(offeredFrom(process.ppid)).toBe(0);
  expect(offeredFrom(spawnSync(process.execPath, ['--version']).pid)).toBe(1);
});

test('typing does not wait for another writer', async () => {
  const document = await documentWith();
  const typist = openDocument(document.path);
  document.transact(null, () => expect(() => keepDraft(typist, 'one', draft('Title'), false)).toThrow('locked'));
  expect(typist.sql.value('PRAGMA busy_timeout')).toBeGreaterThan(0);
});
