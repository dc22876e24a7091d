import { BLANK_STATE, INBOX, newBody, ROOT } from '../../src/model/note/note.js';
import { writeNote } from '../../src/store/document/heads.js';
import { appendLink } from '../../src/store/document/links.js';
import { addNote } from '../../src/store/edits/notes.js';
import { documentWith, idOf, outlineOf, problemsOf } from '../support/documents.js';

test('a note whose link has not come is shown in Inbox, or without one in the root, until it does', async () => {
  const document = await documentWith('A');
  const stray = 'a'.repeat(20);
  document.transact(null, (tx) => {
    writeNote(tx, stray, { state: { ...BLANK_STATE, title: 'Stray', date: '2027-01-01' }, body: newBody('') });
    tx.maybeOrphans.add(stray);
  });
  addNote(document, { parent: ROOT }, { title: 'B' });
  expect(outlineOf(document)).toBe('A, B, Stray');

  addNote(document, { parent: INBOX }, { title: 'C' });
  expect(outlineOf(document)).toBe('A, B, Inbox(C, Stray)');

  document.transact(null, (tx) => appendLink(tx, idOf(document, 'A'), stray));
  expect([outlineOf(document), await problemsOf(document)]).toEqual(['A(Stray), B, Inbox(C)', []]);
});
