import { dirname } from 'node:path';
import { abandonedDrafts, keepDraft, openDraft } from '../../src/api/drafts.js';
import { editNote } from '../../src/api/notes.js';
import { Progress } from '../../src/model/progress.js';
import { applyChanges } from '../../src/model/text/text-change.js';
import { writeNote } from '../../src/store/document/heads.js';
import { readNote } from '../../src/store/edits/notes.js';
import { documentWith, idOf, noteAt, openDocument, problemsOf } from '../support/documents.js';
import { useCheapKeys } from '../sync/support/cheap-keys.js';
import { encrypt, tracesIn, unlock } from './support.js';

beforeAll(useCheapKeys);

/** A note that is open in an editor, and the same document in another program. */
async function editing() {
  const document = await documentWith('Bank');
  const id = idOf(document, 'Bank');
  const save = (changes, base?) => editNote(document, id, changes, new Progress(), base);
  const { note: base } = await save({ body: 'quokka\n\nend' });
  const origin = { note: id, revision: base.id };
  const draft = (insert) => ({ origin, title: 'Bank', attributes: {}, changes: [{ from: 0, to: 0, insert }] });
  const traces = () => tracesIn(dirname(document.path), ['quokka', 'wombat', 'numbat']);
  return { document, other: openDocument(document.path), id, base, save, draft, traces };
}

function draftedTexts(document, id) {
  const head = readNote(document, id);
  return abandonedDrafts(document).map((draft) => applyChanges(head.body.text(), openDraft(draft, head).changes));
}

test('a draft is sealed with its note, and the next one needs the password', async () => {
  const { document, other, id, base, draft, traces } = await editing();
  keepDraft(document, 'one', draft('wombat '), base);
  await encrypt(other, 'Bank');
  expect(() => keepDraft(document, 'one', draft('numbat '), base)).toThrow('encrypted meanwhile');
  other.transact(null, () => expect(() => keepDraft(document, 'one', draft('numbat '), base)).toThrow('meanwhile'));
  await unlock(document, 'Bank');
  expect(draftedTexts(document, id)).toEqual(['wombat quokka\n\nend']);
  keepDraft(document, 'one', draft('numbat '), base);
  await encrypt(document, 'Bank', 'newer');
  await unlock(document, 'Bank', 'newer');
  expect([draftedTexts(document, id), traces()]).toEqual([['numbat quokka\n\nend'], []]);
});

test('a plain draft that waits beside the document is not taken into an encrypted note', async () => {
  const { document, other, draft, traces } = await editing();
  await encrypt(other, 'Bank');
  document.draftFiles.write({ id: 'one', owner: '', time: 1, content: JSON.stringify(draft('wombat')) });
  other.transact(null, () => undefined);
  expect(traces()).toEqual([]);
});

test.each([
  ['quokka\n\nnumbat', 'merged', /^wombat\n\nnumbat$/],
  ['numbat\n\nend', 'conflict', /wombat\n=+ version from .*\nnumbat/],
])('a save needs the password, and is then merged with %j', async (theirs, merge, text) => {
  const { document, other, id, base, save, traces } = await editing();
  await save({ body: theirs });
  await encrypt(other, 'Bank');
  const mine = { body: 'wombat\n\nend', tags: ['new'] };
  await expect(save(mine, base)).rejects.toMatchObject({ code: 'note-locked' });
  expect(() => document.transact(null, (tx) => writeNote(tx, id, base, { base: base.id }))).toThrow('is encrypted');
  await unlock(document, 'Bank');
  expect((await save(mine, base)).merge).toBe(merge);
  expect(noteAt(document, 'Bank')).toMatchObject({ encrypted: true, tags: ['new'], body: expect.stringMatching(text) });
  expect([traces(), await problemsOf(document)]).toEqual([[], []]);
});

test('a save that leaves the text alone needs no password', async () => {
  const { document, other, base, save, traces } = await editing();
  await encrypt(other, 'Bank');
  await save({ title: 'Safe', body: base.body.text() }, base);
  expect(await unlock(document, 'Safe')).toMatchObject({ wasMixed: false });
  expect([noteAt(document, 'Safe').body, traces()]).toEqual(['quokka\n\nend', []]);
});
