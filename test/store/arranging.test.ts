import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { BLANK_TASK } from '../../src/model/tasks/tasks.js';
import { setSort } from '../../src/store/document/preferences.js';
import { editNote } from '../../src/store/edits/notes.js';
import { moveNotes } from '../../src/store/tree/arrange.js';
import { copyNotes, transferNotes } from '../../src/store/tree/copy.js';
import { shiftNotes } from '../../src/store/tree/order.js';
import { cancelledWhen } from '../support/cancelling.js';
import {
  attach,
  blobContent,
  countRows,
  documentWith,
  folderWith,
  idOf,
  noteAt,
  openDocument,
  outlineOf,
  placementAt,
  recordsOf,
  trashedTitles,
  updateState,
} from '../support/documents.js';

const chosen = (document, paths) => paths.split(' ').map((path) => placementAt(document, path));
const into = (document, list) => ({ list: idOf(document, list) });
const move = (document, paths, target) => moveNotes(document, chosen(document, paths), target, new Progress());
const copy = (source, paths, depth, destination, list) =>
  copyNotes(source, chosen(source, paths), depth, destination, into(destination, list), new Progress());
const transfer = (source, paths, destination, list = '/') =>
  transferNotes(source, chosen(source, paths), destination, into(destination, list), new Progress());

describe('moving', () => {
  test.each([
    ['A(X(Y)), B', 'A/X', 'B', 'A, B(X(Y))', 0],
    ['A(X), B(X, Z)', 'A/X', 'B', 'A, B(X, Z)', 0],
    ['A(B), C', 'A C', 'B', 'A(B(C))', 1],
    ['A(B), B', 'A', 'B', 'B(A(B))', 0],
    ['A(X), B(X)', 'A B', 'X', 'B(X(A(X)))', 1],
  ])('in %s, %s to %s gives %s', async (outline, paths, list, result, skipped) => {
    const document = await documentWith(outline);
    expect(await move(document, paths, into(document, list))).toMatchObject({ skipped });
    expect(outlineOf(document)).toBe(result);
  });

  test('a note goes between two that two devices gave one position', async () => {
    const document = await documentWith('A, B, X');
    for (const table of ['link', 'entry'])
      document.sql.run(`UPDATE ${table} SET position = 'a0' WHERE position = 'a1'`);
    const [first, second] = outlineOf(document).split(', ');
    await move(document, 'X', { list: ROOT, beside: { id: idOf(document, second), side: -1 } });
    expect(outlineOf(document)).toBe(`${first}, X, ${second}`);
  });

  test.each([
    ['B D', -1, 'B, A, D, C', 2],
    ['A B D', -1, 'A, B, D, C', 1],
    ['B A', 1, 'C, A, B, D', 2],
    ['D', 1, 'A, B, C, D', 0],
  ])('shifting %s by %i gives %s', async (paths, direction, result, moved) => {
    const document = await documentWith('A, B, C, D');
    expect(await shiftNotes(document, chosen(document, paths), direction, new Progress())).toBe(moved);
    expect([outlineOf(document), countRows(document, 'action')]).toEqual([result, Math.sign(moved)]);
  });

  test('a sorted list cannot be reordered', async () => {
    const document = await documentWith('B, A');
    setSort(document, ROOT, { by: 'title', descending: false });
    await expect(shiftNotes(document, chosen(document, 'A'), 1, new Progress())).rejects.toThrow('This list is sorted');
  });
});

describe('copying', () => {
  test.each([
    ['A', 'notes', 'A'],
    ['A', 'trees', 'A(B(C), D(C), E)'],
    ['A A/B/C', 'notes', 'A, C'],
    ['A/B/C A', 'trees', 'A(B(C), D(C), E)'],
    ['A A/B', 'branches', 'A(B)'],
    ['A A/B/C', 'branches', 'A(B(C), D(C))'],
  ])('%s as %s gives %s', async (paths, depth, result) => {
    const [source, destination] = [await documentWith('A(B(C), D(C), E)'), await documentWith()];
    const { done } = await copy(source, paths, depth, destination, '/');
    expect([outlineOf(destination), done]).toEqual([result, new Set(result.match(/\w/g)).size]);
  });

  test('editing a copy never changes the original', async () => {
    const document = await documentWith('A(X), B');
    await copy(document, 'A', 'trees', document, '/A/X');
    editNote(document, idOf(document, '/A/X/A/X'), { title: 'Y' });
    expect(outlineOf(document)).toBe('A(X(A(Y))), B');
  });

  test('mentions inside the copy point at the copies, and the others where they did', async () => {
    const [document, other] = [await documentWith('A(X, Y), Outside, B'), await documentWith()];
    editNote(document, idOf(document, 'X'), { body: '[[Y]], [[Outside]]' });
    editNote(document, idOf(document, 'Y'), { title: 'Renamed' });
    const mentioned = (within, path) => noteAt(within, path).mentions.map(([, id]) => id);
    await copy(document, 'A', 'trees', document, 'B');
    await copy(document, 'A', 'trees', other, '/');
    expect(mentioned(document, '/B/A/X')).toEqual([idOf(document, '/B/A/Renamed'), idOf(document, 'Outside')]);
    expect(mentioned(document, '/A/X')).toEqual([idOf(document, '/A/Renamed'), idOf(document, 'Outside')]);
    expect(mentioned(other, 'X')).toEqual([idOf(other, 'Renamed')]);
  });

  test('attachments, tasks, fields and the sort come along', async () => {
    const [document, other] = [await documentWith('A(Z, Y), B'), await documentWith()];
    const id = idOf(document, 'A');
    const blob = await attach(document, id, 'plan.txt', 'The plan');
    editNote(document, id, { body: 'Words', tags: ['work'], color: '#ff0000' });
    document.transact(null, (tx) =>
      updateState(tx, id, { tasks: [{ ...BLANK_TASK, id: 't', name: 'Book the hall' }] }),
    );
    setSort(document, id, { by: 'title', descending: false });
    await copy(document, 'A', 'trees', document, 'B');
    await copy(document, 'A', 'trees', other, '/');
    for (const made of [noteAt(document, '/B/A'), noteAt(other, 'A')])
      expect({ ...made, id }).toEqual(noteAt(document, '/A'));
    expect([blobContent(other, blob).toString(), countRows(document, 'blob')]).toEqual(['The plan', 1]);
    expect(outlineOf(other)).toBe('A(Y, Z)');
  });
});

describe('moving between documents', () => {
  test('a note that another list holds stays there too', async () => {
    const [source, destination] = [await documentWith('A(X, Y), B(X)'), await documentWith()];
    await transfer(source, 'A', destination);
    expect([outlineOf(source), trashedTitles(source), outlineOf(destination)]).toEqual(['B(X)', ['A', 'Y'], 'A(X, Y)']);
  });

  test('a read-only document on either side stops it before anything is written', async () => {
    const [writable, closed] = [await documentWith('A'), await documentWith('B')];
    closed.close();
    const path = join(folderWith({ 'old.notex': readFileSync(closed.path) }), 'old.notex');
    chmodSync(path, 0o400);
    const before = recordsOf(writable);
    await expect(transfer(writable, 'A', openDocument(path))).rejects.toThrow('old is read-only');
    await expect(transfer(openDocument(path), 'B', writable)).rejects.toThrow('old is read-only');
    expect(recordsOf(writable)).toEqual(before);
  });

  test('if the originals cannot be removed, it says that the notes are in both', async () => {
    const [source, destination] = [await documentWith('A'), await documentWith()];
    const giveUp = cancelledWhen(({ waitingFor }) => waitingFor !== null);
    await openDocument(source.path).transactInSteps('change', new Progress(), () =>
      expect(transferNotes(source, [placementAt(source, 'A')], destination, { list: ROOT }, giveUp)).rejects.toThrow(
        'but are still in test too. The wait',
      ),
    );
    expect([outlineOf(source), outlineOf(destination)]).toEqual(['A', 'A']);
  });

  test('one file that is open twice is one document', async () => {
    const document = await documentWith('A(B)');
    await expect(transfer(document, 'A', openDocument(document.path), 'B')).rejects.toThrow('its own branch');
  });
});
