import { cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { sync as syncAndWarn } from '../../src/api/sync.js';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { linkNotes, moveNotes } from '../../src/store/tree/arrange.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { emptyTrash } from '../../src/store/tree/trash.js';
import { undoOrRedo } from '../../src/store/tree/undo.js';
import {
  attach,
  blobContent,
  documentWith,
  folderWith,
  idOf,
  noteAt,
  openDocument,
  outlineOf,
  placementAt,
  problemsOf,
  trashedTitles,
} from '../support/documents.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { packsIn, plantRecords, recordsIn, textOfDocument, textOfFolder } from './support/files.js';

const remove = (document, path) => removeNotes(document, [placementAt(document, path)], 'here', new Progress());
const erase = (document) => emptyTrash(document, new Progress());
const undo = (document, direction = 'undo') => undoOrRedo(document, direction, new Progress());
const move = (document, path, list) =>
  moveNotes(document, [placementAt(document, path)], { list: idOf(document, list) }, new Progress());
const link = (document, path, list) =>
  linkNotes(document, [idOf(document, path)], idOf(document, list), new Progress());

const KEPT = 'Keep(N(Z, A(Deep)))';

async function start() {
  const devices = await twoDevices('Old(N(Z, A(Deep)), Junk), Keep');
  const { one, other } = devices;
  edit(one, 'Deep', { body: 'deep text' });
  edit(one, 'Junk', { body: 'junk text' });
  const blob = await attach(one, idOf(one, 'Deep'), 'plan.txt', 'The plan');
  await syncAll(one, other);
  const expectKept = async (...documents) => {
    for (const document of documents) {
      expect([outlineOf(document), noteAt(document, 'Deep').body]).toEqual([KEPT, 'deep text']);
      expect([String(blobContent(document, blob)), await problemsOf(document)]).toEqual(['The plan', []]);
    }
  };
  return { ...devices, expectKept };
}

describe.each([
  ['deleted', false],
  ['deleted and erased', true],
])('while its list is %s', (_, erases) => {
  test.each([
    ['moved', 'first', move],
    ['moved', 'last', move],
    ['linked', 'last', link],
  ])('a note that is %s stays with its branch, if that device syncs %s', async (_, turn, place) => {
    const { one, other, folder, expectKept } = await start();
    await place(other, 'Old/N', 'Keep');
    await remove(one, 'Old');
    if (erases) await erase(one);
    const told = [];
    for (const document of turn === 'first' ? [other, one, other, one] : [one, other, one])
      told.push(...(await syncAndWarn(document, {}, new Progress())).warnings);
    expect(told).toEqual(Array(2).fill(expect.stringMatching(/^4 deleted notes were kept/)));
    await expectKept(one, other);
    expect([await sync(one), await sync(other)]).toEqual([QUIET, QUIET]);
    expect(trashedTitles(other)).toEqual(erases ? [] : ['Junk', 'Old']);
    expect((textOfDocument(other) + textOfFolder(folder)).includes('junk text')).toBe(!erases);
  });

  test('notes that are edited as well keep those below them', async () => {
    const { one, other, expectKept } = await start();
    for (const title of ['N', 'A']) edit(other, title, { body: 'news' });
    await remove(one, 'Old');
    if (erases) await erase(one);
    await syncAll(other, one);
    await move(other, 'Old/N', 'Keep');
    await syncAll(other, one);
    await expectKept(one, other);
  });

  test('the branch stays though its records come one note at a time, from the bottom', async () => {
    const { one, other, folder, expectKept } = await start();
    const notes = ['Deep', 'Z', 'A', 'N', 'Junk', 'Old'].map((title) => idOf(one, title));
    await move(other, 'Old/N', 'Keep');
    await remove(one, 'Old');
    if (erases) await erase(one);
    const elsewhere = folderWith();
    await sync(one, { folder: elsewhere });
    const records = recordsIn(join(elsewhere, one.name));
    for (const note of notes) {
      plantRecords(
        folder,
        records.filter((record) => record.note === note),
      );
      await sync(other);
    }
    await syncAll(other);
    await expectKept(other);
  });
});

test('a note that was chosen comes out of the trash, but stays erased', async () => {
  const { one, other, expectKept } = await start();
  await move(other, 'Old/N', 'Keep');
  await remove(one, 'Old/N');
  await remove(one, 'Old');
  await syncAll(one, other, one);
  await expectKept(one, other);

  await move(other, 'Keep/N', '/');
  await remove(one, 'Keep/N');
  await erase(one);
  await syncAll(one, other, one);
  for (const document of [one, other])
    expect([outlineOf(document), textOfDocument(document).includes('deep text')]).toEqual(['Keep', false]);
});

test('a device that joins later has nothing to keep or to tell', async () => {
  const { one, other, shared, expectKept } = await start();
  await move(other, 'Old/N', 'Keep');
  await remove(one, 'Old');
  await erase(one);
  await syncAll(one, other);
  const third = await documentWith();
  expect(await sync(third, { folder: shared })).toMatchObject({ kept: 0, sent: 0, isIncomplete: false });
  await expectKept(third);
});

test('a deletion that is redone knows of the moves before it', async () => {
  const { one, other } = await start();
  await remove(one, 'Old/N');
  await undo(one);
  await move(other, 'Old/N', 'Keep');
  await syncAll(other, one);
  await undo(one, 'redo');
  await syncAll(one, other, one);
  expect([one, other].map((document) => outlineOf(document))).toEqual(Array(2).fill('Old(Junk), Keep'));
});

// Release 1 wrote all of these. In the document, Trip was moved from Old to Keep, Photos from Attic to Keep, and Diary
// was edited, with no sync since. The late pack is from a device that edited Diary, added Late, deleted Old, emptied
// its trash, and deleted Attic.
test.each(['before', 'after'])('nothing is lost if a pack of release 1 comes %s the upgrade', async (when) => {
  const home = folderWith();
  cpSync(new URL('../fixtures/release-1/upgrade', import.meta.url), home, { recursive: true });
  const [path, shared] = [join(home, 'notes.notex'), join(home, 'sync')];
  writeFileSync(path, gunzipSync(readFileSync(`${path}.gz`)));
  const document = openDocument(path);
  document.sql.run('UPDATE sync SET folder = ?', shared);
  if (when === 'after') expect(await sync(document)).toMatchObject({ isRaised: true, isIncomplete: false });
  for (const name of packsIn(join(home, 'late'))) renameSync(join(home, 'late', name), join(shared, 'notes', name));
  expect(await sync(document)).toMatchObject({ kept: 5, conflicts: 0, isIncomplete: false });

  const fresh = join(folderWith(), 'notes.notex');
  (await Document.create(fresh)).close();
  const joiner = openDocument(fresh);
  for (const each of [document, joiner]) {
    expect(await sync(each, { folder: shared })).toMatchObject({ sent: 0, isIncomplete: false });
    expect(outlineOf(each)).toBe('Keep(Trip(Tickets, Hotel), Photos(Album)), Diary, Late');
    expect(['Diary', 'Tickets'].map((title) => noteAt(each, title).body)).toEqual(['ONE\n\nTWO\n', 'Seat 12']);
    expect(String(blobContent(each, noteAt(each, 'Tickets').attachments[0].blob))).toBe('The plan');
    expect([trashedTitles(each), await problemsOf(each)]).toEqual([['Attic'], []]);
    expect(textOfDocument(each) + textOfFolder(join(shared, 'notes'))).not.toContain('junk text');
  }
});
