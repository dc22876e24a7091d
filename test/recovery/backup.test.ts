import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { backUp as saveCopy } from '../../src/api/maintenance.js';
import { backupStatus, keepBackup, needsBackup } from '../../src/api/recovery/backup.js';
import { changePassword } from '../../src/api/secrets.js';
import { sync as syncByHand } from '../../src/api/sync.js';
import { deleteNote } from '../../src/api/tree.js';
import { isCopy } from '../../src/api/workspace.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { setSort } from '../../src/store/document/preferences.js';
import { encryptNote } from '../../src/store/edits/encryption.js';
import { versionsOf } from '../../src/store/edits/history.js';
import { addNote } from '../../src/store/edits/notes.js';
import { readSyncState } from '../../src/store/records/ledger.js';
import { moveNotes } from '../../src/store/tree/arrange.js';
import { emptyTrash } from '../../src/store/tree/trash.js';
import {
  attach,
  blobContent,
  documentWith,
  folderWith,
  idOf,
  openDocument,
  outlineOf,
  placementAt,
  problemsOf,
} from '../support/documents.js';
import { edit, sync, syncAll, twoDevices } from '../sync/support/devices.js';
import { backUp, readableIn, restore, textsOf } from './support.js';

const packsIn = (folder) => readdirSync(folder).filter((name) => name.endsWith('.pack'));
const follow = (document) => keepBackup(document, 'erased', new Progress());
const settings = (values) => writeFileSync(join(process.env.NOTEX_HOME, 'config.json'), JSON.stringify(values));
afterEach(() => settings({}));

async function erase(document, title) {
  await deleteNote(document, idOf(document, title), new Progress());
  await emptyTrash(document, new Progress());
}

async function restored(document, more = {}) {
  const out = join(folderWith(), 'test.notex');
  await restore({ path: document.path, out, ...more });
  return openDocument(out);
}

describe('the automatic backup', () => {
  test('writes only what is new, joins its small packs, and gives back all of a document that is gone', async () => {
    const { one: document, shared } = await twoDevices('A(B), C');
    const blob = await attach(document, idOf(document, 'A'), 'plan.txt', 'The plan');
    setSort(document, ROOT, { by: 'title', descending: true });
    const { path: folder } = await backUp(document);
    const [first] = packsIn(folder);
    expect([needsBackup(document, 'behind'), packsIn(folder).length]).toEqual([false, 2]);
    for (let count = 0; count < 30; count++) {
      edit(document, 'B', { body: `Version ${count}` });
      expect([needsBackup(document, 'behind'), needsBackup(document, 'due')]).toEqual([true, false]);
      await backUp(document);
      if (count === 0) expect(packsIn(folder)).toEqual(expect.arrayContaining([first]));
    }
    await moveNotes(document, [placementAt(document, 'A/B')], { list: idOf(document, 'C') }, new Progress());
    await backUp(document);
    expect(packsIn(folder).length).toBeLessThan(25);

    document.close();
    rmSync(dirname(document.path), { recursive: true });
    expect(await restore({ path: document.path })).toEqual({ path: document.path, notes: 3, kept: null, warnings: [] });
    const again = openDocument(document.path);
    expect([outlineOf(again), String(blobContent(again, blob)), await problemsOf(again)]).toEqual([
      'C(B), A',
      'The plan',
      [],
    ]);
    expect([versionsOf(again, idOf(again, 'B')).length, readSyncState(again).folder, isCopy(again)]).toEqual([
      31,
      shared,
      false,
    ]);
    expect((await backUp(again)).path).toBe(folder);
  });

  test('keeps what a document that was put back to an earlier state no longer has, and mends itself', async () => {
    const made = await documentWith('A');
    made.close();
    copyFileSync(made.path, `${made.path}.old`);
    const later = openDocument(made.path);
    addNote(later, { parent: ROOT }, { title: 'Later' });
    const { path: folder } = await backUp(later);
    later.close();
    renameSync(`${made.path}.old`, made.path);
    const earlier = openDocument(made.path);
    addNote(earlier, { parent: idOf(earlier, 'A') }, { title: 'Other' });
    await backUp(earlier);
    expect(outlineOf(await restored(earlier))).toBe('A(Other), Later');
    for (const name of packsIn(folder)) writeFileSync(join(folder, name), 'Rotten');
    await backUp(earlier);
    expect(outlineOf(await restored(earlier))).toBe('A(Other)');
  });

  test('loses what is erased or encrypted, here or on another device, and other copies are named', async () => {
    const { one, other } = await twoDevices('A, B, C');
    for (const [title, body] of Object.entries({ A: 'kumquat', B: 'quince', C: 'medlar' })) edit(one, title, { body });
    await syncAll(one, other);
    const { path: folder } = await backUp(one);
    await encryptNote(one, idOf(one, 'A'), 'sesame', new Progress());
    expect(await follow(one)).toEqual([]);
    await erase(other, 'B');
    await syncAll(other, one);
    writeFileSync(`${one.path}.damaged-123456`, '');
    expect(await follow(one)).toEqual([expect.stringContaining('.damaged-123456 is an earlier copy')]);
    expect(readableIn(folder).match(/kumquat|quince|medlar/g)).toEqual(['medlar']);
    expect(outlineOf(await restored(one))).toBe('A, C');
  });

  test('follows each change of password', async () => {
    const document = await documentWith('Kumquat');
    const { path: folder } = await backUp(document);
    for (const password of ['sesame', 'other']) {
      await changePassword(document, password, new Progress());
      expect([await follow(document), readableIn(folder).includes('Kumquat')]).toEqual([[], false]);
    }
    const request = { path: document.path, out: `${document.path}.new` };
    await expect(restore(request)).rejects.toMatchObject({ code: 'password-needed' });
    await expect(restore({ ...request, password: 'sesame' })).rejects.toMatchObject({ code: 'wrong-password' });
    expect((await restore({ ...request, password: 'other' })).notes).toBe(1);
    expect(() => openDocument(request.out)).toThrow('is encrypted');
  });

  test('says so if an erasure cannot reach it, and tries again at the next command', async () => {
    const document = await documentWith('Kumquat');
    const { path: folder } = await backUp(document);
    rmSync(join(folder, 'lock'));
    mkdirSync(join(folder, 'lock'));
    await erase(document, 'Kumquat');
    expect(await follow(document)).toEqual([expect.stringContaining('still holds the text')]);
    rmSync(join(folder, 'lock'), { recursive: true });
    await keepBackup(openDocument(document.path), 'due', new Progress());
    expect(readableIn(folder)).not.toContain('Kumquat');
  });

  test('moves with its setting, and is still rid of erased text when it is turned off', async () => {
    const document = await documentWith('Kumquat, B');
    const { path: before } = await backUp(document);
    const root = folderWith();
    settings({ backup: root });
    await keepBackup(document, 'due', new Progress());
    const { folder } = backupStatus(document);
    expect([dirname(folder), existsSync(before)]).toEqual([root, false]);
    settings({ backup: false });
    edit(document, 'B', { body: 'Text' });
    expect(needsBackup(document, 'behind')).toBe(false);
    await erase(document, 'Kumquat');
    await follow(document);
    expect(readableIn(folder)).not.toContain('Kumquat');
  });
});

describe('restoring', () => {
  test('from a sync folder, a file that does not open is replaced and kept, and goes on syncing', async () => {
    const { one, other, shared } = await twoDevices('A(B)');
    one.close();
    writeFileSync(one.path, 'Ruined');
    const { kept } = await restore({ path: one.path, from: shared });
    const again = openDocument(one.path);
    edit(again, 'B', { body: 'After' });
    await syncAll(again, other);
    expect([kept, isCopy(again), textsOf(other)]).toEqual([
      expect.stringContaining('.replaced-'),
      false,
      { A: '', B: 'After' },
    ]);
  });

  test('from a file, what was erased comes back, and the document does not sync by itself', async () => {
    const { one } = await twoDevices('A, B');
    await saveCopy(one, `${one.path}.monday`, new Progress());
    await erase(one, 'B');
    await expect(restore({ path: one.path, from: `${one.path}.monday` })).rejects.toMatchObject({ code: 'in-use' });
    one.close();
    const { warnings } = await restore({ path: one.path, from: `${one.path}.monday` });
    const again = openDocument(one.path);
    expect([outlineOf(again), isCopy(again), warnings.length]).toEqual(['A, B', true, 1]);
  });

  test('what cannot be restored from is refused, and nothing changes', async () => {
    const { one, shared } = await twoDevices('A');
    const path = join(dirname(one.path), 'other.notex');
    const before = readdirSync(dirname(path));
    const codeOf = (request) => restore({ path, ...request }).catch(({ code, message }) => `${code}: ${message}`);
    expect(await codeOf({})).toMatch(/^no-backup/);
    expect(await codeOf({ from: shared })).toMatch(/^no-backup.*its folders: test\.$/);
    expect(await codeOf({ from: join(shared, 'test/notex-sync.json') })).toMatch(/^not-a-document/);
    expect(await codeOf({ from: join(shared, 'test'), out: one.path })).toMatch(/^would-overwrite/);
    expect(readdirSync(dirname(path))).toEqual(before);
  });
});

describe('a copy', () => {
  test('is one that was marked, or whose original is still there; not one that was renamed or carried away', async () => {
    const original = await documentWith('A');
    const at = (name) => join(dirname(original.path), name);
    await saveCopy(original, at('marked.notex'), new Progress());
    original.close();
    copyFileSync(original.path, at('copied.notex'));
    const copies = () => ['marked.notex', 'copied.notex'].map((name) => isCopy(openDocument(at(name))));
    expect(copies()).toEqual([true, true]);
    rmSync(original.path);
    expect(copies()).toEqual([true, false]);
    (await Document.create(original.path)).close();
    expect(copies()).toEqual([true, false]);
  });

  test("never writes its original's backup, and has one of its own once it is changed", async () => {
    const original = await documentWith('A');
    const { path: folder } = await backUp(original);
    await saveCopy(original, `${original.path}.copy`, new Progress());
    const copy = openDocument(`${original.path}.copy`);
    await expect(backUp(copy)).rejects.toMatchObject({ code: 'is-copy' });
    await erase(copy, 'A');
    await follow(copy);
    expect([backupStatus(copy).folder === folder, outlineOf(await restored(original)), isCopy(copy)]).toEqual([
      false,
      'A',
      true,
    ]);
  });

  test('syncs only when told to; unasked, its file is kept first', async () => {
    const { one } = await twoDevices('A');
    const path = join(folderWith(), 'test.notex');
    await saveCopy(one, path, new Progress());
    await erase(one, 'A');
    await sync(one);
    const copy = openDocument(path);
    await expect(syncByHand(copy, {}, new Progress())).rejects.toMatchObject({ code: 'is-copy' });
    const { warnings } = await syncByHand(copy, { join: 'unasked' }, new Progress());
    const kept = openDocument(/kept as (.*)\.$/.exec(warnings[0])[1]);
    expect([outlineOf(copy), isCopy(copy), outlineOf(kept), isCopy(kept)]).toEqual(['', false, 'A', true]);
  });
});
