import { join } from 'node:path';
import { encryptionWarnings } from '../../src/api/secrets.js';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { decryptNote, encryptNote, unlockNote } from '../../src/store/edits/encryption.js';
import { restoreVersion, versionsOf } from '../../src/store/edits/history.js';
import { addNote } from '../../src/store/edits/notes.js';
import { copyNotes } from '../../src/store/tree/copy.js';
import { removeNotes } from '../../src/store/tree/removal.js';
import { nextStep, undoOrRedo } from '../../src/store/tree/undo.js';
import {
  attach,
  folderWith,
  idOf,
  importPaths,
  noteAt,
  outlineOf,
  placementAt,
  problemsOf,
  trashedTitles,
} from '../support/documents.js';
import { useCheapKeys } from './support/cheap-keys.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { textOfDocument, textOfFolder } from './support/files.js';

const TEXT = 'The aardvark is in the safe.\nSo is the buffalo.';

beforeAll(useCheapKeys);

const encrypt = (document) => encryptNote(document, idOf(document, '/Bank'), 'secret', new Progress());
const undo = (document) => undoOrRedo(document, 'undo', new Progress());
const copy = (document) =>
  copyNotes(
    document,
    [placementAt(document, 'Bank')],
    'trees',
    document,
    { list: idOf(document, 'Other') },
    new Progress(),
  );

async function withBank() {
  const devices = await twoDevices('Bank, Other');
  const { one, other, folder } = devices;
  edit(one, 'Bank', { body: TEXT });
  edit(one, 'Other', { body: 'Milk' });
  await attach(one, idOf(one, 'Bank'), 'key.txt', 'dingo');
  await syncAll(one, other);
  const found = () =>
    [textOfDocument(one), textOfDocument(other), textOfFolder(folder)].map((text) =>
      /aardvark|buffalo|dingo/.test(text),
    );
  return { ...devices, found };
}

const CHANGES = {
  copy,
  add: (document) => addNote(document, { parent: ROOT }, { title: 'New', body: 'An aardvark' }),
  import: (document) => importPaths(document, [join(folderWith({ 'a.md': 'A buffalo' }), 'a.md')]),
  attachment: (document) => attach(document, idOf(document, 'Other'), 'same.txt', 'dingo'),
  edit: (document) => edit(document, 'Other', { body: 'Milk\nSo is the buffalo.' }),
};

test.each([
  ['copy', 'one', false],
  ['attachment', 'one', true],
  ['import', 'other', true],
  ['edit', 'other', true],
  ['add', 'other', false],
  ['attachment', 'other', false],
])('an undone %s on the %s device leaves no word anywhere (synced before: %s)', async (change, where, isSynced) => {
  const devices = await withBank();
  const { one, other, found } = devices;
  await CHANGES[change](devices[where]);
  await undo(devices[where]);
  if (isSynced) await syncAll(one, other, one);
  expect(await encrypt(one)).toEqual({ endedRedo: where === 'one', copies: [] });
  await sync(one);
  expect(found()).toEqual([false, true, false]);
  await sync(other);
  expect(found()).toEqual([false, false, false]);
  await syncAll(one, other);
  for (const device of [one, other]) {
    expect(await sync(device)).toEqual(QUIET);
    expect([outlineOf(device), noteAt(device, 'Other').body]).toEqual(['Bank, Other', 'Milk']);
    expect([nextStep(device, 'redo'), await problemsOf(device)]).toEqual([undefined, []]);
  }
});

test('an undone copy that arrives only after the encryption is erased without its device', async () => {
  const { one, other, found } = await withBank();
  await copy(other);
  await undo(other);
  await sync(other);
  await encrypt(one);
  await sync(one);
  expect(found()).toEqual([false, true, false]);
});

test('undoing a decryption erases the copy that was undone before it', async () => {
  const { one, found } = await withBank();
  await encrypt(one);
  await unlockNote(one, idOf(one, 'Bank'), 'secret', new Progress());
  await decryptNote(one, idOf(one, 'Bank'), new Progress());
  await copy(one);
  await undo(one);
  await undo(one);
  expect(found()[0]).toBe(false);
});

test('copies that the user can see stay, and are named', async () => {
  const { one } = await withBank();
  await copy(one);
  edit(one, '/Other/Bank', { title: 'Old', body: 'Only the attachment' });
  await removeNotes(one, [placementAt(one, 'Other/Old')], 'here', new Progress());
  addNote(one, { parent: ROOT }, { title: 'Twin', body: TEXT });
  edit(one, 'Other', { body: TEXT });
  edit(one, 'Other', { body: 'Bread' });
  expect(encryptionWarnings(await encrypt(one))).toEqual([
    expect.stringContaining('"Old" in the trash, the history of "Other", "Twin".'),
  ]);
  expect([trashedTitles(one), noteAt(one, 'Twin').body]).toEqual([['Old'], TEXT]);
});

test('a version that was restored over stays, and so does a redo that needs no erased text', async () => {
  const { one } = await withBank();
  const id = idOf(one, 'Other');
  edit(one, 'Other', { body: 'Bread' });
  restoreVersion(one, id, versionsOf(one, id)[1].id);
  edit(one, 'Other', { title: 'Shop' });
  await undo(one);
  expect((await encrypt(one)).endedRedo).toBe(false);
  await undoOrRedo(one, 'redo', new Progress());
  expect(versionsOf(one, id).map(({ body }) => body.text())).toContain('Bread');
});
