import { jest } from '@jest/globals';
import { readBranches } from '../../src/formats/notex.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { changeTask, newTask } from '../../src/model/tasks/edits.js';
import { withEvent } from '../../src/model/time/event.js';
import { readHead } from '../../src/store/document/heads.js';
import { resolutionsOf, resolveConflict } from '../../src/store/edits/conflicts.js';
import { decryptNote } from '../../src/store/edits/encryption.js';
import { restoreVersion } from '../../src/store/edits/history.js';
import { editNote, readNote } from '../../src/store/edits/notes.js';
import { editTasks } from '../../src/store/edits/tasks.js';
import { repairDocument } from '../../src/store/maintenance/repair.js';
import { copyNotes } from '../../src/store/tree/copy.js';
import { importNotes } from '../../src/store/tree/import.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { emptyTrash, restoreNotes } from '../../src/store/tree/trash.js';
import { undoOrRedo } from '../../src/store/tree/undo.js';
import { encrypt, unlock } from '../encryption/support.js';
import { eventOf } from '../events/support.js';
import { attach, documentWith, idOf, placementAt, problemsOf, updateState } from '../support/documents.js';
import { useCheapKeys } from '../sync/support/cheap-keys.js';
import { edit, syncAll, twoDevices } from '../sync/support/devices.js';

const KEPT = {
  later: { a: 1 },
  seal: 'x',
  event: { place: 'p' },
  tasks: [{ effort: 2 }],
  attachments: [{ kind: 'k' }],
};
const progress = () => new Progress();

const storedAt = ({ sql }, id) =>
  JSON.parse(sql.value('SELECT state FROM revision WHERE id = ?', readHead(sql, id).id));
const expectKept = (document, more = {}) =>
  expect(storedAt(document, idOf(document, 'A'))).toMatchObject({ ...KEPT, ...more });
const setState = (document, id, fields) =>
  document.transact({ kind: 'edit', subject: id }, (tx) => updateState(tx, id, fields));

/** Gives the note A a revision such as a later version would write. */
async function writeLater(document) {
  const id = idOf(document, 'A');
  await attach(document, id, 'f', 'content');
  setState(document, id, {
    unknown: { later: { a: 1 }, seal: 'x' },
    event: eventOf('2037-01-01', { place: 'p' }),
    tasks: [{ ...newTask('t'), position: 'a0', effort: 2 }],
    attachments: [{ ...readNote(document, id).state.attachments[0], kind: 'k' }],
  });
  return { document, id };
}

const laterNote = async () => writeLater(await documentWith('A'));

beforeEach(useCheapKeys);
afterEach(() => jest.restoreAllMocks());

test('edits, undo and redo keep them', async () => {
  const { document, id } = await laterNote();
  editNote(document, id, { tags: ['t'], body: 'text' });
  editTasks(document, id, (tasks) => changeTask(tasks, 't', { name: 'Named' }));
  editNote(document, id, ({ state }) => withEvent(state, eventOf('2037-02-02')));
  for (const direction of ['undo', 'undo', 'undo', 'redo']) {
    expectKept(document);
    await undoOrRedo(document, direction, progress());
  }
  expectKept(document, { tags: ['t'] });
});

test('the trash keeps them, and erasing drops them', async () => {
  const { document, id } = await laterNote();
  const remove = () => removeNotes(document, [placementAt(document, 'A')], 'here', progress());
  await remove();
  await restoreNotes(document, [id], progress());
  expectKept(document);
  await remove();
  await emptyTrash(document, progress());
  expect(Object.keys(storedAt(document, id))).toEqual(['trashed']);
});

test('a restored version brings back its own, and leaves those that came later', async () => {
  const { document, id } = await laterNote();
  const version = readNote(document, id).id;
  setState(document, id, { unknown: { later: 2, latest: 3 } });
  restoreVersion(document, id, version);
  expectKept(document, { latest: 3 });
});

test.each(['first', 'second', 'both'])('a conflict, a repair, and choosing %s keep them', async (way) => {
  const { document, id } = await laterNote();
  const base = readNote(document, id);
  for (const color of ['#000000', '#ffffff']) editNote(document, id, { color }, base);
  expect(await repairDocument(document, progress())).toEqual([]);
  const seen = readNote(document, id);
  expect(seen.state.disputes).toHaveLength(1);
  resolveConflict(document, seen, resolutionsOf(document, seen)[way]);
  expectKept(document);
});

test('a head that repair makes has them', async () => {
  const { document, id } = await laterNote();
  document.sql.run("UPDATE revision SET state = '{' WHERE id = ?", editNote(document, id, { tags: ['t'] }).id);
  await repairDocument(document, progress());
  expectKept(document, { tags: ['t'] });
});

test('a copy in another document has them', async () => {
  const [{ document }, other] = [await laterNote(), await documentWith()];
  await copyNotes(document, [placementAt(document, 'A')], 'trees', other, { list: ROOT }, progress());
  expectKept(other);
});

test('an import brings them, and the next one leaves those that were added since', async () => {
  const [{ document, id }, other] = [await laterNote(), await documentWith()];
  const take = () => importNotes(other, readBranches(document, [id]), ROOT, progress());
  await take();
  expectKept(other);
  const copy = readNote(other, idOf(other, 'A'));
  setState(other, copy.note, { unknown: { ...copy.state.unknown, own: 1 } });
  editNote(document, id, { body: 'new' });
  expect(await take()).toMatchObject({ updated: 1 });
  expectKept(other, { own: 1 });
});

test('they stay outside the envelope', async () => {
  const { document, id } = await laterNote();
  await encrypt(document, 'A');
  expectKept(document, { encrypted: true });
  await unlock(document, 'A');
  editNote(document, id, { body: 'secret' });
  await decryptNote(document, id, progress());
  expectKept(document);
});

test('a tag edit on another device sends them back', async () => {
  const { one, other } = await twoDevices('A');
  await writeLater(one);
  await syncAll(one, other);
  edit(other, 'A', { tags: ['t'] });
  edit(one, 'A', { body: 'meanwhile' });
  await syncAll(other, one, other);
  for (const document of [one, other]) expectKept(document, { tags: ['t'] });
  expect(await problemsOf(other)).toEqual([]);
});

test('a revision made while another device encrypts the note keeps them', async () => {
  const { one, other } = await twoDevices('A');
  edit(one, 'A', { body: 'secret' });
  await syncAll(one, other);
  await encrypt(one, 'A');
  await writeLater(other);
  await syncAll(one, other, one, other);
  for (const document of [one, other]) expectKept(document, { encrypted: true });
});
