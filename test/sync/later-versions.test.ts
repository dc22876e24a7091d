import { createHash } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { writeLink } from '../../src/store/document/links.js';
import { encryptNote } from '../../src/store/edits/encryption.js';
import { changePassword } from '../../src/store/maintenance/files.js';
import { repairDocument } from '../../src/store/maintenance/repair.js';
import { folderWith, idOf, outlineOf, problemsOf } from '../support/documents.js';
import { useCheapKeys } from './support/cheap-keys.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { filesIn, packsIn, plantRecords, recordsIn, textOfDocument, textOfFolder } from './support/files.js';

beforeAll(useCheapKeys);

const sha256 = (text) => createHash('sha256').update(text).digest('hex');

const LETTER = { to: ['Anna', { z: 1.5, a: null }], kind: 'letter', text: 'aardvark' };
const LETTER_ID = `record:${sha256('{"kind":"letter","text":"aardvark","to":["Anna",{"a":null,"z":1.5}]}')}`;
const TOMBSTONE = { kind: 'erased blob', id: LETTER_ID };
const BLOB = sha256('words');
const STATE = JSON.stringify({ title: 'Later', attachments: [{ name: 'a.txt', blob: BLOB, size: 5 }] });
const ERASED = { kind: 'erased', id: 'r1', note: 'n', parents: '', time: 1, reason: { why: 'asked' } };
const CHUNK = { kind: 'chunk', id: `${BLOB} 0`, size: 5, content: 'words', type: 'cheetah' };
const REVISION = {
  ...{ kind: 'revision', id: 'r2', note: 'n', parents: 'r1', time: 2, state: STATE, body: 'r2', text: 'text' },
  author: 'buffalo',
};
const LINK = { kind: 'link', id: 'root n', present: 1, presenceClock: 1, position: 'a5', orderClock: 1, pin: true };
const LATER = [
  ...[LETTER, ERASED, CHUNK, REVISION, LINK],
  { kind: 'erased blob', id: 'gone', extra: [1] },
  // Names that mean something to the program, or to JavaScript.
  { kind: 'unknown', id: 'x', json: '7' },
  JSON.parse('{"kind":"constructor","__proto__":{"a":1}}'),
];

const copiesOf = (folder, { kind, id }) => recordsIn(folder).filter((its) => its.kind === kind && its.id === id);

async function withPlanted(records) {
  const devices = await twoDevices('A, B');
  const path = plantRecords(devices.folder, records);
  for (const document of [devices.one, devices.other]) expect((await sync(document)).ignored).toEqual([]);
  return { ...devices, path };
}

async function refill({ one, folder }) {
  rmSync(folder, { recursive: true });
  await sync(one, { reset: true });
}

async function joinPacks({ one }) {
  for (let count = 0; count < 30; count++) {
    edit(one, 'A', { body: Array.from({ length: 40 }, (_, line) => sha256(`${count} ${line}`)).join('\n') });
    await sync(one);
  }
}

async function changePasswordTwice({ one }) {
  for (const password of ['north', null]) {
    await changePassword(one, password, new Progress());
    await sync(one);
  }
}

test('a pack from a later version is taken in, and nothing is written for it', async () => {
  const { one, folder } = await twoDevices('A, B');
  plantRecords(folder, LATER);
  const before = filesIn(folder);
  expect([await sync(one), await sync(one)]).toEqual([{ ...QUIET, received: 1 }, QUIET]);
  expect([outlineOf(one), filesIn(folder), await problemsOf(one)]).toEqual(['A, B, Later', before, []]);
});

test.each([
  ['is joined', joinPacks],
  ['is put under a new password', changePasswordTwice],
  ['is lost', ({ one, path }) => (rmSync(path), sync(one))],
  ['goes with the whole folder', refill],
  [
    'is replaced for an erasure',
    ({ one, folder }) => (plantRecords(folder, [{ ...TOMBSTONE, id: `record:${sha256('{"kind":"x"}')}` }]), sync(one)),
  ],
  [
    'goes after a repair',
    async (devices) => {
      devices.one.sql.connection.exec('DROP INDEX note_by_title');
      await repairDocument(devices.one, new Progress());
      await refill(devices);
    },
  ],
])('unknown records and keys are written again when their pack %s', async (_, replace) => {
  const devices = await withPlanted([...LATER, { kind: 'x' }]);
  await replace(devices);
  expect(existsSync(devices.path)).toBe(false);
  expect(recordsIn(devices.folder)).toEqual(expect.arrayContaining(LATER));
});

test('they move to another folder with the document', async () => {
  const { one } = await withPlanted(LATER);
  const shared = folderWith();
  await sync(one, { folder: shared });
  expect(recordsIn(join(shared, one.name))).toEqual(expect.arrayContaining(LATER));
});

test('records that wait keep their keys, and still have them once they are admitted', async () => {
  const stuck = { ...ERASED, id: 'r0', note: 'm' };
  const devices = await withPlanted([CHUNK, REVISION, LINK, stuck]);
  const { one, folder, path } = devices;
  await changePasswordTwice(devices);
  expect([existsSync(path), outlineOf(one)]).toEqual([false, 'A, B']);
  expect(recordsIn(folder)).toEqual(expect.arrayContaining([CHUNK, REVISION, LINK, stuck]));
  plantRecords(folder, [ERASED]);
  await sync(one);
  await refill(devices);
  expect(recordsIn(folder)).toEqual(expect.arrayContaining([CHUNK, REVISION, LINK, ERASED]));
});

test('a waiting record that is forgotten takes its keys along', async () => {
  const { one, path } = await withPlanted([CHUNK, REVISION, LINK]);
  rmSync(path);
  await sync(one);
  expect(one.sql.values(`SELECT json FROM unknown_part WHERE json_remove(json, '$.device') != '{}'`)).toEqual([]);
  expect(textOfDocument(one)).not.toMatch(/buffalo|cheetah/);
});

test('the keys of a revision and of its attachment go when it is erased, and a late copy does not bring them back', async () => {
  const { one, other, folder } = await withPlanted(LATER);
  await encryptNote(one, idOf(one, 'Later'), 'secret', new Progress());
  await syncAll(one, other);
  plantRecords(folder, [CHUNK, REVISION]);
  await syncAll(one, other);
  expect(textOfDocument(one) + textOfDocument(other) + textOfFolder(folder)).not.toMatch(/buffalo|cheetah/);
  expect(recordsIn(folder)).toEqual(expect.arrayContaining([LETTER, LINK]));
});

test('copies of a record with different keys become one that has them all', async () => {
  const { one, other, folder } = await withPlanted([ERASED, CHUNK, LINK, { ...REVISION, author: undefined }]);
  plantRecords(folder, [{ ...REVISION, mood: 'calm' }]);
  plantRecords(folder, [{ ...REVISION, author: 'antelope', place: 'home' }]);
  await syncAll(one, other);
  expect(copiesOf(folder, REVISION)).toEqual([{ ...REVISION, mood: 'calm', place: 'home' }]);
  const settled = filesIn(folder);
  await syncAll(one, other);
  expect(filesIn(folder)).toEqual(settled);
});

test('a link that is moved here keeps its keys', async () => {
  const { one, folder } = await withPlanted(LATER);
  one.transact(null, (tx) => writeLink(tx, ROOT, 'n', 'a6'));
  await sync(one);
  expect(copiesOf(folder, LINK)).toContainEqual({ ...LINK, position: 'a6', orderClock: 2 });
});

test.each([
  ['a higher order clock sets them', { orderClock: 2, pin: false }, { orderClock: 2, pin: false }],
  ['or removes them', { orderClock: 2, pin: undefined }, { orderClock: 2, pin: undefined }],
  ['the presence clock does not', { presenceClock: 2, pin: undefined }, { presenceClock: 2 }],
  ['in a tie, the greater text wins', { pin: false }, {}],
])("a link's keys do not depend on the order of arrival: %s", async (_, change, outcome) => {
  const links = [LINK, { ...LINK, ...change }];
  for (const order of [links, links.toReversed()]) {
    const devices = await withPlanted([ERASED, CHUNK, REVISION, ...order]);
    await refill(devices);
    expect(copiesOf(devices.folder, LINK)).toEqual([{ ...LINK, ...outcome }]);
  }
});

test.each([
  ['after', [[LETTER], [TOMBSTONE]]],
  ['before', [[TOMBSTONE], [LETTER]]],
  ['with', [[LETTER, TOMBSTONE]]],
])('a tombstone that comes %s an unknown record leaves no trace of it', async (_, packs) => {
  const devices = await twoDevices('A');
  const { one, other, folder } = devices;
  for (const records of packs) {
    plantRecords(folder, records);
    await syncAll(one, other);
  }
  expect(textOfDocument(one) + textOfDocument(other) + textOfFolder(folder)).not.toContain('aardvark');
  await refill(devices);
  expect([copiesOf(folder, LETTER), copiesOf(folder, TOMBSTONE)]).toEqual([[], [TOMBSTONE]]);
});

test('an unknown record is one record, however its keys are ordered', async () => {
  const devices = await withPlanted([LETTER, Object.fromEntries(Object.entries(LETTER).reverse())]);
  await refill(devices);
  expect(copiesOf(devices.folder, LETTER)).toEqual([LETTER]);
});

test('what damage has made of an unknown part spoils no pack', async () => {
  const devices = await withPlanted(LATER);
  devices.one.sql.run('UPDATE unknown_part SET json = substr(json, 2)');
  await refill(devices);
  expect([packsIn(devices.folder).length, (await sync(devices.other)).ignored]).toEqual([1, []]);
});
