import { repair } from '../../src/api/maintenance.js';
import { addNote, editNote } from '../../src/api/notes.js';
import { exportNotes } from '../../src/api/transfer/export.js';
import { importBranches } from '../../src/api/transfer/import.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { lastSeq } from '../../src/store/document/commit-log.js';
import { checkDocument } from '../../src/store/maintenance/check.js';
import { cancelledWhen } from '../support/cancelling.js';
import { attach, documentWith, idOf, outlineOf, trashedTitles } from '../support/documents.js';

describe('import, then remove', () => {
  const take = (document, source) =>
    importBranches(document, { source, ids: [idOf(source, 'A')], remove: true }, ROOT, new Progress());

  test('removes what arrived whole', async () => {
    const [document, source] = [await documentWith(), await documentWith('A(B), C')];
    await take(document, source);
    expect([outlineOf(document), outlineOf(source), trashedTitles(source)]).toEqual(['A(B)', 'C', ['A', 'B']]);
  });

  test.each([
    [
      'a note',
      "DELETE FROM blob_chunk; UPDATE revision SET state = json_set(state, '$.tags', json('[1]')) WHERE state LIKE '%plan%'",
    ],
    ['an attachment', 'DELETE FROM blob_chunk'],
  ])('removes nothing if %s did not, and says so', async (_, damage) => {
    const [document, source] = [await documentWith(), await documentWith('A(B)')];
    await attach(source, idOf(source, 'B'), 'plan.txt', 'The plan');
    source.sql.connection.exec(damage);
    const { warnings } = await take(document, source);
    expect([outlineOf(source), warnings.at(-1)]).toEqual(['A(B)', expect.stringContaining('nothing was removed')]);
  });

  test('is refused within one document, as is removing after an export that holds less', async () => {
    const document = await documentWith('A');
    await expect(take(document, document)).rejects.toMatchObject({ code: 'not-allowed' });
    const request = { format: 'csv', path: `${document.path}.csv`, remove: true };
    await expect(exportNotes(document, [ROOT], request, new Progress())).rejects.toMatchObject({ code: 'invalid' });
    expect(outlineOf(document)).toBe('A');
  });
});

test('an edit tells what came of a change made since its base', async () => {
  const document = await documentWith();
  const base = await addNote(document, { parent: ROOT }, { body: 'a\nb\nc\nd\ne' }, new Progress());
  const save = async (body) => (await editNote(document, base.note, { body }, new Progress(), base)).merge;
  expect([await save('A\nb\nc\nd\ne'), await save('a\nb\nc\nd\nE'), await save('X\nb\nc\nd\ne')]).toEqual([
    'none',
    'merged',
    'conflict',
  ]);
});

test('a repair names its losses even if the check after it is cancelled', async () => {
  const document = await documentWith('A');
  await attach(document, idOf(document, 'A'), 'plan.txt', 'The plan');
  document.sql.connection.exec('DELETE FROM blob');
  const found = await checkDocument(document, new Progress());
  const before = lastSeq(document.sql);
  const findings = await repair(
    document,
    found,
    cancelledWhen(() => lastSeq(document.sql) > before),
  );
  expect(findings).toMatchObject({ isChecked: false, losses: [expect.stringContaining('plan.txt')] });
});
