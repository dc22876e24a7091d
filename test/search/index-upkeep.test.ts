import { existsSync, readFileSync } from 'node:fs';
import { Progress } from '../../src/model/progress.js';
import { addNote, editNote } from '../../src/store/edits/notes.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { emptyTrash } from '../../src/store/tree/trash.js';
import { outlined } from '../cli/support.js';
import { attach } from '../support/documents.js';
import { documentOf, titlesFound } from '../support/search.js';

test('erased words are gone from the bytes of the file', async () => {
  const document = await documentOf(
    Array.from({ length: 50 }, (_, number) => ({ title: 'Kept', body: `stays${number}` })),
  );
  const { note: id } = addNote(
    document,
    { parent: 'root' },
    { title: 'Qtitleword', body: 'Xolderword', tags: ['Jtagword'] },
  );
  editNote(document, id, { body: 'Znewerword Секретное' });
  await attach(document, id, 'Vfileword.txt', 'content');
  // Without their first letters, which folding changes and the index may share with a neighbour.
  const words = ['titleword', 'olderword', 'tagword', 'newerword', 'екретное', 'fileword'];
  const inFile = () => {
    const files = [document.path, `${document.path}-wal`].filter(existsSync).map((path) => readFileSync(path));
    return words.filter((word) => files.some((bytes) => bytes.includes(word)));
  };
  await removeNotes(document, [{ parent: 'root', id }], 'everywhere', new Progress());
  expect([inFile(), titlesFound(document, 'word')]).toEqual([words, []]);
  await emptyTrash(document, new Progress());
  expect([inFile(), titlesFound(document, 'tays').length]).toEqual([[], 50]);
});

const KEY = "(SELECT key FROM note WHERE title = 'Camera')";

test.each([
  ['a text that is missing', `DELETE FROM text WHERE rowid = ${KEY}`],
  ['a text of no note', "INSERT INTO text (rowid, body) VALUES (999, 'videokamera')"],
  ['lost words', 'DELETE FROM vocabulary'],
  ['a wrong title', `UPDATE label SET title = 'other' WHERE key = ${KEY}`],
  ['lost pages', 'DELETE FROM text_data WHERE id > 10'],
  ['garbled pages', "UPDATE text_data SET block = x'0000ffff01ff02ff' WHERE id > 10"],
  ['a garbled root', "UPDATE text_data SET block = x'ffffffffffffffff' WHERE id = 10"],
])('check finds %s in the index, and --repair mends it', async (_name, damage) => {
  const { document, run, json } = await outlined('Other');
  addNote(document, { parent: 'root' }, { title: 'Camera', body: 'Videokamera' });
  document.sql.connection.unsafeMode().exec(damage);
  document.close();
  expect(run('check').status).toBe(1);
  expect(json('check', '--repair')).toMatchObject({ sound: true, losses: [] });
  expect(json('search', 'okam', 'camera')).toMatchObject([{ title: 'Camera' }]);
});
