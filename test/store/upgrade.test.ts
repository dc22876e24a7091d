import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { addNote } from '../../src/api/notes.js';
import { importBranches } from '../../src/api/transfer/import.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { FORMAT, formatOf } from '../../src/store/db/migrations.js';
import { lastSeq } from '../../src/store/document/commit-log.js';
import { Document } from '../../src/store/document/document.js';
import { needsUpgrade } from '../../src/store/document/upgrade.js';
import { countTags } from '../../src/store/edits/tags.js';
import { backUp } from '../../src/store/maintenance/files.js';
import { nextStep, undoOrRedo } from '../../src/store/tree/undo.js';
import { cancelledWhen } from '../support/cancelling.js';
import {
  documentWith,
  folderWith,
  idOf,
  openDocument,
  outlineOf,
  problemsOf,
  updateState,
} from '../support/documents.js';

const RELEASED = readFileSync(new URL('../fixtures/format-1/plain.notex', import.meta.url));
const format1 = () => join(folderWith({ 'a.notex': RELEASED }), 'a.notex');
const add = (document, progress = new Progress()) => addNote(document, { parent: ROOT }, { title: 'New' }, progress);

test('a file that is only read, checked, backed up or imported keeps its format', async () => {
  const path = format1();
  const document = Document.open(path);
  expect(await problemsOf(document)).toEqual([]);
  await backUp(document, `${path}.copy`, new Progress());
  await importBranches(await documentWith(), { source: document, ids: [ROOT], remove: false }, ROOT, new Progress());
  document.close();
  expect(readFileSync(path).equals(RELEASED)).toBe(true);
  expect(formatOf(openDocument(`${path}.copy`).sql)).toBe(1);
});

test('a read-only file of format 1 opens', async () => {
  const path = format1();
  chmodSync(path, 0o400);
  const document = openDocument(path);
  expect([outlineOf(document), await problemsOf(document)]).toEqual([expect.stringContaining('Congress'), []]);
  expect(nextStep(document, 'undo', 'own').kind).toBe('delete');
});

test('the first write upgrades it, whole, and earlier steps can still be undone', async () => {
  const document = openDocument(format1());
  const before = outlineOf(document);
  await add(document);
  expect([formatOf(document.sql), outlineOf(document), await problemsOf(document)]).toEqual([
    FORMAT,
    `${before}, New`,
    [],
  ]);
  expect(document.sql.value('PRAGMA journal_mode')).toBe('wal');
  for (let count = 0; count < 2; count++) await undoOrRedo(document, 'undo', new Progress(), 'own');
  expect(outlineOf(document)).toContain('Trashed');
});

test('while another program has it open, it is written in format 1, and upgraded later', async () => {
  const path = format1();
  const [document, older] = [openDocument(path), Document.open(path)];
  await add(document);
  expect([formatOf(older.sql), outlineOf(older), await problemsOf(older)]).toEqual([
    1,
    expect.stringMatching(/New$/),
    [],
  ]);
  older.close();
  await add(document);
  expect([formatOf(document.sql), lastSeq(document.sql), await problemsOf(document)]).toEqual([FORMAT, 2, []]);
});

describe('a table that another version of its indexer filled', () => {
  async function outdated() {
    const made = await documentWith('A, B');
    made.transact(null, (tx) => updateState(tx, idOf(made, 'A'), { tags: ['work'] }));
    made.sql.connection.exec("DELETE FROM tag; UPDATE indexer SET version = 0 WHERE name = 'tag'");
    return openDocument(made.path);
  }

  test('is filled again before the next write', async () => {
    const document = await outdated();
    await add(document);
    expect([countTags(document), needsUpgrade(document.sql)]).toEqual([[{ name: 'work', count: 1 }], false]);
  });

  test('stays as it was if that is cancelled', async () => {
    const document = await outdated();
    await expect(
      add(
        document,
        cancelledWhen(({ done }) => done === 2),
      ),
    ).rejects.toMatchObject({ code: 'cancelled' });
    expect([countTags(document), needsUpgrade(document.sql), outlineOf(document)]).toEqual([[], true, 'A, B']);
  });
});
