import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { sync as syncAndWarn } from '../../src/api/sync.js';
import { Progress } from '../../src/model/progress.js';
import { formatOf } from '../../src/store/db/migrations.js';
import { Document } from '../../src/store/document/document.js';
import { changePassword } from '../../src/store/maintenance/files.js';
import { SyncFolder } from '../../src/sync/folder.js';
import { deriveKey, newRecipe } from '../../src/system/cipher.js';
import { sealValue } from '../../src/system/envelope.js';
import { folderWith, noteAt, outlineOf } from '../support/documents.js';
import { edit, QUIET, sync } from './support/devices.js';
import { filesIn, MARKER, packsIn } from './support/files.js';

const opened: Document[] = [];

afterEach(() => {
  for (const document of opened.splice(0)) document.close();
  jest.restoreAllMocks();
});

/** A copy of what the first release wrote. The document remembers its folder as it was then. */
function firstRelease(name = 'plain', password = null) {
  const home = folderWith();
  cpSync(new URL('../fixtures/format-1', import.meta.url), home, { recursive: true });
  const [shared, folder] = [join(home, 'sync'), join(home, 'sync', name)];
  const open = () => opened[opened.push(Document.open(join(home, `${name}.notex`), password)) - 1];
  const newDevice = async () =>
    opened[opened.push(await Document.create(join(folderWith(), `${name}.notex`), undefined, password)) - 1];
  const document = open();
  document.sql.run('UPDATE sync SET folder = ?', shared);
  const oldText = readFileSync(join(folder, MARKER), 'utf8');
  return {
    ...{ document, shared, folder, open, newDevice, old: JSON.parse(oldText) },
    marker: () => JSON.parse(readFileSync(join(folder, MARKER), 'utf8')),
    putMarker: (fields = {}) =>
      writeFileSync(join(folder, MARKER), `${JSON.stringify({ ...JSON.parse(oldText), ...fields })}\n`),
  };
}

const warningsOf = async (document, options = {}) => (await syncAndWarn(document, options, new Progress())).warnings;
const NOTICE = [expect.stringContaining('Update notex on your other devices')];

describe.each([
  ['plain', null],
  ['locked', 'sesame'],
])('a %s folder of format 1', (name, password) => {
  test('is raised once, with a notice, and keeps its key and its packs', async () => {
    const { document, folder, marker, old } = firstRelease(name, password);
    const packs = packsIn(folder);
    expect([await warningsOf(document), await warningsOf(document)]).toEqual([NOTICE, []]);
    expect([marker(), packsIn(folder)]).toEqual([{ ...old, format: 2 }, packs]);
  });

  test('that another device has raised is nothing new', async () => {
    const { document, shared, folder, newDevice } = firstRelease(name, password);
    expect(await warningsOf(await newDevice(), { folder: shared })).toEqual(NOTICE);
    const before = filesIn(folder);
    expect([await sync(document), filesIn(folder)]).toEqual([QUIET, before]);
  });

  test('is raised again if its marker comes back', async () => {
    const { document, folder, putMarker } = firstRelease(name, password);
    await sync(document);
    const before = filesIn(folder);
    putMarker();
    expect([await sync(document), filesIn(folder)]).toEqual([{ ...QUIET, isRaised: true }, before]);
  });

  test.each(['here', 'elsewhere'])('takes a new password when its format has changed %s', async (where) => {
    const { document, shared, marker, putMarker, newDevice } = firstRelease(name, password);
    await sync(where === 'here' ? document : await newDevice(), { folder: shared });
    if (where === 'here') putMarker();
    await changePassword(document, 'north', new Progress());
    await sync(document);
    const changed = marker();
    expect(changed).toMatchObject({ format: 2, epoch: 2 });
    putMarker();
    await sync(document);
    expect(marker()).toEqual(changed);
  });

  test('follows a password that the first release changes late', async () => {
    const { document, marker, putMarker } = firstRelease(name, password);
    await sync(document);
    const proof = sealValue(await deriveKey('north', newRecipe()), 2);
    putMarker({ epoch: 2, proof });
    await expect(sync(document)).rejects.toMatchObject({ code: 'sync-password' });
    await changePassword(document, 'north', new Progress());
    expect(await warningsOf(document)).toEqual(NOTICE);
    expect(marker()).toMatchObject({ format: 2, epoch: 2, proof });
  });
});

test('a new folder brings no notice', async () => {
  expect(await warningsOf(firstRelease().document, { folder: folderWith() })).toEqual([]);
});

test('an emptied folder is filled again in format 2, with the notice', async () => {
  const { document, folder, marker } = firstRelease();
  rmSync(folder, { recursive: true });
  expect([await warningsOf(document, { reset: true }), marker().format]).toEqual([NOTICE, 2]);
});

test('the notice outlasts a sync that fails after it has raised the folder', async () => {
  const { document, marker } = firstRelease();
  edit(document, 'Talks', { body: 'news' });
  jest.spyOn(SyncFolder.prototype, 'writePack').mockImplementationOnce(() => {
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  });
  await expect(sync(document)).rejects.toMatchObject({ code: 'disk-full' });
  expect([marker().format, await warningsOf(document)]).toEqual([2, NOTICE]);
});

test('packs of format 1 that come late are read', async () => {
  const { document, shared, folder, newDevice } = firstRelease();
  const [late, away] = [packsIn(folder).slice(1), folderWith()];
  for (const name of late) renameSync(join(folder, name), join(away, name));
  const joiner = await newDevice();
  expect(await sync(joiner, { folder: shared })).toMatchObject({ isRaised: true });
  for (const name of late) renameSync(join(away, name), join(folder, name));
  for (const each of [joiner, document, joiner]) expect(await sync(each)).toMatchObject({ isIncomplete: false });
  expect([outlineOf(joiner), noteAt(joiner, 'Congress')]).toEqual([outlineOf(document), noteAt(document, 'Congress')]);
});

test('a document of format 1 does not sync while another program has it open', async () => {
  const { document, folder, open } = firstRelease();
  const [other, before] = [open(), filesIn(folder)];
  await expect(sync(document)).rejects.toMatchObject({ code: 'in-use', message: expect.stringContaining('format 1') });
  expect([formatOf(document.sql), filesIn(folder)]).toEqual([1, before]);
  other.close();
  expect([(await sync(document)).isRaised, formatOf(document.sql)]).toEqual([true, 2]);
});

test('it waits for a reader in its own program', async () => {
  const { document } = firstRelease();
  const reading = document.reading(() => new Promise((resolve) => setTimeout(resolve, 100)));
  expect(await Promise.all([sync(document), reading])).toMatchObject([{ isRaised: true }, undefined]);
});
