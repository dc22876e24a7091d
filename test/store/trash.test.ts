import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { INBOX, ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { keepDraft } from '../../src/store/document/drafts.js';
import { addNote, createNote, editNote, readNote } from '../../src/store/edits/notes.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { emptyTrash, readTrash, restoreNotes } from '../../src/store/tree/trash.js';
import { nextStep, undoOrRedo } from '../../src/store/tree/undo.js';
import {
  attach,
  blobContent,
  documentWith,
  idOf,
  noteAt,
  openDocument,
  outlineOf,
  placementAt,
  problemsOf,
  trashedTitles,
  updateState,
} from '../support/documents.js';

const remove = (document, ...paths) => {
  const placements = paths.map((path) => placementAt(document, path));
  return removeNotes(document, placements, 'here', new Progress());
};
const restore = (document, ...titles) => {
  const ids = titles.map((title) => readTrash(document, title)[0]?.id ?? idOf(document, title));
  return restoreNotes(document, ids, new Progress());
};
const bytesOf = ({ path }) => [path, `${path}-wal`].map((file) => readFileSync(file, 'latin1')).join();

describe('restoring', () => {
  test('brings back what went with a note, and not what was deleted before, even within a millisecond', async () => {
    const document = await documentWith('First, A(X, Y(Z)), Last');
    const { now } = Date;
    Date.now = () => 1_800_000_000_000;
    await remove(document, 'A/X');
    await remove(document, 'A').finally(() => (Date.now = now));
    expect(
      readTrash(document)
        .map(({ title }) => title)
        .join(),
    ).toMatch(/^A,.,.,X$/);
    expect(await restore(document, 'A')).toEqual({ restored: 3, inInbox: 0 });
    expect([outlineOf(document), trashedTitles(document)]).toEqual(['First, A(Y(Z)), Last', ['X']]);
  });

  test('a note whose list is gone goes to Inbox, with its children still inside it', async () => {
    const document = await documentWith('A(X(Y))');
    await remove(document, 'A');
    expect(await restore(document, 'Y', 'X')).toEqual({ restored: 2, inInbox: 1 });
    expect(outlineOf(document)).toBe('Inbox(X(Y))');
  });

  test('a note that is not in the trash is refused, wherever it comes among the others', async () => {
    const document = await documentWith('A, B');
    await remove(document, 'A');
    await expect(restore(document, 'A', 'B')).rejects.toThrow('"B" is not in the trash.');
    expect(outlineOf(document)).toBe('B');
  });
});

describe('emptying', () => {
  test('leaves no word of the notes in the file or its journal', async () => {
    const document = await documentWith('Keep');
    const oldBody = 'secretold '.repeat(900);
    const first = addNote(document, { parent: ROOT }, { title: 'secrettitle', body: oldBody, tags: ['secrettag'] });
    const { id, note } = editNote(document, first.note, { body: 'secretbody [[secretmention]]' });
    await attach(document, note, 'secretname.txt', 'secretfile');
    const shared = await attach(document, note, 'shared.txt', 'Shared');
    await attach(document, idOf(document, 'Keep'), 'shared.txt', 'Shared');
    keepDraft(document, 'draft', { origin: { note, revision: id }, title: 'secretdraft', changes: [] }, true);
    await remove(document, 'secrettitle');
    document.transact({ kind: 'add', subject: null }, (tx) => {
      updateState(tx, createNote(tx, { parent: ROOT }, { title: 'secretundone' }).note, { created: 0 });
    });
    await undoOrRedo(document, 'undo', new Progress());

    const packed = [deflateRawSync(oldBody, { level: 2 }), deflateRawSync('secretfile', { level: 1 })];
    const traces = ['secret', ...packed.map((bytes) => bytes.toString('latin1'))];
    expect(traces.filter((trace) => bytesOf(document).includes(trace))).toEqual(traces);
    expect(await emptyTrash(document, new Progress())).toBe(1);
    expect(traces.filter((trace) => bytesOf(document).includes(trace))).toEqual([]);
    expect([blobContent(document, shared).toString(), nextStep(document, 'redo')]).toEqual(['Shared', undefined]);
    expect(await problemsOf(document)).toEqual([]);
  });

  test('nor in the unused part of pages that they shared with other notes', async () => {
    const document = await documentWith('Keep, Drop');
    const lists = [idOf(document, 'Keep'), idOf(document, 'Drop')];
    document.transact(null, (tx) => {
      const wordOf = (number) => (number % 2 === 1 ? 'secret' : 'public');
      const ids = Array.from({ length: 3000 }, (_, number) => {
        const title = `${(number * 7919) % 1009} ${wordOf(number)}${'x'.repeat((number * 13) % 60)}`;
        return createNote(tx, { parent: lists[number % 2] }, { title }).note;
      });
      // Rows that grow make SQLite move their neighbours, which leaves copies of those behind.
      for (let number = 0; number < ids.length; number += 3) {
        updateState(tx, ids[number], {
          title: `${(number * 17) % 991} ${wordOf(number)}${'y'.repeat(number % 200)}`,
        });
      }
    });
    await remove(document, 'Drop');
    await emptyTrash(document, new Progress());
    expect(bytesOf(document).match(/secret/g)?.length ?? 0).toBe(0);
  });

  test('says so if a reader keeps the old pages alive', async () => {
    const document = await documentWith('A');
    const reader = openDocument(document.path);
    await remove(document, 'A');
    document.sql.connection.pragma('busy_timeout = 0');
    await reader.reading(async (view) => {
      outlineOf(view);
      await expect(emptyTrash(document, new Progress())).rejects.toThrow('traces of it may remain');
    });
    expect(trashedTitles(document)).toEqual([]);
  });

  test('an edit that was under way is still saved', async () => {
    const document = await documentWith('A');
    const id = idOf(document, 'A');
    editNote(document, id, { body: 'Words' });
    await attach(document, id, 'plan.txt', 'The plan');
    const base = readNote(document, id);
    base.body.text();
    await remove(document, 'A');
    await emptyTrash(document, new Progress());
    editNote(document, id, { title: 'B' }, base);
    expect(noteAt(document, 'B')).toMatchObject({ body: 'Words', attachments: [] });
    expect(await problemsOf(document)).toEqual([]);
  });

  test('Inbox is made anew afterwards', async () => {
    const document = await documentWith();
    addNote(document, { parent: INBOX }, { title: 'Old' });
    await remove(document, 'Inbox');
    await emptyTrash(document, new Progress());
    addNote(document, { parent: INBOX }, { title: 'New' });
    expect(outlineOf(document)).toBe('Inbox(New)');
  });
});
