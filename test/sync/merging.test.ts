import { jest } from '@jest/globals';
import { copyFileSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { Progress } from '../../src/model/progress.js';
import { resolutionsOf } from '../../src/store/edits/conflicts.js';
import { addNote, readNote } from '../../src/store/edits/notes.js';
import { moveNotes } from '../../src/store/tree/arrange.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { emptyTrash } from '../../src/store/tree/trash.js';
import { PackWriter } from '../../src/sync/pack.js';
import {
  attach,
  blobContent,
  documentWith,
  idOf,
  noteAt,
  outlineOf,
  placementAt,
  problemsOf,
} from '../support/documents.js';
import { makeHome, notexJson } from '../support/program.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { filesIn, packsIn, plantPack } from './support/files.js';

const remove = (document, path) => removeNotes(document, [placementAt(document, path)], 'here', new Progress());

afterEach(() => jest.restoreAllMocks());

test('a document with other content joins', async () => {
  const { one, shared } = await twoDevices('A(B), C(B)');
  const third = await documentWith('D');
  expect(await sync(third, { folder: shared })).toEqual({ ...QUIET, sent: 1, received: 3 });
  expect(await sync(one)).toEqual({ ...QUIET, received: 1 });
  expect(outlineOf(third)).toBe(outlineOf(one));
  expect(outlineOf(one).split(', ').sort()).toEqual(['A(B)', 'C(B)', 'D']);
});

test('with one clock an hour ahead both edits are kept, and a second sync writes nothing', async () => {
  const { one, other, folder } = await twoDevices('A');
  edit(one, 'A', { body: 'first\n\nsecond\n' });
  await syncAll(one, other);
  const ahead = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  edit(one, 'A', { body: 'FIRST\n\nsecond\n' });
  await sync(one);
  ahead.mockRestore();
  edit(other, 'A', { body: 'first\n\nSECOND\n' });
  await syncAll(other, one);

  const files = filesIn(folder);
  for (const document of [one, other]) {
    expect(await sync(document)).toEqual(QUIET);
    expect([outlineOf(document), noteAt(document, 'A').body]).toEqual(['A', 'FIRST\n\nSECOND\n']);
  }
  expect(filesIn(folder)).toEqual(files);
});

test('edits that collide are both kept, and counted', async () => {
  const { one, other } = await twoDevices('A');
  edit(one, 'A', { body: 'water' });
  await syncAll(one, other);
  edit(one, 'A', { body: 'tea' });
  edit(other, 'A', { body: 'coffee' });
  await sync(one);
  for (const document of [other, one]) expect(await sync(document)).toMatchObject({ conflicts: 1 });
  expect(noteAt(one, 'A')).toEqual(noteAt(other, 'A'));
  expect(noteAt(one, 'A').body).toMatch(/tea\n=+ .*\ncoffee|coffee\n=+ .*\ntea/);
});

test('two files of one name both stay, however the conflict is settled', async () => {
  const { one, other } = await twoDevices('A');
  const note = idOf(one, 'A');
  await attach(one, note, 'scan.pdf', 'Front');
  await attach(other, note, 'scan.pdf', 'Back');
  await syncAll(one, other, one);
  expect(noteAt(one, 'A')).toEqual(noteAt(other, 'A'));
  for (const { state } of Object.values(resolutionsOf(one, readNote(one, note)))) {
    expect(state.attachments.map(({ name }) => name)).toEqual(['scan.pdf', 'scan-2.pdf']);
    expect(state.attachments.map(({ blob }) => String(blobContent(one, blob))).sort()).toEqual(['Back', 'Front']);
  }
});

test('packs that come out of order, cut short and twice leave the sync incomplete until all is there', async () => {
  const { one, other, folder } = await twoDevices('A');
  const known = packsIn(folder);
  edit(one, 'A', { body: 'earlier' });
  await sync(one);
  const late = join(
    folder,
    packsIn(folder).find((name) => !known.includes(name)),
  );
  edit(one, 'A', { body: 'later' });
  await sync(one);

  const away = join(folder, 'away');
  renameSync(late, away);
  expect(await sync(other)).toMatchObject({ received: 0, isIncomplete: true });
  writeFileSync(late, readFileSync(away).subarray(0, 150));
  expect(await sync(other)).toMatchObject({ received: 0, isIncomplete: true });
  expect(noteAt(other, 'A').body).toBe('');
  copyFileSync(away, late.replace('.pack', " (Anna's conflicted copy 2027-01-01).pack"));
  expect(await sync(other)).toEqual({ ...QUIET, received: 1 });
  expect(noteAt(other, 'A').body).toBe('later');
});

test('an attachment that waits for its note does not keep waiting once the same file is attached here', async () => {
  const { one, other, folder } = await twoDevices('A');
  const blob = await attach(one, idOf(one, 'A'), 'plan.txt', 'The plan');
  const pack = new PackWriter(null);
  pack.add({ kind: 'chunk', id: `${blob} 0`, size: 8, content: deflateRawSync('The plan') });
  plantPack(folder, pack.finish());
  expect(await sync(other)).toMatchObject({ isIncomplete: true });
  await attach(other, idOf(other, 'A'), 'plan.txt', 'The plan');
  await syncAll(other, one, other);
  expect(noteAt(other, 'A').attachments).toEqual([{ name: 'plan.txt', blob, size: 8 }]);
});

test('an occurrence that both devices release is released once', async () => {
  const { one, other } = await twoDevices('A');
  edit(one, 'A', { released: ['2027-01-01'] });
  edit(other, 'A', { released: ['2027-01-01', '2027-01-02'] });
  await syncAll(one, other, one);
  expect(noteAt(one, 'A')).toMatchObject({ released: ['2027-01-01', '2027-01-02'], conflict: null });
});

test('a note added to a list that another device deletes stays visible', async () => {
  const { one, other } = await twoDevices('List(Old)');
  await remove(one, 'List');
  addNote(other, { parent: idOf(other, 'List') }, { title: 'New' });
  await syncAll(one, other, one);
  expect([one, other].map((document) => outlineOf(document))).toEqual(['New', 'New']);
});

test('two notes moved under each other both stay reachable', async () => {
  const { one, other } = await twoDevices('A, B');
  await moveNotes(one, [placementAt(one, 'A')], { list: idOf(one, 'B') }, new Progress());
  await moveNotes(other, [placementAt(other, 'B')], { list: idOf(other, 'A') }, new Progress());
  await syncAll(one, other, one);
  expect(outlineOf(one)).toMatch(/^(A\(B\(A\)\)|B\(A\(B\)\))$/);
  expect(outlineOf(other)).toBe(outlineOf(one));
});

test('an edit beats an emptied trash, and keeps its attachment', async () => {
  const { one, other } = await twoDevices('A');
  const blob = await attach(one, idOf(one, 'A'), 'plan.txt', 'The plan');
  await syncAll(one, other);
  await remove(one, 'A');
  await emptyTrash(one, new Progress());
  edit(other, 'A', { body: 'still needed' });
  await syncAll(other, one, other);
  for (const document of [one, other]) {
    expect([noteAt(document, 'A').body, blobContent(document, blob).toString()]).toEqual(['still needed', 'The plan']);
    expect(await problemsOf(document)).toEqual([]);
  }
});

test('an edit whose attachment was erased, and whose device is gone, comes in without it by a reset', async () => {
  const { one, other, shared, folder } = await twoDevices('A');
  await attach(one, idOf(one, 'A'), 'plan.txt', 'The plan');
  await syncAll(one, other);
  const known = packsIn(folder);
  edit(other, 'A', { body: 'still needed' });
  await sync(other);
  const [[name, late]] = [...filesIn(folder)].filter(([file]) => file.endsWith('.pack') && !known.includes(file));
  rmSync(join(folder, name));
  await remove(one, 'A');
  await emptyTrash(one, new Progress());
  await syncAll(one);

  plantPack(folder, late);
  expect(await sync(one)).toMatchObject({ isIncomplete: true });
  await sync(one, { reset: true });
  const joiner = await documentWith();
  expect(await sync(joiner, { folder: shared })).toMatchObject({ isIncomplete: false });
  for (const document of [one, joiner]) {
    expect(noteAt(document, 'A')).toMatchObject({ body: 'still needed', attachments: [] });
    expect(await problemsOf(document)).toEqual([]);
  }
});

test('many small syncs leave few files, from which a device that was away catches up', async () => {
  const { one, other, folder } = await twoDevices('A');
  for (let count = 1; count <= 100; count++) {
    edit(one, 'A', { body: `Version ${count}` });
    await sync(one);
    expect(packsIn(folder).length).toBeLessThanOrEqual(24);
  }
  await syncAll(other);
  expect(noteAt(other, 'A').body).toBe('Version 100');
});

test('two first documents share their welcome notes', () => {
  const [folder, one, other] = [makeHome(), makeHome(), makeHome()];
  for (const home of [one, other]) expect(notexJson(home, ['sync', folder]).conflicts).toBe(0);
  expect(notexJson(other, ['ls']).map(({ title }) => title)).toEqual(['Welcome to notex', 'One note, many places']);
});
