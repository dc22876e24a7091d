import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { addNote, editNote } from '../../src/api/notes.js';
import { copyTree } from '../../src/api/tree.js';
import { ROOT, sameValue } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { createNote } from '../../src/store/edits/notes.js';
import { compact } from '../../src/store/maintenance/files.js';
import { findRow } from '../../src/store/queries/lists.js';
import { copyNotes } from '../../src/store/tree/copy.js';
import { undoOrRedo } from '../../src/store/tree/undo.js';
import { cancelledWhen } from '../support/cancelling.js';
import { documentWith, idOf, noteAt, openDocument, outlineOf, problemsOf } from '../support/documents.js';

const add = (document, title, progress = new Progress()) => addNote(document, { parent: ROOT }, { title }, progress);

/** Starts an import that has added a note, and goes on only when the result is called. */
async function holding(document) {
  let [begun, end] = [];
  const hasBegun = new Promise((resolve) => (begun = resolve));
  const ended = document.transactInSteps({ kind: 'import', subject: null }, new Progress(), async (tx) => {
    createNote(tx, { parent: ROOT }, { title: 'Imported' });
    await new Promise((resolve) => begun((end = resolve)));
  });
  await hasBegun;
  return () => (end(), ended);
}

describe('the write queue', () => {
  test('short and long writes of one process all succeed, in the order asked', async () => {
    const document = await documentWith('Log');
    const log = idOf(document, 'Log');
    const numbers = Array.from({ length: 50 }, (_, number) => String(number));
    await Promise.all(
      numbers.flatMap((append) => [
        editNote(document, log, { append }, new Progress()),
        copyNotes(document, [{ id: log, parent: ROOT }], 'notes', document, { list: ROOT }, new Progress()),
      ]),
    );
    expect(noteAt(document, log).body).toBe(numbers.join('\n'));
    expect([findRow(document, ROOT).children, await problemsOf(document)]).toEqual([51, []]);
  });

  test('readers see only what is committed, and a snapshot holds up no writer', async () => {
    const document = await documentWith('A');
    const finish = await holding(document);
    expect(outlineOf(document)).toBe('A');
    await document.reading(async (view) => {
      expect(outlineOf(view)).toBe('A');
      await finish();
      await add(document, 'B');
      expect([outlineOf(view), outlineOf(document)]).toEqual(['A', 'A, Imported, B']);
    });
  });

  test.each([
    ['this process', (document) => document, { activity: 'import' }],
    ['another connection', (document) => openDocument(document.path), { activity: 'import', pid: process.pid }],
  ])('a writer waits for %s, says what for, and can be cancelled', async (_, writerOf, holder) => {
    const document = await documentWith();
    const writer = writerOf(document);
    const finish = await holding(document);
    const giveUp = cancelledWhen(({ waitingFor }) => sameValue(waitingFor, holder));
    const [cancelled, patient] = [add(writer, 'Cancelled', giveUp), add(writer, 'Patient')];
    await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
    await Promise.all([finish(), patient]);
    expect(outlineOf(document)).toBe('Imported, Patient');
    expect(readdirSync(dirname(document.path)).filter((name) => name.startsWith('.'))).toEqual([]);
  });

  test('a write that fails does not stop those behind it', async () => {
    const document = await documentWith();
    const results = await Promise.allSettled([add(document, 'x'.repeat(2000)), add(document, 'B')]);
    expect([results[0].reason.code, outlineOf(document)]).toEqual(['too-large', 'B']);
  });

  test('rewriting the file waits for snapshots and writers, and they for it', async () => {
    const document = await documentWith('A');
    const slowly = async (view) => (await add(openDocument(document.path), 'B'), outlineOf(view));
    await Promise.all([
      document.reading(slowly),
      compact(document, new Progress()),
      add(document, 'C'),
      document.reading(outlineOf),
    ]);
    expect([outlineOf(document), await problemsOf(document)]).toEqual(['A, B, C', []]);
  });

  test('two documents can be copied into each other at once', async () => {
    const [one, other] = [await documentWith('A'), await documentWith('B')];
    const copy = (from, title, to) => copyTree(from, idOf(from, title), to, ROOT, new Progress());
    await Promise.all([copy(one, 'A', other), copy(other, 'B', one)]);
    expect([outlineOf(one), outlineOf(other)]).toEqual(['A, B', 'B, A']);
  });
});

describe('commits', () => {
  function listen(document) {
    const commits = [];
    document.changes.listen((commit) => commit && commits.push(commit));
    return commits;
  }

  test("name their origin, notes and links, and another process's arrive once and in order", async () => {
    const document = await documentWith('A');
    const commits = listen(document);
    const other = Document.open(document.path, null, 'script');
    const { note } = await add(other, 'B');
    await editNote(document, idOf(document, 'A'), { title: 'A' }, new Progress());
    await editNote(document, idOf(document, 'A'), { body: 'Text' }, new Progress());
    document.changes.poll();
    other.close();
    expect(commits).toEqual([
      { seq: 2, origin: 'script', notes: [note], links: [{ parent: ROOT, child: note }] },
      { seq: 3, origin: 'library', notes: [idOf(document, 'A')], links: [] },
    ]);
  });

  test('the log is bounded, and what it no longer lists is told as unknown', async () => {
    const document = await documentWith();
    const commits = listen(document);
    const other = openDocument(document.path);
    other.sql.connection.pragma('synchronous = OFF');
    for (let count = 0; count < 600; count++) await add(other, 'Note');
    other.transact(null, (tx) => Array.from({ length: 300 }, () => createNote(tx, { parent: ROOT }, {})));
    document.changes.poll();
    expect(commits.length).toBeLessThan(551);
    expect([commits[0], commits.at(-1)]).toMatchObject([
      { origin: 'unknown', notes: null },
      { seq: 602, notes: null, links: null },
    ]);
  });
});

describe("undoing one's own steps", () => {
  async function twoCallers() {
    const { path } = await documentWith();
    const open = (origin) => {
      const document = Document.open(path, null, origin);
      opened.push(document);
      return document;
    };
    return { open, ui: open('interface'), cli: open('cli') };
  }
  const opened = [];
  afterAll(() => opened.forEach((document) => document.close()));
  const own = (document, direction) => undoOrRedo(document, direction, new Progress(), 'own');
  const any = (document, direction) => undoOrRedo(document, direction, new Progress());

  test("passes over others' steps, whose coming does not end its redo", async () => {
    const { ui, cli } = await twoCallers();
    await add(ui, 'Mine');
    await add(cli, 'Theirs');
    await own(ui, 'undo');
    await expect(own(ui, 'undo')).rejects.toMatchObject({ code: 'nothing-to-undo' });
    await add(cli, 'Later');
    await expect(any(cli, 'redo')).rejects.toMatchObject({ code: 'nothing-to-redo' });
    expect(outlineOf(ui)).toBe('Theirs, Later');
    await own(ui, 'redo');
    expect(outlineOf(ui)).toBe('Mine, Theirs, Later');
  });

  test('takes those of earlier runs, and not those of a second interface', async () => {
    const { open, ui } = await twoCallers();
    await add(ui, 'Earlier');
    const next = open('interface');
    for (const began = Date.now(); Date.now() === began;) await new Promise(setImmediate);
    await add(ui, 'Beside');
    await own(next, 'undo');
    expect(outlineOf(next)).toBe('Beside');
  });

  test("the document's redo takes what was undone last", async () => {
    const { ui, cli } = await twoCallers();
    await add(ui, 'Mine');
    await add(cli, 'Theirs');
    await own(ui, 'undo');
    await any(cli, 'undo');
    await any(cli, 'redo');
    expect(outlineOf(ui)).toBe('Theirs');
  });
});
