import { randomBytes } from 'node:crypto';
import { linkSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Cancelled } from '../../src/model/progress.js';
import { Document } from '../../src/store/document/document.js';
import { createNote, editNote } from '../../src/store/edits/notes.js';
import { cancelledWhen } from '../support/cancelling.js';
import { attach, documentWith, folderWith, idOf } from '../support/documents.js';
import { exportTo, filesIn, TREE_FORMATS } from './support.js';

const contents = (folder) =>
  Object.fromEntries(filesIn(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

describe.each(TREE_FORMATS)('%s', (format) => {
  const earlier = format === 'markdown' ? { 'out/A.md': 'earlier' } : { out: 'earlier' };

  test('replaces only when forced, and is private', async () => {
    const [document, folder] = [await documentWith('A'), folderWith(earlier)];
    const path = join(folder, 'out');
    await expect(exportTo(document, format, { path })).rejects.toThrow('already exists');
    expect(contents(folder)).toEqual(earlier);
    await exportTo(document, format, { path, force: true });
    expect(contents(folder)).not.toEqual(earlier);
    expect(filesIn(folder).map((name) => statSync(join(folder, name)).mode & 0o777)).toEqual([0o600]);
  });

  test('a cancelled export leaves things as they were', async () => {
    const [document, folder] = [await documentWith('A(B), C'), folderWith(earlier)];
    for (const name of ['out', 'new']) {
      const options = { path: join(folder, name), force: true, progress: cancelledWhen(({ done }) => done > 0) };
      await expect(exportTo(document, format, options)).rejects.toThrow(Cancelled);
    }
    expect([contents(folder), readdirSync(folder), document.isBusy]).toEqual([earlier, ['out'], false]);
  });

  test('the document is never replaced, by any of its names', async () => {
    const document = await documentWith('A');
    const [link, twin] = ['link', 'twin'].map((name) => join(dirname(document.path), name));
    symlinkSync(document.path, link);
    linkSync(document.path, twin);
    for (const path of [document.path, `${document.path}-wal`, `${document.path}-journal`, link, twin]) {
      await expect(exportTo(document, format, { path, force: true })).rejects.toThrow('is the document itself');
    }
  });
});

test.each(['markdown', 'zip', 'html'])(
  'a damaged attachment fails a %s export, which leaves nothing',
  async (format) => {
    const [document, folder] = [await documentWith('A'), folderWith()];
    await attach(document, idOf(document, 'A'), 'p.gif', Buffer.concat([Buffer.from('GIF89a'), randomBytes(600_000)]));
    editNote(document, idOf(document, 'A'), { body: '![](attachment:p.gif)' });
    document.sql.run('DELETE FROM blob_chunk WHERE number = 1');
    await expect(exportTo(document, format, { path: join(folder, 'out') })).rejects.toThrow('is damaged');
    expect(readdirSync(folder)).toEqual([]);
  },
);

describe('a folder', () => {
  test('that is empty needs no force, and one that is forced keeps its other files', async () => {
    const document = await documentWith('A(B)');
    expect(filesIn((await exportTo(document, 'markdown', { path: folderWith() })).path)).toEqual(['A.md', 'A/B.md']);
    const path = folderWith({ 'mine.txt': 'mine', 'A/mine.md': 'mine', 'A/B.md': 'earlier' });
    await exportTo(document, 'markdown', { path, force: true });
    const note = expect.stringContaining('notex:');
    expect(contents(path)).toEqual({ 'mine.txt': 'mine', 'A/mine.md': 'mine', 'A.md': note, 'A/B.md': note });
  });

  test('is left as it is if a folder, a link or the document is in the way', async () => {
    const document = await documentWith('A(B), Z');
    const [blocked, linked, outside] = [folderWith({ 'Z.md/mine': 'mine' }), folderWith(), folderWith()];
    symlinkSync(outside, join(linked, 'A'));
    for (const path of [blocked, linked]) {
      await expect(exportTo(document, 'markdown', { path, force: true })).rejects.toThrow('is in the way');
    }
    expect([blocked, linked, outside].map((folder) => readdirSync(folder))).toEqual([['Z.md'], ['A'], []]);

    const path = folderWith();
    const inside = await Document.create(join(path, 'A.md'), (tx) =>
      createNote(tx, { parent: 'root' }, { title: 'A' }),
    );
    await expect(exportTo(inside, 'markdown', { path, force: true })).rejects.toThrow('is the document itself');
    inside.close();
  });

  test('and a file do not replace each other', async () => {
    const [document, path] = [await documentWith('A'), folderWith({ file: 'mine' })];
    await expect(exportTo(document, 'csv', { path, force: true })).rejects.toThrow('is a folder');
    await expect(exportTo(document, 'markdown', { path: join(path, 'file'), force: true })).rejects.toThrow(
      'is a file',
    );
    await expect(exportTo(document, 'csv', { path: join(path, 'no/out.csv') })).rejects.toThrow('There is no folder');
  });
});
