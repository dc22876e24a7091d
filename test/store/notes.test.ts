import { MAX_BODY_BYTES } from '../../src/model/note/limits.js';
import { INBOX, ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { localDate } from '../../src/model/time/dates.js';
import { headsOf, writeNote } from '../../src/store/document/heads.js';
import { addNote, editNote, readNote } from '../../src/store/edits/notes.js';
import { findRow } from '../../src/store/queries/lists.js';
import { findHeads, revisionsOf } from '../../src/store/records/revisions.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { countRows, documentWith, idOf, noteAt, openDocument, outlineOf, recordsOf } from '../support/documents.js';

const plainBodies = (document) => document.sql.values("SELECT content FROM body WHERE typeof(content) = 'text'");

describe('adding', () => {
  test('a note keeps its text exactly, and gets a tidy title and tags', async () => {
    const document = await documentWith();
    const body = "007 '); DROP TABLE note; --\r\n\0 Ёж 🦔 ";
    const { note, time } = addNote(
      document,
      { parent: ROOT },
      { title: ' A\nB ', body, tags: ['#Work, work', 'a  b'] },
    );
    expect(noteAt(openDocument(document.path), note)).toMatchObject({ title: 'A B', body, date: localDate(time) });
    expect(findRow(document, note)).toMatchObject({ tags: ['Work', 'a b'], characters: [...body].length, parents: 1 });
  });

  test('Inbox is made when it is needed, also after it was deleted', async () => {
    const document = await documentWith('A');
    addNote(document, { parent: INBOX }, { title: 'B' });
    expect(outlineOf(document)).toBe('A, Inbox(B)');
    await removeNotes(document, [{ parent: ROOT, id: INBOX }], 'here', new Progress());
    addNote(document, { parent: INBOX }, { title: 'C' });
    expect(outlineOf(document)).toBe('A, Inbox(C)');
  });

  test('a new parent is also put in Inbox', async () => {
    const document = await documentWith('A');
    addNote(document, { child: idOf(document, 'A') }, { title: 'Above' });
    expect(outlineOf(document)).toBe('A, Inbox(Above(A))');
  });

  test('past a limit, nothing changes', async () => {
    const document = await documentWith();
    const before = recordsOf(document);
    expect(() => addNote(document, { parent: INBOX }, { title: '🦔'.repeat(1001) })).toThrow('1,001 characters');
    expect(() => addNote(document, { parent: INBOX }, { body: 'x'.repeat(MAX_BODY_BYTES + 1) })).toThrow('64 MiB');
    expect(() => editNote(document, ROOT, { title: 'Top' })).toThrow('cannot be edited');
    expect(recordsOf(document)).toEqual(before);
  });
});

describe('revisions', () => {
  test('every version stays readable, and only the current one is uncompressed', async () => {
    const document = await documentWith();
    const texts = ['первый ', 'second ', 'third '].map((word) => word.repeat(1000));
    const { note } = addNote(document, { parent: ROOT }, { body: texts[0] });
    for (const body of texts.slice(1)) editNote(document, note, { body });
    expect(revisionsOf(document.sql, note).map(({ body }) => body.text())).toEqual(texts);
    expect(plainBodies(document)).toEqual([texts[2]]);
    expect(document.sql.value("SELECT max(length(content)) FROM body WHERE typeof(content) = 'blob'")).toBeLessThan(
      200,
    );

    document.transact(null, (tx) => writeNote(tx, note, revisionsOf(document.sql, note)[0]));
    expect(plainBodies(document)).toEqual([texts[0]]);
  });

  test('changing a tag copies no text, and changing nothing writes nothing', async () => {
    const document = await documentWith();
    const { note } = addNote(document, { parent: ROOT }, { title: 'A', body: 'Text' });
    editNote(document, note, { tags: ['x'], body: 'Text' });
    expect([countRows(document, 'body'), countRows(document, 'action')]).toEqual([1, 2]);
    const before = recordsOf(document);
    editNote(document, note, { title: 'A ', tags: ['#x'], body: 'Text' });
    expect(recordsOf(document)).toEqual(before);
  });
});

describe('two connections edit one note', () => {
  /** Both start from the same revision; the first saves first. */
  async function editedTwice(first, second) {
    const document = await documentWith();
    const base = addNote(document, { parent: ROOT }, { title: 'List', body: 'tea\nmilk\nbread', tags: ['old'] });
    editNote(openDocument(document.path), base.note, first, base);
    editNote(document, base.note, second, base);
    expect(findHeads(document.sql, base.note)).toEqual(headsOf(document.sql, base.note));
    return { document, note: noteAt(document, base.note) };
  }

  test('different fields and lines merge', async () => {
    const { document, note } = await editedTwice(
      { title: 'Shopping', body: 'green tea\nmilk\nbread', tags: [] },
      { title: 'List', body: 'tea\noat milk\nbread', tags: ['old', 'new'] },
    );
    expect(note).toMatchObject({
      title: 'Shopping',
      body: 'green tea\noat milk\nbread',
      tags: ['new'],
      conflict: null,
    });
    expect(plainBodies(document)).toEqual([note.body]);
  });

  test('a collision keeps both lines, and marks the note until a text without the marks is saved', async () => {
    const { document, note } = await editedTwice({ body: 'tea\ncream\nbread' }, { body: 'tea\nkefir\nbread' });
    expect(note.body).toMatch(/^tea\n<{7}.*\n(cream\n={7}.*\nkefir|kefir\n={7}.*\ncream)\n>{7}.*\nbread$/);
    editNote(document, note.id, { body: `${note.body}\nsalt` });
    expect(findRow(document, note.id).conflict).toBe(true);
    editNote(document, note.id, { body: 'tea\nkefir\nbread' });
    expect(findRow(document, note.id).conflict).toBe(false);
  });

  test('colliding titles mark the note, which names the revisions that hold both', async () => {
    const { document, note } = await editedTwice({ title: 'Mine' }, { title: 'Yours' });
    const rivals = revisionsOf(document.sql, note.id).filter(({ id }) => note.conflict.includes(id));
    expect(rivals.map(({ state }) => state.title)).toEqual(['Mine', 'Yours']);
  });

  test('the same change twice needs no merge, and the next edit descends from both', async () => {
    const { document, note } = await editedTwice({ body: 'tea' }, { body: 'tea' });
    expect([note.conflict, revisionsOf(document.sql, note.id).length]).toEqual([null, 3]);
    expect(editNote(document, note.id, { body: 'coffee' }).parents).toHaveLength(2);
    expect(plainBodies(document)).toEqual(['coffee']);
  });

  test('an edit brings back a note that was deleted meanwhile', async () => {
    const document = await documentWith('A(B, C)');
    const base = readNote(document, idOf(document, 'B'));
    const placement = { parent: idOf(document, 'A'), id: base.note };
    await removeNotes(openDocument(document.path), [placement], 'here', new Progress());
    editNote(document, base.note, { title: 'Edited' }, base);
    expect(outlineOf(document)).toBe('A(Edited, C)');
  });
});
