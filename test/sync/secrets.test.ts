import { INBOX } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { abandonedDrafts, keepDraft } from '../../src/store/document/drafts.js';
import { attachmentsOf, readAttachment } from '../../src/store/edits/attachments.js';
import { resolutionsOf } from '../../src/store/edits/conflicts.js';
import { encryptNote, unlockNote } from '../../src/store/edits/encryption.js';
import { readNote } from '../../src/store/edits/notes.js';
import { changePassword } from '../../src/store/maintenance/files.js';
import { findRevision, revisionsOf } from '../../src/store/records/revisions.js';
import { attach, documentWith, idOf, noteAt, problemsOf, recordsOf } from '../support/documents.js';
import { useCheapKeys } from './support/cheap-keys.js';
import { edit, QUIET, sync, syncAll, twoDevices } from './support/devices.js';
import { filesIn, textOfDocument, textOfFolder } from './support/files.js';

const SECRETS = /aardvark|buffalo|cheetah|dingo|echidna/gi;

beforeAll(useCheapKeys);

const encrypt = (document, id, password = 'secret') => encryptNote(document, id, password, new Progress());
const unlock = (document, id, password = 'secret') => unlockNote(document, id, password, new Progress());

/** Two devices with a note that has two versions and an attachment. */
async function withDiary() {
  const devices = await twoDevices('Diary');
  const { one, other } = devices;
  const id = idOf(one, 'Diary');
  edit(one, 'Diary', { body: 'aardvark' });
  await attach(one, id, 'cheetah.txt', 'dingo');
  await sync(one);
  edit(one, 'Diary', { body: 'buffalo' });
  await syncAll(one, other);
  const found = () => [textOfDocument(one), textOfDocument(other), textOfFolder(devices.folder)].map(secretsIn);
  expect(found()).toEqual(Array(3).fill('aardvark buffalo cheetah dingo'));
  return { ...devices, id, found };
}

const secretsIn = (text) => [...new Set(text.match(SECRETS))].sort().join(' ');

function offered(document, id, field) {
  const { first, second } = resolutionsOf(document, readNote(document, id));
  return [first.state[field], second.state[field]].sort();
}

function filesOf(document, id) {
  const read = (file) => Buffer.concat([...readAttachment(document, id, file)]).toString();
  return attachmentsOf(document, id).map((file) => `${file.name}: ${read(file)}`);
}

test('after encrypting and syncing, no word of any version is left on either device or in the folder', async () => {
  const { one, other, id, found } = await withDiary();
  await encrypt(one, id);
  await sync(one);
  expect(found()).toEqual(['', 'aardvark buffalo cheetah dingo', '']);
  await sync(other);
  expect(found()).toEqual(['', '', '']);
  await unlock(other, id);
  expect([noteAt(other, 'Diary').body, filesOf(other, id)]).toEqual(['buffalo', ['cheetah.txt: dingo']]);
});

describe.each([
  ['the encrypting device', ({ one, other }) => [one, other, one]],
  ['the other device', ({ one, other }) => [other, one, other]],
])('when %s syncs first', (_, order) => {
  test('tags that were changed meanwhile are kept, and keep no word alive', async () => {
    const devices = await withDiary();
    const { one, other, id, found } = devices;
    await encrypt(one, id);
    edit(other, 'Diary', { tags: ['private'] });
    edit(other, 'Diary', { tags: ['private', 'old'] });
    await syncAll(...order(devices));
    expect(found()).toEqual(['', '', '']);
    for (const document of [one, other]) {
      expect(await sync(document)).toEqual(QUIET);
      expect(await unlock(document, id)).toMatchObject({ wasMixed: false });
      expect(noteAt(document, 'Diary')).toMatchObject({ body: 'buffalo', tags: ['private', 'old'], conflict: null });
      expect([filesOf(document, id), await problemsOf(document)]).toEqual([['cheetah.txt: dingo'], []]);
    }
  });

  test('a title that was changed meanwhile is kept as a version, without the text', async () => {
    const devices = await withDiary();
    const { one, other, id, found } = devices;
    await encrypt(one, id);
    edit(other, 'Diary', { title: 'Journal' });
    await syncAll(...order(devices));
    expect(found()).toEqual(['', '', '']);
    const titles = readNote(one, id).state.conflict.map((version) => findRevision(one.sql, version).state.title);
    expect(titles.sort()).toEqual(['Diary', 'Journal']);
  });

  test('the sides of a conflict that the encrypting device has not seen keep their values, and no word', async () => {
    const devices = await withDiary();
    const { one, other, id, found } = devices;
    edit(one, 'Diary', { color: '#ff0000' });
    await sync(one);
    edit(other, 'Diary', { color: '#0000ff' });
    expect(await sync(other)).toMatchObject({ conflicts: 1 });
    await encrypt(one, id);
    await syncAll(...order(devices));
    expect(found()).toEqual(['', '', '']);
    for (const document of [one, other]) {
      await unlock(document, id);
      expect([noteAt(document, 'Diary').body, await problemsOf(document)]).toEqual(['buffalo', []]);
      expect(offered(document, id, 'color')).toEqual(['#0000ff', '#ff0000']);
    }
  });

  test('both titles outlast the unlock that encrypts a text written meanwhile', async () => {
    const devices = await withDiary();
    const { one, other, id, found } = devices;
    await encrypt(one, id);
    edit(other, 'Diary', { title: 'Journal', body: 'echidna' });
    await syncAll(...order(devices));
    expect(await unlock(other, id)).toMatchObject({ wasMixed: true });
    await syncAll(other, one);
    await unlock(one, id);
    expect(found()).toEqual(['', '', '']);
    for (const document of [one, other]) expect(offered(document, id, 'title')).toEqual(['Diary', 'Journal']);
  });

  test('text and files that were added meanwhile are kept, and encrypted at the next unlock', async () => {
    const devices = await withDiary();
    const { one, other, id, found } = devices;
    await encrypt(one, id);
    edit(other, 'Diary', { body: 'echidna' });
    await attach(other, id, 'again.txt', 'dingo');
    await syncAll(...order(devices));
    expect(() => noteAt(other, 'Diary')).toThrow('is encrypted');
    expect(await unlock(other, id)).toMatchObject({ wasMixed: true });
    expect(secretsIn(noteAt(other, 'Diary').body)).toBe('buffalo echidna');
    expect(filesOf(other, id).sort()).toEqual(['again.txt: dingo', 'cheetah.txt: dingo']);
    await syncAll(other, one);
    expect(found()).toEqual(['', '', '']);
  });
});

test('tags changed during a change of password leave nothing under the old one', async () => {
  const { one, other, id } = await withDiary();
  await encrypt(one, id);
  await syncAll(one, other);
  const oldEnvelope = revisionsOf(one.sql, id)[0].body.text();
  await unlock(one, id);
  await encrypt(one, id, 'better');
  edit(other, 'Diary', { tags: ['private'] });
  await syncAll(one, other, one);
  for (const document of [one, other]) expect(textOfDocument(document).includes(oldEnvelope)).toBe(false);
  expect(await unlock(other, id, 'better')).toEqual({ wasMixed: false, hasCollided: false, needsAnother: false });
  expect([noteAt(other, 'Diary').tags, filesOf(other, id)]).toEqual([['private'], ['cheetah.txt: dingo']]);
});

test('what was typed into a version that a sync erases is kept as the draft of a new note', async () => {
  const { one, other, id } = await withDiary();
  const changes = [
    { from: 0, to: 0, insert: 'Before' },
    { from: 7, to: 7, insert: 'after' },
  ];
  const origin = { note: id, revision: readNote(other, id).id };
  keepDraft(other, 'typing', { origin, title: 'Diary', attributes: {}, changes }, true);
  await encrypt(one, id);
  await syncAll(one, other);
  expect(abandonedDrafts(other)).toMatchObject([
    { origin: { parent: INBOX }, title: 'Diary', changes: [{ from: 0, to: 0, insert: 'Before\nafter' }] },
  ]);
});

test('a password on the document encrypts the folder, and the other devices ask for it', async () => {
  const { one, other, shared, folder } = await withDiary();
  edit(other, 'Diary', { body: 'echidna' });
  await changePassword(one, 'north', new Progress());
  await sync(one);
  expect(textOfFolder(folder)).not.toMatch(/Diary|buffalo|dingo/);

  const joiner = await documentWith();
  await changePassword(joiner, 'south', new Progress());
  const before = [filesIn(folder), recordsOf(other), recordsOf(joiner)];
  for (const document of [other, joiner]) {
    await expect(sync(document, { folder: shared })).rejects.toThrow(/another password/);
  }
  expect([filesIn(folder), recordsOf(other), recordsOf(joiner)]).toEqual(before);

  for (const document of [other, joiner]) await changePassword(document, 'north', new Progress());
  await sync(other);
  await sync(joiner, { folder: shared });
  expect(noteAt(joiner, 'Diary').body).toBe('echidna');
});
