import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { readHead, setTrashed, writeNote } from '../../src/store/document/heads.js';
import { restoreVersion, versionsOf } from '../../src/store/edits/history.js';
import { addNote, createNote, editNote } from '../../src/store/edits/notes.js';
import { moveNotes } from '../../src/store/tree/arrange.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { emptyTrash } from '../../src/store/tree/trash.js';
import { describeStep, nextStep, undoOrRedo } from '../../src/store/tree/undo.js';
import {
  documentWith,
  folderWith,
  idOf,
  importPaths,
  noteAt,
  openDocument,
  outlineOf,
  placementAt,
  trashedTitles,
  updateState,
} from '../support/documents.js';

const undo = (document) => undoOrRedo(document, 'undo', new Progress());
const redo = (document) => undoOrRedo(document, 'redo', new Progress());
const move = (document, path, list) =>
  moveNotes(document, [placementAt(document, path)], { list: idOf(document, list) }, new Progress());
const remove = (document, path) => removeNotes(document, [placementAt(document, path)], 'here', new Progress());
/** A change that is no step of this copy's undo, as one that sync brings. */
const fromOutside = (document, work) => openDocument(document.path).transact(null, work);

test('undo and redo survive reopening, and name their step', async () => {
  const first = await documentWith('A(X), B');
  await move(first, 'A/X', 'B');
  first.close();
  const second = openDocument(first.path);
  expect(describeStep(second, await undo(second))).toBe('move "X"');
  expect(outlineOf(second)).toBe('A(X), B');
  await expect(undo(second)).rejects.toThrow('There is nothing to undo.');
  second.close();
  const third = openDocument(first.path);
  await redo(third);
  expect(outlineOf(third)).toBe('A, B(X)');
  await expect(redo(third)).rejects.toThrow('There is nothing to redo.');
});

test('an import is one step, and its notes do not go to the trash', async () => {
  const document = await documentWith('A');
  await importPaths(document, [folderWith({ 'one.md': 'One', 'deep/two.md': 'Two' })]);
  const imported = outlineOf(document);
  await undo(document);
  expect([outlineOf(document), trashedTitles(document)]).toEqual(['A', []]);
  await redo(document);
  expect(outlineOf(document)).toBe(imported);
});

describe('undo spares what came from outside', () => {
  test('other lines and fields of the note', async () => {
    const document = await documentWith();
    const { note } = addNote(document, { parent: ROOT }, { title: 'A', body: 'one\ntwo\nthree\n' });
    editNote(document, note, { body: 'ONE\ntwo\nthree\n' });
    fromOutside(document, (tx) => {
      const state = { ...readHead(tx.sql, note).state, title: 'B' };
      writeNote(tx, note, { state, body: { id: null, text: () => 'ONE\ntwo\nTHREE\n' } });
    });
    await undo(document);
    expect(noteAt(document, 'B')).toMatchObject({ body: 'one\ntwo\nTHREE\n', conflict: null });
  });

  test('an edit of a new note, which then stays in its place', async () => {
    const document = await documentWith('A');
    const { note } = addNote(document, { parent: idOf(document, 'A') }, { title: 'New' });
    fromOutside(document, (tx) => updateState(tx, note, { title: 'Needed' }));
    await undo(document);
    expect(outlineOf(document)).toBe('A(Needed)');
  });

  test('a note added to a new list', async () => {
    const document = await documentWith();
    const { note } = addNote(document, { parent: ROOT }, { title: 'List' });
    fromOutside(document, (tx) => createNote(tx, { parent: note }, { title: 'Theirs' }));
    await undo(document);
    expect(outlineOf(document)).toBe('Theirs');
    await redo(document);
    expect(outlineOf(document)).toBe('List(Theirs)');
  });

  test('the deletion of an edited note', async () => {
    const document = await documentWith('A');
    const { note } = editNote(document, idOf(document, 'A'), { title: 'B' });
    fromOutside(document, (tx) => setTrashed(tx, note, { at: 1, reason: 'deleted' }));
    await undo(document);
    expect([outlineOf(document), trashedTitles(document)]).toEqual(['', ['A']]);
  });
});

test('a note stays where it is if the list that it came from has been erased', async () => {
  const document = await documentWith('A(X), B');
  await move(document, 'A/X', 'B');
  await remove(document, 'A');
  await emptyTrash(document, new Progress());
  await undo(document);
  expect([outlineOf(document), nextStep(document, 'undo')]).toEqual(['B(X)', undefined]);
});

test('history lists what a reader would notice, and restoring a version adds to it', async () => {
  const document = await documentWith('A, Other');
  const id = idOf(document, 'A');
  const bodies = () => versionsOf(document, id).map(({ body }) => body.text());
  for (const body of ['one', 'two']) editNote(document, id, { body });
  await remove(document, 'A');
  await undo(document);
  expect(bodies()).toEqual(['two', 'one', '']);
  const earlier = versionsOf(document, id)[1].id;
  restoreVersion(document, id, earlier);
  expect(bodies()).toEqual(['one', 'two', 'one', '']);
  expect(() => restoreVersion(document, idOf(document, 'Other'), earlier)).toThrow('belongs to another note');
});
