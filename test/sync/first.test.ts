import { Progress } from '../../src/model/progress.js';
import { checkDocument } from '../../src/store/check.js';
import { encryptNote, unlockNote } from '../../src/store/encryption/notes.js';
import { editNote } from '../../src/store/notes.js';
import { syncDocument } from '../../src/sync/sync.js';
import { documentWith, folderWith, idOf, noteAt, outlineOf } from '../support/documents.js';

test('two devices merge their edits, and a plain edit that meets an encryption is encrypted at the next unlock', async () => {
  const folder = folderWith();
  const [one, other] = [await documentWith('A(B), C(B)'), await documentWith()];
  const sync = (document) => syncDocument(document, { folder }, new Progress());
  const write = (document, body) => editNote(document, idOf(document, 'B'), { body });
  write(one, 'first\n\nsecond\n');
  expect(await sync(one)).toMatchObject({ sent: 3, received: 0, isIncomplete: false });
  expect(await sync(other)).toMatchObject({ sent: 0, received: 3, isIncomplete: false });
  expect(outlineOf(other)).toBe('A(B), C(B)');

  write(one, 'FIRST\n\nsecond\n');
  write(other, 'first\n\nSECOND\n');
  for (const document of [one, other, one]) await sync(document);
  expect(noteAt(one, 'B').body).toBe('FIRST\n\nSECOND\n');
  expect(await sync(other)).toEqual({ sent: 0, received: 0, conflicts: 0, isIncomplete: false, ignored: [] });

  await encryptNote(one, idOf(one, 'B'), 'secret', new Progress());
  write(other, 'meanwhile\n');
  for (const document of [one, other, one]) expect(await sync(document)).toMatchObject({ isIncomplete: false });
  expect(() => noteAt(other, 'B')).toThrow('is encrypted');
  expect(await unlockNote(other, idOf(other, 'B'), 'secret', new Progress())).toMatchObject({ wasMixed: true });
  expect(noteAt(other, 'B').body).toMatch(/meanwhile[^]*SECOND|SECOND[^]*meanwhile/);
  for (const document of [other, one]) {
    await sync(document);
    expect((await checkDocument(document, new Progress())).problems).toEqual([]);
  }
});
