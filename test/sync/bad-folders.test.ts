import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { SyncFolder } from '../../src/sync/folder.js';
import { PackWriter } from '../../src/sync/pack.js';
import { documentWith, folderWith, noteAt, outlineOf, problemsOf, recordsOf } from '../support/documents.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { filesIn, MARKER, packsIn, plantPack } from './support/files.js';

afterEach(() => jest.restoreAllMocks());

/** `one` has a change to send, and another to take. */
async function withNews() {
  const devices = await twoDevices('A, B');
  edit(devices.other, 'B', { body: 'from there' });
  await sync(devices.other);
  edit(devices.one, 'A', { body: 'from here' });
  return devices;
}

async function expectBothEdits(one, other) {
  await syncAll(one, other, one);
  for (const document of [one, other]) {
    expect(['A', 'B'].map((title) => noteAt(document, title).body)).toEqual(['from here', 'from there']);
  }
}

function moveAway(path) {
  const away = join(folderWith(), 'away');
  renameSync(path, away);
  return () => renameSync(away, path);
}

function rewrite(path, change) {
  const text = readFileSync(path, 'utf8');
  writeFileSync(path, change(text));
  return () => writeFileSync(path, text);
}

const emptying = ({ folder }) => {
  const restore = moveAway(folder);
  mkdirSync(folder);
  return restore;
};

// Each does its harm, and returns the way to mend it.
test.each([
  ['missing', ({ shared }) => moveAway(shared), /is not there. Mount/],
  ['an empty mount point', ({ folder }) => moveAway(folder), /is empty, though/],
  ['emptied', emptying, /is empty, though/],
  ['without its marker', ({ folder }) => moveAway(join(folder, MARKER)), /half there. Wait/],
  ['with half a marker', ({ folder }) => rewrite(join(folder, MARKER), (text) => text.slice(0, 20)), /half there/],
  [
    'newer',
    ({ folder }) => rewrite(join(folder, MARKER), (text) => text.replace('"format":2', '"format":3')),
    /newer notex.*Update/,
  ],
  [
    'with a newer pack',
    ({ folder }) => rmSync.bind(null, plantPack(folder, '{"notex":"pack","format":3}\n')),
    /newer notex.*Update/,
  ],
])('a folder that is %s stops the sync, and changes nothing', async (_, harm, message) => {
  const devices = await withNews();
  const { one, other, folder } = devices;
  const mend = harm(devices);
  const before = [recordsOf(one), filesIn(folder)];
  await expect(sync(one)).rejects.toThrow(message);
  expect([recordsOf(one), filesIn(folder)]).toEqual(before);
  mend();
  await expectBothEdits(one, other);
});

test.each([
  [
    'read-only',
    (folder) => {
      chmodSync(folder, 0o555);
      return () => chmodSync(folder, 0o755);
    },
    /cannot be used. Permission denied.*sync again/,
  ],
  [
    'full',
    () => {
      const full = Object.assign(new Error(), { code: 'ENOSPC' });
      const writing = jest.spyOn(SyncFolder.prototype, 'writePack').mockRejectedValue(full);
      return () => writing.mockRestore();
    },
    /is full. Make room/,
  ],
])('a folder that is %s gives what it has, and the rest stays due', async (_, harm, message) => {
  const { one, other, folder } = await withNews();
  const mend = harm(folder);
  const before = filesIn(folder);
  await expect(sync(one)).rejects.toThrow(message);
  expect([noteAt(one, 'B').body, filesIn(folder)]).toEqual(['from there', before]);
  mend();
  await expectBothEdits(one, other);
});

test('a document with no folder yet says how to name one', async () => {
  await expect(sync(await documentWith())).rejects.toMatchObject({ code: 'no-sync-folder' });
});

test('a new device does not take a folder of which only the marker has come for an empty one', async () => {
  const { shared, folder } = await withNews();
  for (const name of packsIn(folder)) rmSync(join(folder, name));
  await expect(sync(await documentWith(), { folder: shared })).rejects.toThrow('half there');
});

test('a reset fills an emptied folder, and the other device adds what it alone has', async () => {
  const { one, other, folder } = await withNews();
  rmSync(folder, { recursive: true });
  expect(await sync(one, { reset: true })).toEqual({ ...QUIET, sent: 2 });
  await syncAll(other);
  await expectBothEdits(one, other);
});

test('a pack that is lost or damaged is written again', async () => {
  const { one, other, shared, folder } = await withNews();
  await syncAll(one, other);
  const [lost, damaged] = packsIn(folder).map((name) => join(folder, name));
  rmSync(lost);
  writeFileSync(damaged, 'damaged');
  await syncAll(other);
  const joiner = await documentWith();
  await sync(joiner, { folder: shared });
  await expectBothEdits(one, joiner);
});

const REVISION = { kind: 'revision', id: 'r', note: 'n', parents: '', time: 1, state: '{}', body: null, text: '' };

function packOf(records, key = null) {
  const pack = new PackWriter(key);
  for (const record of records) pack.add(record);
  return pack.finish();
}

test.each([
  ['no pack at all', 'Dear Anna,\n'],
  ['empty', ''],
  ['of broken frames', Buffer.concat([packOf([REVISION]), Buffer.from('more')])],
  ['of a record without a kind', packOf([REVISION, { kind: 7, id: 'x' }])],
  ['of a known kind of record in another shape', packOf([REVISION, { kind: 'link', id: 'x' }])],
  ['of a record nested too deeply', packOf([{ ...REVISION, deep: JSON.parse('['.repeat(100) + ']'.repeat(100)) }])],
  ['of a state that is no JSON', packOf([{ ...REVISION, state: '{' }])],
  ['of a state of another shape', packOf([{ ...REVISION, state: '{"tags":7}' }])],
  [
    'of a dispute about what is no title',
    packOf([{ ...REVISION, state: '{"disputes":[{"field":"title","values":["a",7]}]}' }]),
  ],
])('a file with the right hash that is %s is named and passed over', async (_, bytes) => {
  const { one, other, folder } = await withNews();
  const path = plantPack(folder, bytes);
  expect(await sync(one)).toEqual({ ...QUIET, sent: 1, received: 1, ignored: [path] });
  await expectBothEdits(one, other);
  expect([outlineOf(one), await problemsOf(one)]).toEqual(['A, B', []]);
});

describe.each([
  ['under an unknown key', packOf([REVISION], { recipe: 'scrypt:2:1:1:AAAA', bytes: Buffer.alloc(32) })],
  ['from the middle of another document', packOf([{ ...REVISION, parents: 'unknown' }])],
])('a pack %s holds up nothing else', (_, bytes) => {
  async function planted() {
    const devices = await withNews();
    const path = plantPack(devices.folder, bytes);
    for (const document of [devices.one, devices.other]) {
      expect(await sync(document)).toMatchObject({ received: 1, isIncomplete: true });
    }
    return { ...devices, path };
  }

  test('and is forgotten once it is removed', async () => {
    const { one, other, path } = await planted();
    rmSync(path);
    await expectBothEdits(one, other);
  });

  test('and is set aside by a reset', async () => {
    const { one, other, folder } = await planted();
    expect(await sync(one, { reset: true })).toEqual(QUIET);
    await expectBothEdits(one, other);
    expect([...filesIn(folder)].filter(([name]) => name.startsWith('set-aside-'))).toEqual([
      [expect.anything(), bytes],
    ]);
  });
});
