import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { addNote, createNote, editNote } from '../../src/store/edits/notes.js';
import { repairDocument } from '../../src/store/maintenance/repair.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { nextStep, undoOrRedo } from '../../src/store/tree/undo.js';
import { cancelledWhen } from '../support/cancelling.js';
import {
  attach,
  countRows,
  documentWith,
  folderWith,
  idOf,
  noteAt,
  openDocument,
  outlineOf,
  placementAt,
  problemsOf,
  recordsOf,
  trashedTitles,
} from '../support/documents.js';

const PAGE = 4096;
const OUTLINE = 'A(X), B(X)';
const X = "(SELECT id FROM note WHERE title = 'X')";
const HEAD = "(SELECT heads FROM note WHERE title = 'X')";
const BODY = "(SELECT body FROM note WHERE title = 'X')";

let kept;
const repair = (document) => repairDocument(document, new Progress(), { onKept: (path) => (kept = path) });

async function sample() {
  const document = await documentWith(`${OUTLINE}, Gone`);
  const id = idOf(document, 'X');
  await attach(document, id, 'plan.txt', 'The plan');
  editNote(document, id, { body: 'Old' });
  editNote(document, id, { body: 'New [[A]]', tags: ['work'] });
  await removeNotes(document, [placementAt(document, 'Gone')], 'here', new Progress());
  return document;
}

async function damaged(statements) {
  const document = await sample();
  const before = noteAt(document, 'X');
  document.sql.connection.exec(`PRAGMA foreign_keys = OFF; ${statements}; PRAGMA foreign_keys = ON`);
  return { document, before };
}

/** Sees that the damage is found and mended, and that the document can be worked with again. */
async function mend(document) {
  expect(await problemsOf(document)).not.toEqual([]);
  const lines = await repair(document);
  expect(await problemsOf(document)).toEqual([]);
  addNote(document, { parent: ROOT }, { title: 'Afterwards' });
  await undoOrRedo(document, 'undo', new Progress());
  return lines;
}

test.each(['half a pair \ud83d of surrogates', 'a \0 byte', '\ufeffa mark'])(
  '%j is not taken for damage',
  async (body) => {
    const document = await documentWith('X');
    for (const text of [body, 'Next']) {
      editNote(document, idOf(document, 'X'), { body: text });
      expect(await problemsOf(document)).toEqual([]);
    }
  },
);

test('repairing a sound document changes no record', async () => {
  const document = await sample();
  const before = recordsOf(document);
  expect([await problemsOf(document), await repair(document), recordsOf(document)]).toEqual([[], [], before]);
});

test.each([
  "UPDATE note SET title = 'Wrong', children = 7",
  'UPDATE note SET characters = 7',
  `DELETE FROM note WHERE id = ${X}`,
  'DELETE FROM entry; DELETE FROM tag; DELETE FROM mention',
  "INSERT INTO tag VALUES (99, 'stray', 'stray')",
  'DELETE FROM link',
  `UPDATE link SET position = '!' WHERE child = ${X}`,
  `INSERT INTO link VALUES ('root', ${X}, 1, 1, 'a0', 1)`,
  "INSERT INTO preference VALUES ('sort root', '{')",
  "UPDATE action_note SET before = 'unknown'",
  'DELETE FROM action',
  'DROP INDEX note_by_title; DROP TRIGGER entry_added',
  'DROP TABLE note; DROP TABLE draft',
])('nothing is lost to: %s', async (statements) => {
  const { document, before } = await damaged(statements);
  expect((await mend(document)).filter((line) => !line.includes('is kept as'))).toEqual([]);
  expect([outlineOf(document), trashedTitles(document), noteAt(document, 'X')]).toEqual([OUTLINE, ['Gone'], before]);
});

test.each([
  [`UPDATE revision SET state = '{"tit' WHERE id = ${HEAD}`, '"X" was damaged', { tags: ['work'] }],
  [`UPDATE revision SET state = '{"tags":5,"date":[]}' WHERE id = ${HEAD}`, '"X" was damaged', { tags: ['work'] }],
  [`UPDATE revision SET state = NULL WHERE id = ${HEAD}`, '"X" was damaged', { body: 'New [[A]]' }],
  [`DELETE FROM revision WHERE id = ${HEAD}`, '"X" was damaged', { body: 'New [[A]]' }],
  ['DELETE FROM revision', '"X" was damaged', { body: 'New [[A]]', tags: ['work'] }],
  [`DELETE FROM body WHERE id = ${BODY}`, '"X" was damaged', { body: 'Old' }],
  [`UPDATE body SET content = x'ff' WHERE id != ${BODY}`, 'a part of its history', { body: 'New [[A]]' }],
  [`UPDATE body SET content = 'Now [[A]]' WHERE id = ${BODY}`, 'changed a part of "X"', { body: 'Now [[A]]' }],
  ['DELETE FROM body', '"X" has lost its text', { body: '' }],
  ['DELETE FROM blob', '"X" has lost the attachment plan.txt.', { attachments: [] }],
  ['DELETE FROM blob_chunk', '"X" has lost the attachment plan.txt.', { attachments: [] }],
  ["UPDATE blob_chunk SET content = x'0300'", '"X" has lost the attachment plan.txt.', { attachments: [] }],
])('the loss is named, and the rest is kept: %s', async (statements, loss, kept) => {
  const { document } = await damaged(statements);
  expect((await mend(document)).join('\n')).toContain(loss);
  expect([outlineOf(document).replace(', Recovered(Old)', ''), trashedTitles(document)]).toEqual([OUTLINE, ['Gone']]);
  expect(noteAt(document, 'X')).toMatchObject(kept);
  while (nextStep(document, 'undo')) await undoOrRedo(document, 'undo', new Progress());
  expect(await problemsOf(document)).toEqual([]);
});

test('a note that has lost every link is shown at the top', async () => {
  const { document } = await damaged(`DELETE FROM link WHERE child = ${X}; DELETE FROM entry WHERE child_id = ${X}`);
  await mend(document);
  expect(outlineOf(document)).toBe('A, B, X');
});

describe('overwritten pages', () => {
  const NOTES = 300;
  let original;
  let pages;

  beforeAll(async () => {
    const document = await sample();
    document.transact(null, (tx) => {
      const parent = idOf(document, 'A');
      for (let number = 0; number < NOTES; number++) {
        createNote(tx, { parent }, { title: `N${number}`, body: `Text ${number}. `.repeat(20) });
      }
    });
    pages = document.sql.rows('SELECT name, pageno, pagetype FROM dbstat');
    original = { outline: outlineOf(document), path: document.path };
    document.close();
  });

  function overwritten(...numbers) {
    const bytes = readFileSync(original.path);
    for (const number of numbers) bytes.fill(0x55, (number - 1) * PAGE, number * PAGE);
    return openDocument(join(folderWith({ 'a.notex': bytes }), 'a.notex'));
  }
  const pagesOf = (name, type = 'leaf') =>
    pages.filter((page) => page.name === name && page.pagetype === type).map(({ pageno }) => pageno);
  const textsIn = (document) => countRows(document, 'note WHERE characters > 100');

  test.each([
    ['note', 'leaf'],
    ['note', 'internal'],
    ['entry', 'leaf'],
    ['entry_by_hand', 'leaf'],
    ['link', 'leaf'],
    ['link', 'internal'],
    ['revision', 'leaf'],
    ['revision', 'internal'],
    ['sqlite_autoindex_revision_1', 'leaf'],
    ['sqlite_autoindex_body_1', 'leaf'],
    ['action_note', 'leaf'],
    ['blob_chunk', 'leaf'],
  ])('no note, place or text is lost with a page of %s (%s)', async (name, type) => {
    const candidates = pagesOf(name, type);
    const document = overwritten(candidates[candidates.length >> 1]);
    await mend(document);
    expect([outlineOf(document), textsIn(document)]).toEqual([original.outline, NOTES]);
  });

  test('only the texts on the pages themselves are lost, and the damaged file is kept', async () => {
    const lost = [pagesOf('body')[2], pagesOf('body').at(-3)];
    const document = overwritten(...lost);
    const watcher = openDocument(document.path);
    const lines = await mend(document);
    expect(lines.length).toBeLessThan((lost.length * PAGE) / 200);
    expect([outlineOf(watcher), textsIn(watcher)]).toEqual([original.outline, NOTES - lines.length]);
    expect([statSync(kept).mode & 0o777, readFileSync(kept)[(lost[0] - 1) * PAGE]]).toEqual([0o600, 0x55]);
    expect(readdirSync(dirname(kept))).toHaveLength(4);
  });

  test('with every page but those of the schema gone, an empty document is left', async () => {
    const document = overwritten(...pages.filter(({ name }) => name !== 'sqlite_schema').map(({ pageno }) => pageno));
    await mend(document);
    expect(outlineOf(document)).toBe('');
  });

  test('the file is not replaced while another process writes to it', async () => {
    const document = overwritten(pagesOf('body')[2]);
    await openDocument(document.path).transactInSteps('change', new Progress(), () =>
      expect(
        repairDocument(
          document,
          cancelledWhen(({ waitingFor }) => waitingFor !== null),
        ),
      ).rejects.toThrow('Cancelled'),
    );
    expect(readdirSync(dirname(document.path))).toHaveLength(3);
  });
});
