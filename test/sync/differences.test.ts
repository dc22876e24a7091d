import { readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { deleteNote } from '../../src/api/tree.js';
import { Progress } from '../../src/model/progress.js';
import { Eraser } from '../../src/store/document/erasure.js';
import { readHead } from '../../src/store/document/heads.js';
import { encryptNote, lockNote, unlockNote } from '../../src/store/edits/encryption.js';
import { readNote } from '../../src/store/edits/notes.js';
import { revisionsOf } from '../../src/store/records/revisions.js';
import { emptyTrash } from '../../src/store/tree/trash.js';
import { backUp, damage, mend, readableIn, restore } from '../recovery/support.js';
import { countRows, documentWith, folderWith, idOf, openDocument, problemsOf } from '../support/documents.js';
import { prose } from '../support/prose.js';
import { useCheapKeys } from './support/cheap-keys.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { packsIn, plantRecords, recordsIn, textOfDocument, textOfFolder } from './support/files.js';

const TEXT = prose(1, 7000);
const historyOf = ({ sql }, note) => revisionsOf(sql, note).map(({ id, body }) => [id, body.text()]);
const append = (document, words) => edit(document, 'X', ({ body }) => ({ body: body.text() + words }));
const sizeOf = (folder) => readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

beforeEach(useCheapKeys);

async function devices() {
  const both = await twoDevices('X');
  edit(both.one, 'X', { body: TEXT });
  await syncAll(both.one, both.other);
  return { ...both, note: idOf(both.one, 'X') };
}

async function expectJoins(shared, model, note) {
  const joiner = await documentWith();
  expect(await sync(joiner, { folder: shared })).toMatchObject({ isIncomplete: false });
  expect([historyOf(joiner, note).sort(), await problemsOf(joiner)]).toEqual([historyOf(model, note).sort(), []]);
}

async function expectRestores(document, note) {
  const out = join(folderWith(), 'test.notex');
  expect((await restore({ path: document.path, out })).warnings).toEqual([]);
  expect(historyOf(openDocument(out), note)).toEqual(historyOf(document, note));
}

test('edits and changes of fields cost what was typed, and a new device gets every version', async () => {
  const { one, other, shared, folder, note } = await devices();
  const before = sizeOf(folder);
  for (let save = 0; save < 10; save++) append(one, prose(save + 2, 70));
  edit(one, 'X', { tags: ['work'] });
  edit(other, 'X', { body: `First\n${TEXT}` });
  await syncAll(one, other, one);
  expect(sizeOf(folder) - before).toBeLessThan(4000);
  await expectJoins(shared, one, note);
});

test('a difference waits for its base, which any device sends again', async () => {
  const { one, other, shared, folder, note } = await devices();
  const earlier = packsIn(folder);
  append(one, 'more');
  await syncAll(one);
  for (const name of earlier) rmSync(join(folder, name));
  const joiner = await documentWith();
  expect(await sync(joiner, { folder: shared })).toMatchObject({ isIncomplete: true });
  await syncAll(other, joiner);
  expect(historyOf(joiner, note)).toEqual(historyOf(one, note));
});

test('an edit to a note that was erased meanwhile is sent again whole, by its author', async () => {
  const { one, other, shared, note } = await devices();
  append(other, 'typed meanwhile');
  await syncAll(other);
  await deleteNote(one, note, new Progress());
  await emptyTrash(one, new Progress());
  expect(await sync(one)).toMatchObject({ isIncomplete: true });
  await syncAll(other, one, other);
  expect(readNote(one, note).body.text()).toBe(`${TEXT}typed meanwhile`);
  expect([await sync(one), await sync(other)]).toEqual([QUIET, QUIET]);
  await expectJoins(shared, one, note);
});

describe('a plain difference that waits in a note encrypted meanwhile', () => {
  async function waiting() {
    const all = await devices();
    append(all.other, 'swordfish');
    await syncAll(all.other);
    await encryptNote(all.one, all.note, 'secret', new Progress());
    lockNote(all.one, all.note);
    expect(await sync(all.one)).toMatchObject({ isIncomplete: true });
    return all;
  }

  test('joins the note, and is gone after the next unlock', async () => {
    const { one, other, folder, note } = await waiting();
    await syncAll(other, one);
    await unlockNote(one, note, 'secret', new Progress());
    expect(readNote(one, note).body.text()).toContain('swordfish');
    await syncAll(one, other);
    expect(textOfDocument(one) + textOfDocument(other) + textOfFolder(folder)).not.toContain('swordfish');
  });

  test('is wiped by a reset, if its author never comes back', async () => {
    const { one } = await waiting();
    await sync(one, { reset: true });
    await syncAll(one);
    expect(textOfDocument(one)).not.toContain('swordfish');
  });
});

test('a difference that gives another text is not taken, and a whole copy replaces it', async () => {
  const { one, folder, note } = await devices();
  const { id: base } = readHead(one.sql, note);
  const { text, ...record } = { ...recordsIn(folder).find(({ id }) => id === base), id: 'r', body: 'r', parents: base };
  plantRecords(folder, [{ ...record, difference: { base, checksum: 1, delta: [[0, 9]] } }]);
  expect(await sync(one)).toMatchObject({ isIncomplete: true, received: 0 });
  plantRecords(folder, [{ ...record, text: text.slice(0, 9) }]);
  await syncAll(one);
  expect([readNote(one, note).body.text(), countRows(one, 'waiting')]).toEqual([TEXT.slice(0, 9), 0]);
});

test.each(['folder', 'backup'])('a chain whose base is damaged heals from the %s', async (source) => {
  const { one, shared, note } = await devices();
  for (const words of ['a', 'b', 'c']) append(one, words);
  const history = historyOf(one, note);
  await (source === 'folder' ? syncAll(one) : backUp(one));
  if (source === 'backup') renameSync(shared, `${shared}-away`);
  damage(one, "DELETE FROM body WHERE typeof(content) = 'text'");
  expect((await mend(one)).losses).toEqual([]);
  expect([historyOf(one, note), await problemsOf(one)]).toEqual([history, []]);
});

test('a backup costs what was typed, and rewrites a difference whose base is erased or in no pack', async () => {
  const { one, note } = await devices();
  const { path: folder } = await backUp(one);
  const [first, before] = [packsIn(folder), sizeOf(folder)];
  const { id } = append(one, 'swordfish');
  edit(one, 'X', { body: `${TEXT}a` });
  append(one, 'b');
  await backUp(one);
  expect(sizeOf(folder) - before).toBeLessThan(1000);
  for (const name of first) rmSync(join(folder, name));
  await backUp(one);
  await expectRestores(one, note);
  await one.transactInSteps('change', new Progress(), async (tx) => new Eraser(tx).erase(note, id));
  await backUp(one);
  expect(readableIn(folder)).not.toContain('swordfish');
  await expectRestores(one, note);
});
