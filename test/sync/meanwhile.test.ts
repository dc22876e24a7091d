import { randomBytes } from 'node:crypto';
import { jest } from '@jest/globals';
import { Progress } from '../../src/model/progress.js';
import { encryptNote } from '../../src/store/edits/encryption.js';
import { hasUnsent } from '../../src/store/records/ledger.js';
import { syncDocument } from '../../src/sync/sync.js';
import { FolderTransport } from '../../src/sync/transports/folder.js';
import { attach, documentWith, idOf, noteAt, openDocument, problemsOf } from '../support/documents.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { packsIn, textOfFolder } from './support/files.js';

afterEach(() => jest.restoreAllMocks());

/** Runs `work` while the next upload is on its way. */
function duringUpload(work: () => unknown) {
  jest.spyOn(FolderTransport.prototype, 'write').mockImplementationOnce(async function (
    this: FolderTransport,
    ...call
  ) {
    await work();
    return this.write(...call);
  });
}

test('another program writes during an upload, and its change stays due', async () => {
  const { one, other } = await twoDevices('A, B');
  edit(one, 'A', { body: 'before' });
  duringUpload(() => edit(openDocument(one.path), 'B', { body: 'meanwhile' }));
  await sync(one);
  expect(hasUnsent(one)).toBe(true);
  await syncAll(one, other);
  expect(noteAt(other, 'B').body).toBe('meanwhile');
});

test('a link that changes during its upload stays due', async () => {
  const { one, other } = await twoDevices('A');
  const touch = () => one.transact(null, ({ sql }) => sql.run('UPDATE link SET order_clock = order_clock + 1'));
  touch();
  duringUpload(touch);
  await syncAll(one, one, other);
  expect(other.sql.rows('SELECT * FROM link')).toEqual(one.sql.rows('SELECT * FROM link'));
});

test('text that is erased during its upload leaves the folder in the same sync', async () => {
  const { one, other, folder } = await twoDevices('Diary');
  edit(one, 'Diary', { body: 'aardvark' });
  await attach(one, idOf(one, 'Diary'), 'buffalo.txt', 'cheetah');
  duringUpload(() => encryptNote(one, idOf(one, 'Diary'), 'secret', new Progress()));
  await sync(one);
  expect(textOfFolder(folder).match(/aardvark|buffalo|cheetah/)).toBeNull();
  await syncAll(other);
});

test('two syncs of one document take turns', async () => {
  const { one, folder } = await twoDevices('A');
  edit(one, 'A', { body: 'news' });
  const { length } = packsIn(folder);
  const results = await Promise.all([sync(one), sync(openDocument(one.path))]);
  expect([results, packsIn(folder).length]).toEqual([[{ ...QUIET, sent: 1 }, QUIET], length + 1]);
});

test('a sync can be cancelled while the folder does not answer', async () => {
  const { one } = await twoDevices('A');
  edit(one, 'A', { body: 'news' });
  const progress = new Progress();
  duringUpload(() => new Promise(() => progress.cancel()));
  await expect(syncDocument(one, {}, progress)).rejects.toMatchObject({ code: 'cancelled' });
  expect(await sync(one)).toEqual({ ...QUIET, sent: 1 });
});

test('an attachment that spans batches arrives whole, and its note counts once', async () => {
  const { one, other, shared, folder } = await twoDevices('A');
  edit(one, 'A', { body: 'first' });
  await attach(one, idOf(one, 'A'), 'large.bin', randomBytes(9 * 1024 * 1024));
  await sync(one);
  expect(packsIn(folder).length).toBeGreaterThan(3);
  expect(await sync(other)).toEqual({ ...QUIET, received: 1 });
  expect(await sync(await documentWith(), { folder: shared })).toMatchObject({ isIncomplete: false });
  expect([noteAt(other, 'A').attachments.length, await problemsOf(other)]).toEqual([1, []]);
});

test('one changed note costs a listing, the marker and one pack, and no change costs no write', async () => {
  const { one } = await twoDevices('A');
  const methods = ['list', 'read', 'write', 'makeFolder', 'remove', 'rename'] as const;
  const spies = methods.map((method) => jest.spyOn(FolderTransport.prototype, method));
  const counts = () => spies.map(({ mock }) => mock.calls.length);
  await sync(one);
  expect(counts()).toEqual([1, 1, 0, 0, 0, 0]);
  edit(one, 'A', { body: 'news' });
  await sync(one);
  expect(counts()).toEqual([2, 2, 1, 0, 0, 1]);
});
