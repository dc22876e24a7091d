import { renameSync } from 'node:fs';
import { sync as syncByHand } from '../../src/api/sync.js';
import { Progress } from '../../src/model/progress.js';
import {
  attach,
  blobContent,
  documentWith,
  folderWith,
  idOf,
  noteAt,
  outlineOf,
  problemsOf,
} from '../support/documents.js';
import { edit, sync, syncAll, twoDevices } from '../sync/support/devices.js';
import { backUp, damage, mend, textsOf } from './support.js';

const HEAD = "(SELECT heads FROM note WHERE title = 'X')";
const BODY = "(SELECT body FROM note WHERE title = 'X')";
const TEXTS = { A: '', X: 'one\ntwo\nthree' };

async function written(document) {
  await attach(document, idOf(document, 'X'), 'plan.txt', 'The plan');
  edit(document, 'X', { body: 'one' });
  edit(document, 'X', { body: 'one\ntwo' });
  edit(document, 'X', { body: TEXTS.X });
  edit(document, 'X', { tags: ['work'] });
  return document;
}

async function synced() {
  const devices = await twoDevices('A(X)');
  await syncAll(await written(devices.one), devices.other);
  return devices;
}

const revisionsIn = (document) => document.sql.rows('SELECT id, parents, state, body FROM revision ORDER BY id');

async function expectWhole(document, revisions) {
  const { attachments, conflict, tags } = noteAt(document, 'X');
  expect([outlineOf(document), textsOf(document), conflict, tags]).toEqual(['A(X)', TEXTS, null, ['work']]);
  expect([String(blobContent(document, attachments[0].blob)), await problemsOf(document)]).toEqual(['The plan', []]);
  expect(revisionsIn(document)).toEqual(revisions);
}

describe.each([
  'DELETE FROM body',
  `UPDATE body SET content = 'one\ntwo\nthr33' WHERE id = ${BODY}`,
  `UPDATE revision SET state = '{"tit' WHERE id = ${HEAD}`,
  'DELETE FROM revision WHERE body IN (SELECT id FROM body WHERE characters = 7)',
  'DELETE FROM revision; DELETE FROM note; DELETE FROM entry; DELETE FROM link; DELETE FROM body',
  "DELETE FROM blob_chunk; UPDATE link SET position = '!'",
])('%s', (statements) => {
  test('heals from the automatic backup', async () => {
    const document = await written(await documentWith('A(X)'));
    const revisions = revisionsIn(document);
    await backUp(document);
    damage(document, statements);
    expect((await mend(document)).losses).toEqual([]);
    await expectWhole(document, revisions);
  });

  test('heals at a later sync, and nothing spreads', async () => {
    const { one, other, shared } = await synced();
    const revisions = revisionsIn(one);
    damage(one, statements);
    renameSync(shared, `${shared}-away`);
    await mend(one);
    renameSync(`${shared}-away`, shared);
    await syncAll(one, other);
    for (const document of [one, other]) await expectWhole(document, revisions);
  });
});

test('an edit to a note that has lost its text merges with that text when it comes back', async () => {
  const { one, other, shared } = await synced();
  damage(one, `DELETE FROM body WHERE id = ${BODY}`);
  renameSync(shared, `${shared}-away`);
  expect((await mend(one)).losses.join(' ')).toMatch(/"X" was damaged.*A later sync.*Nothing could be fetched/);
  edit(one, 'X', { body: 'zero\none\ntwo' });
  renameSync(`${shared}-away`, shared);
  expect((await syncByHand(one, {}, new Progress())).warnings).toEqual([expect.stringContaining('1 damaged note')]);
  await syncAll(other);
  for (const document of [one, other])
    expect(noteAt(document, 'X')).toMatchObject({ body: `zero\n${TEXTS.X}`, conflict: null });
});

test('a blank that a repair has sent does not win over a text that comes later', async () => {
  const { one, other } = await synced();
  damage(one, 'DELETE FROM body; DELETE FROM sync');
  await mend(one);
  const elsewhere = folderWith();
  await sync(one, { folder: elsewhere });
  await sync(other, { folder: elsewhere });
  await syncAll(one);
  expect([textsOf(one), textsOf(other)]).toEqual([TEXTS, TEXTS]);
});

test('what no copy has is given up at the next whole sync, and holds up no device', async () => {
  const { one, other } = await synced();
  await attach(one, idOf(one, 'A'), 'new.txt', 'Never sent');
  edit(one, 'A', { body: 'Kept' });
  damage(one, 'DELETE FROM blob_chunk');
  await mend(one);
  expect((await sync(one)).losses).toEqual(['"A" has lost the attachment new.txt.']);
  await syncAll(other);
  expect([noteAt(other, 'A'), noteAt(one, 'X').attachments]).toMatchObject([
    { body: 'Kept', attachments: [] },
    [{ name: 'plan.txt' }],
  ]);
});

test('a text that fails its checksum is neither sent, merged nor backed up', async () => {
  const { one, other } = await synced();
  edit(one, 'X', { body: 'Mine' });
  damage(one, `UPDATE body SET content = 'Mime' WHERE id = ${BODY}`);
  await expect(sync(one)).rejects.toMatchObject({ code: 'damaged' });
  await expect(backUp(one)).rejects.toMatchObject({ code: 'damaged' });
  edit(other, 'X', { body: 'Theirs' });
  await sync(other);
  await expect(sync(one)).rejects.toMatchObject({ code: 'damaged' });
  expect([noteAt(one, 'X').body, noteAt(other, 'X').body]).toEqual(['Mime', 'Theirs']);
});

test('texts whose notes are gone become notes', async () => {
  const document = await written(await documentWith('A(X)'));
  damage(
    document,
    `DELETE FROM revision WHERE note IN (SELECT id FROM note WHERE title = 'X'); DELETE FROM note WHERE title = 'X'`,
  );
  expect((await mend(document)).losses).toEqual([expect.stringContaining('3 texts were found')]);
  expect([outlineOf(document), textsOf(document).one]).toEqual(['A, Recovered(one, one, one)', TEXTS.X]);
});
