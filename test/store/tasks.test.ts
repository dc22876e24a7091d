import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { changeTask } from '../../src/model/tasks/edits.js';
import { encryptNote, lockNote } from '../../src/store/edits/encryption.js';
import { editNote } from '../../src/store/edits/notes.js';
import { countDiary, editTasks, readDiary, resourcesInUse, unfinishedTasks } from '../../src/store/edits/tasks.js';
import { repairDocument } from '../../src/store/maintenance/repair.js';
import { findRow } from '../../src/store/queries/lists.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { undoOrRedo } from '../../src/store/tree/undo.js';
import { documentWith, idOf, problemsOf } from '../support/documents.js';
import { giveTasks } from '../support/tasks.js';

const names = (rows) => rows.map(({ task }) => task.name).join(' ');

async function planned() {
  const document = await documentWith('A, B');
  giveTasks(document, 'A', 'parent, -long, -finished, undated', {
    long: { start: '2027-04-01', end: '2027-06-30', resources: ['Иван'] },
    finished: { end: '2027-04-02', state: 'done' },
  });
  giveTasks(document, 'B', 'open, short', {
    open: { start: '2027-05-01' },
    short: { end: '2027-04-15', resources: ['иван', 'Anna'] },
  });
  return document;
}

test('the agenda has the unfinished leaves that end within its dates', async () => {
  const document = await planned();
  expect(names(unfinishedTasks(document, {}))).toBe('short long');
  expect(names(unfinishedTasks(document, { from: '2027-04-15', to: '2027-04-15' }))).toBe('short');
  expect(findRow(document, idOf(document, 'A')).completion).toBe(25);
});

test('the diary has those that overlap its dates, of one resource or note', async () => {
  const document = await planned();
  for (const [filter, wanted] of [
    [{}, 'short long undated open'],
    [{ from: '2027-04-20', to: '2027-04-20' }, 'long undated'],
    [{ to: '2027-03-31' }, 'undated'],
    [{ from: '2027-07-01' }, 'undated open'],
    [{ resource: 'ИВАН' }, 'short long'],
    [{ note: idOf(document, 'B') }, 'short open'],
  ]) {
    expect([names(readDiary(document, filter)), countDiary(document, filter)]).toEqual([
      wanted,
      wanted.split(' ').length,
    ]);
  }
  const [, , third] = readDiary(document, {});
  expect(names(readDiary(document, {}, third.rank, -1, 5))).toBe('long short');
  expect(resourcesInUse(document).map((name) => name.toLowerCase())).toEqual(['anna', 'иван']);
});

test('tasks go to the trash with their note, and come back with it', async () => {
  const document = await planned();
  await removeNotes(document, [{ id: idOf(document, 'A'), parent: ROOT }], 'everywhere', new Progress());
  expect(names(readDiary(document, {}))).toBe('short open');
  await undoOrRedo(document, 'undo', new Progress());
  expect(names(readDiary(document, {}))).toBe('short long undated open');
  expect(await problemsOf(document)).toEqual([]);
});

test('the tasks of a locked note can be changed', async () => {
  const document = await planned();
  const id = idOf(document, 'B');
  editNote(document, id, { body: 'secret' });
  await encryptNote(document, id, 'password', new Progress());
  lockNote(document, id);
  editTasks(document, id, (tasks) => changeTask(tasks, 'short', { state: 'done' }));
  expect(names(readDiary(document, { note: id }))).toBe('open');
});

test.each(['DELETE FROM task', "UPDATE task SET due = '2000-01-01'", 'UPDATE task SET note = note + 100'])(
  'check finds "%s", and repair mends it',
  async (damage) => {
    const document = await planned();
    document.sql.run(damage);
    expect(await problemsOf(document)).not.toEqual([]);
    await repairDocument(document, new Progress());
    expect([await problemsOf(document), names(unfinishedTasks(document, {}))]).toEqual([[], 'short long']);
  },
);
