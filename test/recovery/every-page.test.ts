import { jest } from '@jest/globals';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Random } from '../sync/support/random.js';

// Starting a process for each check would take most of the time.
jest.unstable_mockModule('../../src/store/db/subprocess.js', () => ({
  runInSubprocess: async (sql, text) => (text === 'VACUUM' ? (sql.run(text), []) : sql.values(text)),
}));
const { repairFile } = await import('../../src/api/unopenable.js');
const { Progress } = await import('../../src/model/progress.js');
const { Document } = await import('../../src/store/document/document.js');
const { attach, blobContent, folderWith, idOf, noteAt, problemsOf } = await import('../support/documents.js');
const { edit, sync, twoDevices } = await import('../sync/support/devices.js');
const { mend, restore, textsOf } = await import('./support.js');

const PAGE = 4096;
const TITLES = Array.from({ length: 16 }, (_, number) => `N${number}`);

let world;

// Two devices in step. There is no automatic backup, so all must come from the pages and the sync folder.
beforeAll(async () => {
  const random = new Random('pages');
  const { one, other, shared } = await twoDevices(`List(${TITLES.slice(4).join()}), ${TITLES.slice(0, 4).join()}`);
  const words = (count) => Array.from({ length: count }, () => `w${random.below(5000)}`).join(' ');
  for (const device of [one, other, one]) {
    await sync(device);
    for (const title of TITLES.filter(() => device === one || random.below(3) === 0)) {
      const more = words(random.below(8) === 0 ? 1000 : 1 + random.below(60));
      edit(device, title, ({ body }) => ({ body: `${body.text()}${more}\n` }));
    }
    await sync(device);
  }
  const blob = await attach(one, idOf(one, 'N1'), 'plan.txt', words(1500));
  for (const device of [one, other]) await sync(device);
  world = { paths: [one.path, other.path], shared, texts: textsOf(one), file: String(blobContent(one, blob)) };
  for (const device of [one, other]) device.close();
  const saved = folderWith();
  const folders = [...world.paths.map(dirname), shared];
  folders.forEach((folder, index) => cpSync(folder, join(saved, String(index)), { recursive: true }));
  world.reset = () =>
    folders.forEach((folder, index) => {
      rmSync(folder, { recursive: true });
      cpSync(join(saved, String(index)), folder, { recursive: true });
    });
  world.bytes = readFileSync(one.path);
});

async function repaired(path) {
  let document;
  try {
    document = Document.open(path);
  } catch (refusal) {
    const repairing = repairFile(refusal, null, (rebuilt) => Document.open(rebuilt), new Progress());
    return repairing.then(
      ({ document }) => document,
      async (error) => {
        // The first few pages hold no note at all.
        expect([error.code, readFileSync(path).length < 30 * PAGE]).toEqual(['beyond-repair', true]);
        return Document.open((await restore({ path, from: world.shared })).path);
      },
    );
  }
  expect((await mend(document)).failure).toBeNull();
  return document;
}

async function expectEveryText(bytes, page) {
  world.reset();
  writeFileSync(world.paths[0], bytes);
  const devices = [await repaired(world.paths[0]), Document.open(world.paths[1])];
  try {
    // The folder is named, since the damage may have taken its name.
    for (const device of devices) expect((await sync(device, { folder: world.shared })).isIncomplete).toBe(false);
    for (const device of devices) {
      const file = String(blobContent(device, noteAt(device, 'N1').attachments[0].blob));
      expect({ page, texts: textsOf(device), file }).toMatchObject({ page, texts: world.texts, file: world.file });
    }
    expect({ page, problems: await problemsOf(devices[0]) }).toEqual({ page, problems: [] });
  } finally {
    for (const device of devices) device.close();
  }
}

test('with each page zeroed in turn, both devices end with every text', async () => {
  for (let at = 0; at < world.bytes.length; at += PAGE)
    await expectEveryText(Buffer.from(world.bytes).fill(0, at, at + PAGE), at / PAGE + 1);
});

test('so they do with the file cut at each page', async () => {
  for (let at = PAGE; at < world.bytes.length; at += PAGE)
    await expectEveryText(world.bytes.subarray(0, at), at / PAGE);
});
