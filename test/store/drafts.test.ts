import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import {
  abandonedDrafts,
  allDrafts,
  dismissDraft,
  dropDraft,
  keepDraft,
  takeOverDraft,
} from '../../src/store/document/drafts.js';
import { encryptNote } from '../../src/store/edits/encryption.js';
import { addNote, readNote } from '../../src/store/edits/notes.js';
import { changePassword } from '../../src/store/maintenance/files.js';
import { processName } from '../../src/system/process.js';
import { documentWith, folderWith, idOf, openDocument, recordsOf } from '../support/documents.js';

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

(process.platform === 'linux' ? test : test.skip)('an id that is used again hides no draft', async () => {
  const document = await documentWith();
  keepDraft(document, 'one', draft('Title'));
  const holder = (owner, time = Date.now()) => {
    document.sql.run('UPDATE draft SET owner = ?, time = ?', owner, time);
    return allDrafts(document)[0].heldBy;
  };
  const [released, boot, start] = processName(process.ppid).split('/');
  expect(holder(`${released}/${boot}/${start}`)).toBe(process.ppid);
  expect(holder(`${released}/another/${start}`)).toBeUndefined();
  expect(holder(`${released}/${boot}/${start}1`)).toBeUndefined();
  expect(holder(released)).toBe(process.ppid);
  expect(holder(released, Date.UTC(2020, 0))).toBeUndefined();
});

test('an owner that wakes up and one that took its draft over each keep their own', async () => {
  const document = await documentWith();
  const titles = () => allDrafts(document).map(({ title }) => title);
  keepDraft(document, 'one', draft('Seen'));
  document.sql.run('UPDATE draft SET time = 1');
  const [seen] = allDrafts(document);
  takeOverDraft(document, seen);
  expect(titles()).toEqual(['Seen']);
  keepDraft(document, 'one', draft('Typed since'));
  dismissDraft(document, seen);
  expect(titles().sort()).toEqual(['Seen', 'Typed since']);
  dropDraft(document, 'one');
  expect(titles()).toEqual(['Seen']);
});

describe('while another writer holds the document', () => {
  const besides = (document) => readdirSync(dirname(document.path)).filter((name) => name.startsWith('.'));
  const titles = (document) => abandonedDrafts(document).map(({ title }) => title);

  test('a draft waits beside it, and the next transaction takes it in', async () => {
    const document = await documentWith();
    const typist = openDocument(document.path);
    keepDraft(typist, 'dropped', draft('Dropped'));
    document.transact(null, () => {
      keepDraft(typist, 'one', draft('Older'));
      keepDraft(typist, 'one', draft('Newer'));
      dropDraft(typist, 'dropped');
    });
    expect([titles(document), besides(document)]).toEqual([['Newer'], ['.test.notex-drafts']]);
    addNote(document, { parent: ROOT }, {});
    expect([titles(document), besides(document)]).toEqual([['Newer'], []]);
    expect(typist.sql.value('PRAGMA busy_timeout')).toBeGreaterThan(0);
  });

  test("it is sealed under the document's password, and outlasts a change of that", async () => {
    const path = join(folderWith(), 'a.notex');
    const document = await Document.create(path, undefined, 'sesame');
    const typist = Document.open(path, 'sesame');
    document.transact(null, () => keepDraft(typist, 'one', draft('Kumquat')));
    typist.close();
    const folder = join(dirname(path), '.a.notex-drafts');
    expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
      expect.stringMatching(/^notex1:scrypt:[\w:+/=]+$/),
    ]);
    await changePassword(document, 'other', new Progress());
    expect([titles(document), besides(document)]).toEqual([['Kumquat'], []]);
    document.close();
  });

  test('encrypting its note seals it', async () => {
    const document = await documentWith('A');
    const { note, id: revision } = readNote(document, idOf(document, 'A'));
    const typist = openDocument(document.path);
    document.transact(null, () => keepDraft(typist, 'one', { ...draft('Kumquat'), origin: { note, revision } }));
    await encryptNote(document, note, 'sesame', new Progress());
    expect(abandonedDrafts(document)).toMatchObject([{ changes: [], sealed: expect.any(String) }]);
    expect(besides(document)).toEqual([]);
  });
});
