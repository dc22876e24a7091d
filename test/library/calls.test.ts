import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDocument, NotexError, openDocument, repairDocument } from '../../src/api/index.js';
import { folderWith } from '../support/documents.js';

const open = [];
afterAll(() => Promise.all(open.map((doc) => doc.close())));

async function library(files = {}) {
  const folder = folderWith(files);
  const doc = await createDocument(join(folder, 'a.notex'));
  open.push(doc);
  for (const title of ['A', 'B']) await doc.notes.add({ title, parent: '/', body: `Text of ${title}` });
  return { doc, at: (name) => join(folder, name) };
}

const titles = async (rows) => (await rows).map(({ title }) => title);
const codeOf = (call) =>
  call.then(
    () => 'no error',
    (error) => (error instanceof NotexError ? error.code : error),
  );

test('notes: fields, versions, and merging from a base', async () => {
  const { doc } = await library();
  const note = await doc.notes.add({
    title: 'C',
    body: 'one\n\ntwo',
    tags: ['x', 'y'],
    date: '24.03.2026',
    number: 1e-7,
  });
  expect(note).toMatchObject({ date: '2026-03-24', number: '0.0000001', parents: ['inbox'] });
  const [{ revision }] = await doc.history.list('C');
  await doc.notes.edit('C', { append: 'three', removeTags: ['X'], number: null, function: 'count' });
  expect(await doc.notes.edit('C', { body: 'One\n\ntwo' }, { base: revision })).toMatchObject({
    ...{ body: 'One\n\ntwo\nthree', tags: ['y'], number: null, function: 'count', total: '0', conflict: false },
  });
  expect((await doc.notes.get('C', { revision })).body).toBe('one\n\ntwo');
  expect((await doc.history.restore('C', revision)).tags).toEqual(['x', 'y']);
  expect([await doc.notes.path('C'), await doc.search.tags()]).toEqual([
    '/Inbox/C',
    [
      { name: 'x', count: 1 },
      { name: 'y', count: 1 },
    ],
  ]);
});

test('arranging, the trash and undo, also between documents', async () => {
  const [{ doc }, { doc: other }] = [await library(), await library()];
  expect((await doc.tree.link('A', 'B')).parents).toHaveLength(2);
  expect(await codeOf(doc.tree.move('A', '/'))).toBe('several-lists');
  expect(await doc.tree.unlink('A', '/')).toEqual({ trashed: [] });
  expect((await doc.tree.copy('B', 'A', { to: other })).children).toBe(1);
  expect(await titles(other.notes.list('/', { recursive: true }))).toEqual(['A', 'B', 'A', 'B']);
  expect((await doc.tree.move('A', '/')).parents).toEqual(['root']);
  expect((await doc.tree.remove('B')).trashed).toHaveLength(1);
  expect(await titles(doc.trash.list())).toEqual(['B']);
  expect(await doc.trash.restore('B')).toMatchObject({ restored: 1, path: '/B' });
  expect(await doc.history.undo({ own: true })).toMatchObject({ action: 'restore', description: 'restore "B"' });
  expect(await doc.trash.empty()).toEqual({ erased: 1 });
  expect(await doc.search.count('text', { also: [other] })).toBe(5);
  expect(await titles(other.search.find('text', { sort: 'title', reverse: true, limit: 1 }))).toEqual(['B']);
});

test('tasks and events', async () => {
  const { doc } = await library();
  await doc.tasks.add('A', { name: 'Hall' });
  await doc.tasks.add('A', {
    name: 'Chairs',
    under: '1',
    start: '2031-04-01',
    duration: 2,
    resources: ['Anna'],
    cost: 12.5,
  });
  expect(await doc.tasks.set('A', '1.1', { state: 'done', cost: null })).toMatchObject([
    { state: 'done' },
    { end: '2031-04-02', cost: null },
  ]);
  expect([await doc.tasks.remove('A', '1'), await doc.tasks.list('A')]).toEqual([[], []]);
  expect(await doc.events.set('B', { when: '2031-04-21', repeat: 'daily' })).toMatchObject({ when: '2031-04-21' });
  expect(await doc.events.release('B')).toMatchObject([{ title: 'B', when: '2031-04-21' }]);
  expect(await doc.events.agenda({ to: '2031-04-22' })).toMatchObject([{ when: '2031-04-22' }]);
  expect([await doc.events.unrelease('B'), await doc.events.set('B', null)]).toMatchObject([
    [{ when: '2031-04-21' }],
    null,
  ]);
});

test('attachments and secrets', async () => {
  const { doc, at } = await library({ 'plan.txt': 'The plan' });
  expect(await doc.attachments.add('A', [at('plan.txt')])).toEqual([{ name: 'plan.txt', size: 8 }]);
  expect(await codeOf(doc.attachments.add('A', [doc.path]))).toBe('not-allowed');
  expect(await doc.secrets.encrypt('A', 'sesame')).toMatchObject({ encrypted: true, body: null });
  const refused = [doc.attachments.list('A'), doc.notes.edit('A', { append: 'x' }), doc.secrets.unlock('A', 'wrong')];
  expect(await Promise.all(refused.map(codeOf))).toEqual(['note-locked', 'note-locked', 'wrong-password']);
  expect((await doc.secrets.unlock('A', 'sesame')).body).toBe('Text of A');
  await doc.attachments.save('A', 'plan.txt', at('copy.txt'));
  expect([String(await doc.attachments.read('A', 'plan.txt')), readFileSync(at('copy.txt'), 'utf8')]).toEqual([
    'The plan',
    'The plan',
  ]);
  await doc.attachments.remove('A', 'plan.txt');
  expect(await doc.secrets.decrypt('A')).toMatchObject({ encrypted: false, attachments: [] });
  await doc.secrets.setPassword('sesame');
  expect(await codeOf(openDocument(doc.path))).toBe('password-needed');
});

test('import, export, sync and maintenance', async () => {
  const [{ doc, at }, { doc: other }] = [await library({ 'C.md': 'Imported', 'shared/.keep': '' }), await library()];
  expect(await doc.transfer.import([at('C.md')], { parent: 'A' })).toMatchObject({ imported: 1 });
  expect(await doc.transfer.export(at('out.json'), { branches: ['A'] })).toEqual({
    path: at('out.json'),
    exported: 2,
    warnings: [],
  });
  expect(await other.transfer.importDocument(doc, { branches: ['C'], remove: true })).toMatchObject({ imported: 1 });
  expect(await doc.sync({ folder: at('shared') })).toMatchObject({ received: 0, incomplete: false, warnings: [] });
  expect(await titles(doc.notes.list('A'))).toEqual([]);
  expect((await doc.maintenance.backup(at('b.notex'))).size).toBeGreaterThan(0);
  expect(await doc.maintenance.check({ repair: true })).toEqual({
    sound: true,
    notes: 2,
    problems: [],
    repaired: [],
    losses: [],
    kept: null,
  });
});

test('a wrong call is refused with its cause, and changes nothing', async () => {
  const { doc, at } = await library();
  await expect(doc.notes.add({ title: 'C', tags: 'x' })).rejects.toThrow(/^note\.tags is wrong/);
  await expect(doc.notes.edit('A', { titel: 'C' })).rejects.toThrow('There is no changes.titel.');
  const calls = [
    doc.notes.add({}),
    doc.notes.get(undefined),
    doc.notes.add({ title: 'C', date: 'soon' }),
    doc.tree.copy('A', '/', { to: {} }),
    doc.notes.add({ title: 'C' }, { signal: AbortSignal.abort() }),
    doc.attachments.add('A', [at('missing')]),
    openDocument(at('missing')),
  ];
  expect(await Promise.all(calls.map(codeOf))).toEqual([
    ...Array(4).fill('invalid'),
    'cancelled',
    'file-not-found',
    'document-not-found',
  ]);
  expect(await titles(doc.notes.list())).toEqual(['A', 'B']);
});

test('closing waits for the calls under way, and ends subscriptions', async () => {
  const { doc } = await library();
  const commits = [];
  doc.subscribe(({ seq }) => commits.push(seq));
  const writes = ['C', 'D'].map((title) => doc.notes.add({ title }));
  await doc.close();
  expect([await titles(Promise.all(writes)), commits.length, await codeOf(doc.notes.list())]).toEqual([
    ['C', 'D'],
    2,
    'document-closed',
  ]);
});

test('a document is repaired by its path, whether or not it opens', async () => {
  const { doc } = await library();
  await doc.close();
  expect(await repairDocument(doc.path)).toMatchObject({ sound: true, repaired: [], kept: null });
  writeFileSync(doc.path, readFileSync(doc.path).fill(0, 0, 100));
  await expect(openDocument(doc.path)).rejects.toMatchObject({ code: 'document-damaged' });
  expect(await repairDocument(doc.path)).toMatchObject({ sound: true, notes: 2, kept: expect.any(String) });
});
