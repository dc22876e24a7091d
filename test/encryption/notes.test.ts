import forge from 'node-forge';
import { randomBytes, scryptSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { readHead } from '../../src/store/document/heads.js';
import { decryptNote, lockNote } from '../../src/store/edits/encryption.js';
import { restoreVersion, versionsOf } from '../../src/store/edits/history.js';
import { editNote, readNote } from '../../src/store/edits/notes.js';
import { readContent } from '../../src/store/encryption/contents.js';
import { Locked } from '../../src/store/encryption/seal.js';
import { decryptStream, encryptStream } from '../../src/store/encryption/streams.js';
import { backUp } from '../../src/store/maintenance/files.js';
import { copyNotes, transferNotes } from '../../src/store/tree/copy.js';
import { undoOrRedo } from '../../src/store/tree/undo.js';
import { deriveKey } from '../../src/system/cipher.js';
import { openValue, recipeOf } from '../../src/system/envelope.js';
import {
  attach,
  blobContent,
  countRows,
  documentWith,
  folderWith,
  idOf,
  importPaths,
  noteAt,
  openDocument,
  placementAt,
  problemsOf,
  recordsOf,
} from '../support/documents.js';
import { encrypt, tracesIn, unlock } from './support.js';

const TEXT = 'wombat [[Other]] [[xylophone]] ёжик';
const WORDS = ['quokka', 'wombat', 'xylophone', 'ёжик', 'ежик', 'passport'];
const SCAN = randomBytes(70_000);

/** An encrypted note with an earlier version, mentions and an attachment. */
async function secretNote() {
  const document = await documentWith('Bank, Other');
  const id = idOf(document, 'Bank');
  editNote(document, id, { body: 'quokka' });
  editNote(document, id, { body: TEXT });
  await attach(document, id, 'passport.png', SCAN);
  expect(tracesIn(dirname(document.path), WORDS)).not.toEqual([]);
  await encrypt(document, 'Bank');
  return { document, id };
}

async function expectToOpen(document, title, password) {
  await unlock(document, title, password);
  const note = readNote(document, idOf(document, title));
  const [file] = note.state.attachments;
  const content = Buffer.concat([...readContent(document.sql, note, file)]);
  expect([note.body.text(), file.name, file.size, content.equals(SCAN)]).toEqual([TEXT, 'passport.png', 70_000, true]);
  expect(await problemsOf(document)).toEqual([]);
}

/** Superseded texts and attachments are compressed, so a search of the bytes alone would miss them. */
function expectNothingPlain(document) {
  expect(tracesIn(dirname(document.path), WORDS)).toEqual([]);
  expect(['body', 'blob', 'mention'].map((table) => countRows(document, table))).toEqual([1, 1, 0]);
}

test('node-forge opens a note and its attachment by the documented format', async () => {
  const { document, id } = await secretNote();
  const { state, body } = readHead(document.sql, id);
  const fields = body.text().split(':');
  const [version, method, N, r, p, salt, sealed] = fields;
  expect([version, method, N, r, p]).toEqual(['notex1', 'scrypt', '65536', '8', '2']);
  const key = scryptSync('sesame', Buffer.from(salt, 'base64'), 32, { N: +N, r: +r, p: +p, maxmem: 2 ** 27 });
  const open = (bytes, additionalData) => {
    const decipher = forge.cipher.createDecipher('AES-GCM', key.toString('latin1'));
    decipher.start({ iv: bytes.slice(0, 12), additionalData, tag: bytes.slice(-16) });
    decipher.update(forge.util.createBuffer(bytes.slice(12, -16)));
    expect(decipher.finish()).toBe(true);
    return decipher.output.getBytes();
  };

  const [{ name: label, blob }] = state.attachments;
  expect(JSON.parse(forge.util.decodeUtf8(open(forge.util.decode64(sealed), fields.slice(0, -1).join(':'))))).toEqual({
    text: TEXT,
    mentions: [['Other', idOf(document, 'Other')]],
    files: { [label]: { name: 'passport.png', size: 70_000 } },
  });
  const stored = blobContent(document, blob).toString('latin1');
  const segments = [stored.slice(0, 65_564), stored.slice(65_564)];
  expect(segments.map((segment, number) => open(segment, `${label}:${number}`)).join('')).toBe(SCAN.toString('latin1'));
});

test('any changed byte of an envelope is detected', async () => {
  const { document, id } = await secretNote();
  const line = readHead(document.sql, id).body.text();
  const key = await deriveKey('sesame', recipeOf(line));
  const changed = [...line].flatMap((character, at) =>
    [1, 2, 32].map(
      (bit) => line.slice(0, at) + String.fromCharCode(character.charCodeAt(0) ^ bit) + line.slice(at + 1),
    ),
  );
  expect(openValue(key, line).text).toBe(TEXT);
  expect([...changed, line.slice(0, -4)].filter((other) => openValue(key, other))).toEqual([]);
});

test.each([0, 1, 65_536, 131_073])('an attachment of %i bytes cannot be changed, cut or swapped', (size) => {
  const key = { recipe: '', bytes: randomBytes(32) };
  const content = randomBytes(size);
  const segments = [...encryptStream(key, 'a', [content])];
  const whole = Buffer.concat(segments);
  const read = (pieces, label = 'a') => Buffer.concat([...decryptStream(key, label, pieces)]);
  expect(read([whole]).equals(content)).toBe(true);
  const changed = [0, 12, whole.length - 1].map((at) => [whole.with(at, whole[at] ^ 1)]);
  for (const pieces of [...changed, segments.slice(0, -1), segments.slice(1), [whole, whole]]) {
    expect(() => read(pieces)).toThrow('damaged');
  }
  expect(() => read([whole], 'b')).toThrow('damaged');
});

test('no word is left, and neither a wrong password nor a save changes a locked note', async () => {
  const { document, id } = await secretNote();
  expectNothingPlain(document);
  const before = recordsOf(document);
  await expect(unlock(document, 'Bank', 'Sesame')).rejects.toThrow('Wrong password');
  expect(() => editNote(document, id, { body: '' })).toThrow(Locked);
  expect(() => restoreVersion(document, id, versionsOf(document, id)[0].id)).toThrow(Locked);
  await expect(encrypt(document, 'Bank', 'other')).rejects.toThrow(Locked);
  await expect(decryptNote(document, id, new Progress())).rejects.toThrow(Locked);
  expect(recordsOf(document)).toEqual(before);
  editNote(document, id, { tags: ['money'] });
  await expectToOpen(document, 'Bank');
});

test('a new password leaves nothing that the old one opens', async () => {
  const { document } = await secretNote();
  await unlock(document, 'Bank');
  await encrypt(document, 'Bank', 'new');
  expectNothingPlain(document);
  await expect(unlock(document, 'Bank')).rejects.toThrow('Wrong password');
  await expectToOpen(document, 'Bank', 'new');
});

test('the password works on a copy, in a backup and in another document', async () => {
  const { document } = await secretNote();
  const bank = [placementAt(document, 'Bank')];
  const [elsewhere, backup] = [await documentWith(), join(folderWith(), 'backup')];
  await backUp(document, backup, new Progress());
  await copyNotes(document, bank, 'trees', document, { list: idOf(document, 'Other') }, new Progress());
  await transferNotes(document, bank, elsewhere, { list: ROOT }, new Progress());
  await expectToOpen(document, '/Other/Bank');
  await expectToOpen(elsewhere, 'Bank');
  await expectToOpen(openDocument(backup), 'Bank');
});

test('undoing a decryption erases the plain text, and locks the note', async () => {
  const { document, id } = await secretNote();
  await unlock(document, 'Bank');
  await decryptNote(document, id, new Progress());
  expect(versionsOf(document, id).map(({ body }) => body.text())).toEqual([TEXT]);
  expect(blobContent(document, noteAt(document, 'Bank').attachments[0].blob).equals(SCAN)).toBe(true);
  await undoOrRedo(document, 'undo', new Progress());
  expectNothingPlain(document);
  expect(() => noteAt(document, 'Bank')).toThrow(Locked);
  await expectToOpen(document, 'Bank');
});

test('the versions of an encrypted note are read and restored while it is unlocked', async () => {
  const { document, id } = await secretNote();
  await unlock(document, 'Bank');
  editNote(document, id, { body: 'quokka' });
  const versions = versionsOf(document, id);
  expect(versions.map(({ body }) => body.text())).toEqual(['quokka', TEXT]);
  expect(restoreVersion(document, id, versions[1].id).body.text()).toBe(TEXT);
  lockNote(document, id);
  expect([versionsOf(document, id).length, tracesIn(dirname(document.path), WORDS)]).toEqual([3, []]);
  await expectToOpen(document, 'Bank');

  await decryptNote(document, id, new Progress());
  expect(() => restoreVersion(document, id, versions[0].id)).toThrow('not encrypted as the note now is');
});

test('importing again leaves an encrypted note alone', async () => {
  const source = join(folderWith({ 'Bank.md': 'quokka ![](passport.png)', 'passport.png': SCAN }), 'Bank.md');
  const document = await documentWith();
  await importPaths(document, [source]);
  await encrypt(document, 'Bank');
  const before = recordsOf(document).slice(0, 3);
  writeFileSync(source, 'wombat ![](passport.png)');
  expect(await importPaths(document, [source])).toMatchObject({ imported: 0, updated: 0, skipped: 1 });
  expect([recordsOf(document).slice(0, 3), tracesIn(dirname(document.path), WORDS)]).toEqual([before, []]);
});
