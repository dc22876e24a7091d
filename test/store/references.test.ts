import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { notesWithTitlePart } from '../../src/store/derived/titles.js';
import { mentionedBy } from '../../src/store/edits/mentions.js';
import { addNote, editNote } from '../../src/store/edits/notes.js';
import { findRows } from '../../src/store/queries/lists.js';
import { pathOf, resolveReference, resolveTrashed } from '../../src/store/queries/references.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { documentWith, followMention, idOf, noteAt } from '../support/documents.js';

const titlesOf = (document, ids) => findRows(document, ids).map(({ title }) => title);
const edit = (document, title, fields) => editNote(document, idOf(document, title), fields);
const trash = (document, id) => removeNotes(document, [{ parent: ROOT, id }], 'everywhere', new Progress());

describe('references', () => {
  test.each([
    ['/', '/'],
    ['/Work/Ёлка/', '/Work/Ёлка'],
    ['/work/елка', '/Work/Ёлка'],
    ['ЕЛКА', '/Work/Ёлка'],
    ['plan', '/Work/plan'],
    ['Plan', '/Plan'],
    ['TCP/IP', '/TCP/IP'],
    ['/TCP/IP/Ports', '/TCP/IP/Ports'],
    ['/etc/hosts', '//etc/hosts'],
  ])('%s names %s', async (reference, path) => {
    const document = await documentWith('Work(Ёлка, plan), Plan, TCP, TCP/IP(Ports), /etc/hosts');
    expect(pathOf(document, resolveReference(document, reference))).toBe(path);
  });

  test('an id, or its start, names a note', async () => {
    const document = await documentWith('One, Two');
    const id = idOf(document, 'Two');
    expect([resolveReference(document, id), resolveReference(document, id.slice(0, 8))]).toEqual([id, id]);
  });

  test('an ambiguous title lists the candidates, and a path tells them apart', async () => {
    const document = await documentWith('Work(Plan), Home');
    const { note } = addNote(document, { parent: idOf(document, 'Home') }, { title: 'Plan' });
    expect(() => resolveReference(document, 'Plan')).toThrow(
      /2 notes.*\n {2}\w+ {2}\/Work\/Plan\n {2}\w+ {2}\/Home\/Plan/,
    );
    expect(resolveReference(document, '/Home/Plan')).toBe(note);
  });

  test.each(['Wor', '/Plan', '/Work/Plan/More', '%', 'ro'])('"%s" names nothing', async (reference) => {
    const document = await documentWith('Work(Plan)');
    expect(() => resolveReference(document, reference)).toThrow('No note has');
  });

  test('a blank does not name a note that has no title', async () => {
    const document = await documentWith();
    addNote(document, { parent: ROOT }, { body: 'Text' });
    expect(() => resolveReference(document, ' ')).toThrow('Name a note');
  });

  test('a note in the trash is said to be there', async () => {
    const document = await documentWith('Old, New');
    const id = idOf(document, 'Old');
    await trash(document, id);
    expect(() => resolveReference(document, 'Old')).toThrow(
      expect.objectContaining({ code: 'in-trash', data: { reference: 'Old', id } }),
    );
    expect([resolveTrashed(document, 'Old'), resolveTrashed(document, id)]).toEqual([id, id]);
    expect(() => resolveTrashed(document, 'New')).toThrow('Nothing in the trash');
  });

  test('parts of a title find it, starts first', async () => {
    const document = await documentWith('A plan for Zürich, Planets, Other');
    expect(titlesOf(document, notesWithTitlePart(document.sql, 'PLAN', 9))).toEqual(['Planets', 'A plan for Zürich']);
    expect(titlesOf(document, notesWithTitlePart(document.sql, 'zur lan', 9))).toEqual(['A plan for Zürich']);
  });
});

describe('mentions', () => {
  const mentioners = (document, title) => titlesOf(document, mentionedBy(document, idOf(document, title)));

  test('survive a rename, a later edit, and a new note with the old title', async () => {
    const document = await documentWith('Diary, Plan');
    edit(document, 'Diary', { body: 'See [[Plan#Costs|the plan]].' });
    edit(document, 'Plan', { title: 'Roadmap' });
    addNote(document, { parent: ROOT }, { title: 'Plan' });
    edit(document, 'Diary', { body: 'Still [[Plan]].' });
    expect(followMention(document, 'Diary', 'Plan')).toBe('Roadmap');
    expect([mentioners(document, 'Roadmap'), mentioners(document, 'Plan')]).toEqual([['Diary'], []]);
  });

  test('an address written before its note exists counts too', async () => {
    const document = await documentWith('Diary, Work, Home');
    edit(document, 'Diary', { body: 'See mnt://Work/The_plan.' });
    const [other, meant] = ['Home', 'Work'].map((list) =>
      addNote(document, { parent: idOf(document, list) }, { title: 'The plan' }),
    );
    expect([meant, other].map(({ note }) => titlesOf(document, mentionedBy(document, note)))).toEqual([['Diary'], []]);
  });

  test('one written before its note exists counts from then on, and survives a rename too', async () => {
    const document = await documentWith('Diary');
    const { time } = edit(document, 'Diary', { body: 'To write: [[plan]].' });
    expect(followMention(document, 'Diary', 'plan')).toBeUndefined();
    addNote(document, { parent: ROOT }, { title: 'Plan' });
    expect(mentioners(document, 'Plan')).toEqual(['Diary']);
    edit(document, 'Plan', { title: 'Roadmap' });
    expect([followMention(document, 'Diary', 'plan'), mentioners(document, 'Roadmap')]).toEqual(['Roadmap', ['Diary']]);
    expect(noteAt(document, 'Diary').modified).toBe(time);
  });

  test('go with their text, and with their note', async () => {
    const document = await documentWith('One, Two, Plan');
    for (const title of ['One', 'Two']) edit(document, title, { body: '[[Plan]] and [[plan]]' });
    expect(mentioners(document, 'Plan')).toEqual(['One', 'Two']);
    edit(document, 'One', { body: 'Plan' });
    await trash(document, idOf(document, 'Two'));
    expect(mentioners(document, 'Plan')).toEqual([]);
  });
});
