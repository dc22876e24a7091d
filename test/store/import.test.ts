import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { editNote, readNote } from '../../src/store/edits/notes.js';
import { importNotes } from '../../src/store/tree/import.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { countRows, documentWith, followMention, idOf, noteAt, outlineOf, recordsOf } from '../support/documents.js';

const note = (title, fields = {}) => ({
  kind: 'note',
  note: { source: title, title, parents: [], body: '', ...fields },
});
const take = (document, items, target = ROOT) => importNotes(document, items, target, new Progress());

test('notes land under the target as one step, in whatever order their parents come', async () => {
  const document = await documentWith('Target');
  const items = [note('C', { parents: ['A', 'B'] }), note('A'), note('B', { container: true })];
  expect(await take(document, items, idOf(document, 'Target'))).toMatchObject({ imported: 2, folders: 1 });
  expect([outlineOf(document), countRows(document, 'action')]).toEqual(['Target(A(C), B(C))', 1]);
});

test('a note whose parent never comes, or that hangs on a loop, is still shown', async () => {
  const document = await documentWith();
  await take(document, [
    note('A', { parents: ['Lost'] }),
    note('B', { parents: ['C'] }),
    note('C', { parents: ['B'] }),
  ]);
  expect(['A, B(C(B))', 'A, C(B(C))']).toContain(outlineOf(document));
});

test('each loss is named, and the rest goes on', async () => {
  const document = await documentWith();
  const read = () => {
    throw new Error('Unplugged');
  };
  const long = 'я'.repeat(1001);
  const summary = await take(document, [
    { kind: 'skipped', message: 'Unreadable' },
    note('Huge', { body: 'x'.repeat(2 ** 26 + 1) }),
    note('A', { attachments: [{ name: 'a.pdf', read }] }),
    note(long, { body: 'Text' }),
  ]);
  expect(summary).toMatchObject({ imported: 2, skipped: 2 });
  expect(summary.warnings.join('\n')).toMatch(/^Unreadable\n"Huge".*64 MiB.\n"A": a.pdf .*Unplugged\n.*shortened/);
  expect(noteAt(document, long.slice(1)).body).toBe(`${long}\n\nText`);
});

test('a cancelled import leaves nothing', async () => {
  const document = await documentWith('A');
  const before = recordsOf(document);
  function* endless() {
    for (let number = 0; ; number++) yield note(String(number));
  }
  const impatient = new Progress((progress) => progress.cancel());
  await expect(importNotes(document, endless(), ROOT, impatient)).rejects.toThrow('Cancelled');
  expect(recordsOf(document)).toEqual(before);
});

describe('importing again', () => {
  test("keeps the user's edits, however often the source changes", async () => {
    const document = await documentWith();
    const importBody = (body) => take(document, [note('A', { body })]);
    await importBody('a\nb\nc');
    const edited = editNote(document, idOf(document, 'A'), { body: 'mine\nb\nc' });
    expect(await importBody('a\nb\nc')).toMatchObject({ updated: 0, skipped: 1, unchanged: 1 });
    expect(await importBody('a\nb\nc2')).toMatchObject({ imported: 0, updated: 1 });
    // An editor that was open during the import saves now.
    editNote(document, edited.note, { tags: ['mine'] }, edited);
    for (const last of ['c3', 'c', 'c4']) {
      await importBody(`a\nb\n${last}`);
      expect(noteAt(document, 'A')).toMatchObject({ body: `mine\nb\n${last}`, tags: ['mine'], conflict: null });
    }
  });

  test('keeps both where the user and the source changed one line', async () => {
    const document = await documentWith();
    await take(document, [note('A', { body: 'old' })]);
    const { note: id } = editNote(document, idOf(document, 'A'), { body: 'mine' });
    await take(document, [note('A', { body: 'theirs' })]);
    const { state, body } = readNote(document, id);
    expect(state.conflict).toHaveLength(2);
    expect(body.text().split('\n')).toEqual(expect.arrayContaining(['mine', 'theirs']));
  });

  test('does not put back a placement that the user removed', async () => {
    const document = await documentWith();
    const items = [note('A'), note('B'), note('C', { parents: ['A', 'B'] })];
    await take(document, items);
    await removeNotes(document, [{ parent: idOf(document, 'A'), id: idOf(document, 'C') }], 'here', new Progress());
    await take(document, items);
    expect(outlineOf(document)).toBe('A, B(C)');
  });

  test('changes nothing for a mention of a note that never came, and binds it when the note does', async () => {
    const document = await documentWith();
    const mentioning = note('A', { body: '[[b]]', mentions: new Map([['b', 'Later']]) });
    await take(document, [mentioning]);
    const before = recordsOf(document);
    expect(await take(document, [mentioning])).toMatchObject({ updated: 0, unchanged: 1 });
    expect(recordsOf(document)).toEqual(before);
    await take(document, [mentioning, note('Later')]);
    expect(followMention(document, 'A', 'b')).toBe('Later');
  });
});
