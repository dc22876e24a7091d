import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/model/note/note.js';
import { Progress } from '../../src/model/progress.js';
import { dropDraft, keepDraft } from '../../src/store/document/drafts.js';
import { addNote, createNote } from '../../src/store/edits/notes.js';
import { backUp, compact, sizeOnDisk } from '../../src/store/maintenance/files.js';
import { documentWith, folderWith, openDocument, outlineOf, problemsOf, recordsOf } from '../support/documents.js';

describe('a backup', () => {
  test('holds what is committed and nothing else, is private, and opens', async () => {
    const document = await documentWith('A(B)');
    addNote(document, { parent: ROOT }, { title: 'In the journal' });
    const folder = folderWith();
    const path = join(folder, "it's a copy?.notex");
    const before = recordsOf(document);
    await openDocument(document.path).transactInSteps('change', new Progress(), (tx) => {
      createNote(tx, { parent: ROOT }, { title: 'Under way' });
      return backUp(document, path, new Progress());
    });
    expect([readdirSync(folder), statSync(path).mode & 0o777]).toEqual([["it's a copy?.notex"], 0o600]);
    const copy = openDocument(path);
    expect([outlineOf(copy), recordsOf(copy), await problemsOf(copy)]).toEqual(['A(B), In the journal', before, []]);
  });

  test('can be made of a read-only document, which cannot be compacted', async () => {
    const original = await documentWith('A');
    original.close();
    const folder = folderWith({ 'a #1.notex': readFileSync(original.path) });
    chmodSync(join(folder, 'a #1.notex'), 0o400);
    const document = openDocument(join(folder, 'a #1.notex'));
    await backUp(document, join(folder, 'b.notex'), new Progress());
    await expect(compact(document, new Progress())).rejects.toThrow('is read-only');
    expect([await problemsOf(document), readdirSync(folder)]).toEqual([[], ['a #1.notex', 'b.notex']]);
    expect(outlineOf(openDocument(join(folder, 'b.notex')))).toBe('A');
  });

  test('never replaces a file, and leaves none when it is cancelled', async () => {
    const document = await documentWith('A');
    const folder = folderWith({ taken: 'mine' });
    await expect(backUp(document, join(folder, 'taken'), new Progress())).rejects.toThrow('already exists');
    const progress = new Progress();
    progress.cancel();
    await expect(backUp(document, join(folder, 'new'), progress)).rejects.toThrow('Cancelled');
    expect(readdirSync(folder)).toEqual(['taken']);
  });
});

test('compacting gives unused room back, and keeps every record', async () => {
  const document = await documentWith('A(B)');
  addNote(document, { parent: ROOT }, { title: 'C' });
  keepDraft(document, 'large', { origin: { parent: ROOT }, title: 'x'.repeat(2_000_000), changes: [] }, true);
  dropDraft(document, 'large');
  const records = recordsOf(document);
  const { before, after } = await compact(document, new Progress());
  expect([after < before / 10, after, recordsOf(document)]).toEqual([true, sizeOnDisk(document.path), records]);
  addNote(document, { parent: ROOT }, { title: 'D' });
  expect(outlineOf(openDocument(document.path))).toBe('A(B), C, D');
});
