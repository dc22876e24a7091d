import { versionJson } from '../../src/api/json.js';
import { editNote } from '../../src/api/notes.js';
import { markedPassages } from '../../src/model/merge/marks.js';
import { Progress } from '../../src/model/progress.js';
import { readHead } from '../../src/store/document/heads.js';
import { resolutionsOf, resolveConflict, sidesOf } from '../../src/store/edits/conflicts.js';
import { disputesOf } from '../../src/store/edits/disputes.js';
import { encryptNote, lockNote, unlockNote } from '../../src/store/edits/encryption.js';
import { versionsOf } from '../../src/store/edits/history.js';
import { readNote } from '../../src/store/edits/notes.js';
import { saveSettings } from '../../src/system/settings.js';
import { documentWith, folderWith, idOf } from '../support/documents.js';
import { useCheapKeys } from './support/cheap-keys.js';
import { sync, syncAll, twoDevices } from './support/devices.js';
import { textOfFolder } from './support/files.js';

const { XDG_CONFIG_HOME } = process.env;
beforeAll(() => {
  process.env.XDG_CONFIG_HOME = folderWith();
  return useCheapKeys();
});
afterAll(() => {
  if (XDG_CONFIG_HOME === undefined) delete process.env.XDG_CONFIG_HOME;
  else process.env.XDG_CONFIG_HOME = XDG_CONFIG_HOME;
});

const NAMES = ['desk', 'laptop', 'phone'];

async function threeDevices(body: string, password?: string) {
  const { one, other, shared, folder } = await twoDevices('A');
  const all = [one, other, await documentWith()];
  const id = idOf(one, 'A');
  const edit = (device: number, changes) => {
    saveSettings({ deviceName: NAMES[device] });
    return editNote(all[device], id, changes, new Progress());
  };
  await edit(0, { body });
  if (password) await encryptNote(one, id, password, new Progress());
  for (const document of all) await sync(document, { folder: shared });
  return { all, id, edit, folder, read: (device: number) => readNote(all[device], id) };
}

test('devices that merge in different orders and go on editing have each line once', async () => {
  const { all, edit, read } = await threeDevices('Start.');
  for (const [device, name] of NAMES.entries()) await edit(device, { append: `From ${name}.` });
  // Through two folders, one gets the others' edits in one order, and one in another.
  for (const [first, second] of [
    [0, 2],
    [1, 2],
    [0, 1],
  ]) {
    const folder = folderWith();
    for (const device of [first, second, first]) await sync(all[device], { folder });
    await edit(first, { append: `More ${first}${second}.` });
  }
  const folder = folderWith();
  for (const document of [...all, ...all]) await sync(document, { folder });
  const lines = read(0).body.text().split('\n');
  expect([lines.length, new Set(lines).size, read(0).state.conflict]).toEqual([7, 7, null]);
  expect([read(1).body.text(), read(2).body.text()]).toEqual(Array(2).fill(lines.join('\n')));
});

test('a conflict of three names who wrote each version, alike on all, and is settled in two steps', async () => {
  const { all, id, edit, read } = await threeDevices('at nine');
  for (const [device, name] of NAMES.entries()) await edit(device, { body: `at ${name}`, title: name });
  await syncAll(...all, ...all);
  const text = read(0).body.text();
  expect([read(1).body.text(), read(2).body.text()]).toEqual([text, text]);
  const signed = markedPassages(text)
    .flat()
    .map(({ author, lines }) => `${author.device} ${lines}`);
  expect(signed.sort()).toEqual(NAMES.map((name) => `${name} at ${name}`));
  const [{ values, authors }] = disputesOf(all[1], read(1));
  expect(authors.map(({ device }) => device)).toEqual(values);
  const devices = versionsOf(all[0], id).map((version) => versionJson(all[0], version).device);
  expect(devices).toEqual(expect.arrayContaining([...NAMES, null]));
  for (const isLast of [false, true]) {
    const [, [{ device }]] = sidesOf(all[0], read(0));
    resolveConflict(all[0], read(0), resolutionsOf(all[0], read(0)).second);
    expect([read(0).state.title, read(0).state.conflict === null]).toEqual([device, isLast]);
  }
  expect(read(0).body.text()).toBe(`at ${read(0).state.title}`);
});

test('equal edits on two devices are one', async () => {
  const { all, id, edit } = await threeDevices('old');
  for (const device of [0, 1]) await edit(device, { body: 'new' });
  await syncAll(...all, ...all);
  expect(readNote(all[2], id).parents).toHaveLength(1);
});

test.each([(title) => ({ title }), () => ({ settle: true })])(
  'saving the text leaves a disputed field open, until it is set',
  async (answer) => {
    const { all, edit, read } = await threeDevices('old');
    for (const device of [0, 1]) await edit(device, { title: NAMES[device], body: NAMES[device] });
    await syncAll(...all, ...all);
    expect(await edit(0, { body: 'agreed' })).toMatchObject({
      merge: 'disputed',
      note: { state: { conflict: expect.any(Array) } },
    });
    expect(await edit(0, answer(read(0).state.title))).toMatchObject({
      merge: 'none',
      note: { state: { conflict: null } },
    });
  },
);

async function editedEncrypted(bodies: string[]) {
  const devices = await threeDevices('aardvark and buffalo and cheetah', 'secret');
  const { all, id, edit } = devices;
  const unlock = (device: number) => unlockNote(all[device], id, 'secret', new Progress());
  for (const [device, body] of bodies.entries()) {
    await unlock(device);
    await edit(device, { body });
    lockNote(all[device], id);
  }
  for (const document of [...all, ...all]) expect(await sync(document)).toMatchObject({ conflicts: 0 });
  return { ...devices, unlock };
}

test('edits of an encrypted note merge at the next unlock, with no conflict and no plain text', async () => {
  const { all, id, edit, read, unlock, folder } = await editedEncrypted([
    'ant and buffalo and cheetah',
    'aardvark and bee and cheetah',
    'aardvark and buffalo and cat',
  ]);
  expect(await unlock(1)).toEqual({ wasMixed: false, hasCollided: false, needsAnother: false });
  expect([read(1).body.text(), read(1).state.conflict]).toEqual(['ant and bee and cat', null]);
  expect(textOfFolder(folder)).not.toMatch(/aardvark|buffalo|cheetah/);
  await edit(1, { append: 'dog' });
  expect(readHead(all[1].sql, id).body.text()).not.toContain('\n');
});

test('edits of an encrypted note that collide become a conflict at the next unlock', async () => {
  const { all, id, read, unlock } = await editedEncrypted([
    'ant and buffalo and cheetah',
    'ape and buffalo and cheetah',
  ]);
  expect(await unlock(2)).toMatchObject({ hasCollided: true });
  expect(
    sidesOf(all[2], read(2))
      .map(([{ device }]) => device)
      .sort(),
  ).toEqual(['desk', 'laptop']);
  await syncAll(all[2], all[0]);
  expect(readHead(all[0].sql, id).state.conflict).not.toBeNull();
  resolveConflict(all[2], read(2), resolutionsOf(all[2], read(2)).first);
  expect([read(2).body.text(), read(2).state.conflict]).toEqual([
    expect.stringMatching(/^a.. and buffalo and cheetah$/),
    null,
  ]);
});
