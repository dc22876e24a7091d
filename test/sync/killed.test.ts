import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Progress } from '../../src/model/progress.js';
import { encryptNote } from '../../src/store/edits/encryption.js';
import {
  attach,
  documentWith,
  folderWith,
  idOf,
  noteAt,
  openDocument,
  outlineOf,
  problemsOf,
} from '../support/documents.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { textOfDocument, textOfFolder } from './support/files.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
// Within the project, so that the program finds the database driver.
const BUILT = inProject('test/sync/support/dist');
const SPREAD = 4;

beforeAll(() =>
  execFileSync(process.execPath, [inProject('scripts/build.js'), 'test/sync/support/killed-sync.ts', BUILT]),
);
afterAll(() => rmSync(BUILT, { recursive: true, force: true }));

/** Kills the sync at each write to the folder, at each commit and at points between. Each time, the next must finish it. */
async function killEverywhere(original, shared, expectDone) {
  original.close();
  const [bytes, start] = [readFileSync(original.path), folderWith()];
  cpSync(shared, start, { recursive: true });
  const run = (fatal) => {
    const path = join(folderWith(), 'test.notex');
    writeFileSync(path, bytes);
    rmSync(shared, { recursive: true });
    cpSync(start, shared, { recursive: true });
    return { path, ...spawnSync(process.execPath, [join(BUILT, 'killed-sync.cjs'), path, shared, String(fatal)]) };
  };

  const steps = JSON.parse(run(-1).stdout.toString());
  expect(steps).toContain('file: rename');
  const isFatal = (step, index) => /^(file|COMMIT)/.test(step) || index % Math.ceil(steps.length / SPREAD) === 0;
  for (const fatal of steps.flatMap((step, index) => (isFatal(step, index) ? [index] : []))) {
    const { path, signal } = run(fatal);
    const document = openDocument(path);
    expect([signal, await sync(document, { folder: shared })]).toMatchObject(['SIGKILL', { isIncomplete: false }]);
    expect(await sync(document)).toEqual(QUIET);
    const joiner = await documentWith();
    expect(await sync(joiner, { folder: shared })).toMatchObject({ isIncomplete: false });
    expect(readdirSync(join(shared, 'test')).filter((name) => name.endsWith('.partial'))).toEqual([]);
    for (const each of [document, joiner]) expectDone(each);
    expect(await problemsOf(document)).toEqual([]);
  }
}

test('a first sync that is killed at any point finishes on the next run', async () => {
  await killEverywhere(await documentWith('A(B), C(B)'), folderWith(), (document) => {
    expect(outlineOf(document)).toBe('A(B), C(B)');
  });
});

test('so does one that merges, erases and replaces packs', async () => {
  const { one, other, shared, folder } = await twoDevices('A, Diary');
  edit(one, 'Diary', { body: 'aardvark' });
  await attach(one, idOf(one, 'Diary'), 'buffalo.txt', 'cheetah');
  await syncAll(one, other);
  edit(other, 'A', { body: 'from there' });
  edit(other, 'Diary', { tags: ['private'] });
  await sync(other);
  edit(one, 'A', { tags: ['here'] });
  await encryptNote(one, idOf(one, 'Diary'), 'secret', new Progress());

  await killEverywhere(one, shared, (document) => {
    expect(noteAt(document, 'A')).toMatchObject({ body: 'from there', tags: ['here'] });
    expect((textOfDocument(document) + textOfFolder(folder)).match(/aardvark|buffalo|cheetah/)).toBeNull();
  });
});
