import { copyFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readSyncState, stopSyncing, sync as syncByHand, type SyncRequest } from '../../src/api/sync.js';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { writeWelcomeNotes } from '../../src/store/edits/welcome.js';
import { splitAddress } from '../../src/sync/address.js';
import { documentWith, folderWith, noteAt, openDocument, outlineOf } from '../support/documents.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { filesIn, MARKER, packsIn } from './support/files.js';

const byHand = (document: Document, request: SyncRequest = {}) => syncByHand(document, request, new Progress());

async function named(name: string, fill?: typeof writeWelcomeNotes) {
  const path = join(folderWith(), `${name}.notex`);
  (await Document.create(path, fill)).close();
  return openDocument(path);
}

test.each([
  ['renamed', renameSync],
  ['copied', copyFileSync],
])('a document that is %s goes on with its folder', async (_, carry) => {
  const { one, other, shared } = await twoDevices('A');
  one.close();
  const path = join(dirname(one.path), 'new name.notex');
  carry(one.path, path);
  const renamed = openDocument(path);
  edit(renamed, 'A', { body: 'news' });
  await byHand(renamed, { folder: shared, join: 'agreed' });
  await syncAll(other);
  expect([noteAt(other, 'A').body, readdirSync(shared)]).toEqual(['news', ['test']]);
});

test('unrelated notes are joined only by consent, or once the file has been kept', async () => {
  const { shared, folder } = await twoDevices('A');
  const [stranger, before] = [await documentWith('B'), filesIn(folder)];
  await expect(byHand(stranger, { folder: shared })).rejects.toMatchObject({ code: 'unrelated-documents' });
  expect([outlineOf(stranger), readSyncState(stranger), filesIn(folder)]).toEqual(['B', undefined, before]);
  const { warnings, received } = await byHand(stranger, { folder: shared, join: 'unasked' });
  expect([warnings, received]).toEqual([[expect.stringMatching(/no note in common.*kept as/)], 1]);
});

test('welcome notes alone raise no question, on either side', async () => {
  const { shared } = await twoDevices('A');
  expect(await byHand(await named('test', writeWelcomeNotes), { folder: shared })).toMatchObject({ warnings: [] });
  const folder = folderWith();
  await byHand(await named('test', writeWelcomeNotes), { folder });
  expect(await byHand(await documentWith('B'), { folder })).toMatchObject({ warnings: [] });
});

test('a document that has forgotten its folder joins it again without a question', async () => {
  const { one, shared } = await twoDevices('A');
  expect([await stopSyncing(one, new Progress()), readSyncState(one)]).toEqual([shared, undefined]);
  expect(await byHand(one, { folder: shared })).toMatchObject({ sent: 0, warnings: [] });
});

test("naming a document's own folder syncs with that", async () => {
  const { shared, folder } = await twoDevices('A');
  const joiner = await named('another');
  await byHand(joiner, { folder });
  expect([outlineOf(joiner), readSyncState(joiner)]).toMatchObject(['A', { folder: shared, name: 'test' }]);
  expect(await sync(joiner, { folder })).toEqual(QUIET);
});

test.each([
  ['host:notes/work', 'host:notes', 'work'],
  ['host:work', 'host:', 'work'],
  ['host:/work', 'host:/', 'work'],
  ['ssh://host/work', 'ssh://host/', 'work'],
  ['ssh://host:22/~/work', 'ssh://host:22/~', 'work'],
  ['host:', 'host:', ''],
])('%s lies in %s', (address, folder, name) => expect(splitAddress(address)).toEqual({ folder, name }));

test('a new name says that it starts a folder, and lists the others', async () => {
  const { shared } = await twoDevices('A');
  const { warnings } = await byHand(await named('tset'), { folder: shared });
  expect(warnings).toEqual([expect.stringMatching(/has started .*tset\. .* are: test\./)]);
});

test("iCloud's placeholders mean that a file is not here yet", async () => {
  const { one, other, shared, folder } = await twoDevices('A');
  const evict = (name: string) => {
    const away = join(folderWith(), name);
    renameSync(join(folder, name), away);
    writeFileSync(join(folder, `.${name}.icloud`), 'plist');
    return () => renameSync(away, join(folder, name));
  };
  const restores = packsIn(folder).map(evict);
  expect([await sync(one), packsIn(folder)]).toEqual([QUIET, []]);
  expect(await sync(await documentWith(), { folder: shared })).toMatchObject({ isIncomplete: true });
  restores.push(evict(MARKER));
  await expect(sync(other)).rejects.toThrow('half there');
  for (const restore of restores) restore();
  expect(await sync(other)).toEqual(QUIET);
});
