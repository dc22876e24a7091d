import assert from 'node:assert';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  addNote,
  Document,
  editNote,
  Progress,
  readRevision,
  revisionsOf,
  ROOT,
  syncDocument,
} from '../dist/product.cjs';
import { makeText } from '../support/corpus.js';
import { medians, timed } from '../support/timing.js';

const SAVES = 1000;
const ROUNDS = 7;

const line = (seed) => `${makeText(seed, 279, true)}\n`;
const sizeOf = (folder) => readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

/** A document of one note, which has been synced. */
async function oneNote(context, body) {
  const shared = context.folder();
  const document = await Document.create(join(context.folder(), 'notes.notex'));
  const { note } = addNote(document, { parent: ROOT }, { title: 'Note', body });
  const sync = () => syncDocument(document, { folder: shared }, new Progress());
  await sync();
  return { document, note, sync, folder: join(shared, 'notes') };
}

async function journal(context, syncsEachSave) {
  const { document, note, sync, folder } = await oneNote(context, '');
  const fileSize = () => (document.sql.truncateWal(), statSync(document.path).size);
  const before = fileSize();
  for (let save = 0; save < SAVES; save++) {
    editNote(document, note, ({ body }) => ({ body: body.text() + line(save) }));
    if (syncsEachSave) await sync();
  }
  await sync();
  const opening = [];
  const versions = revisionsOf(document.sql, note);
  for (const { id } of versions) opening.push(await timed(() => readRevision(document.sql, id).body.text()));
  const name = `Journal, synced ${syncsEachSave ? 'at each save' : 'once'}`;
  const text = Buffer.byteLength(readRevision(document.sql, versions.at(-1).id).body.text()) / 1e6;
  const size = { unit: 'MB', baseline: { name: 'its text', value: text } };
  context.report({ name: `${name}: file`, value: (fileSize() - before) / 1e6, ...size, budget: { most: 3 } });
  context.report({ name: `${name}: folder`, value: sizeOf(folder) / 1e6, ...size, budget: { most: 1.5 } });
  context.report({
    name: `${name}: slowest version`,
    value: Math.max(...opening),
    unit: 'ms',
    baseline: { name: 'the current one', value: opening.at(-1) },
    budget: { most: 50 },
  });
  document.close();
}

async function longNote(context) {
  const lines = Array.from({ length: 18_000 }, (_, index) => line(index));
  const { document, note, sync, folder } = await oneNote(context, lines.join(''));
  const before = sizeOf(folder);
  const plainFile = join(context.folder(), 'note.txt');
  const [saving, plain] = await medians(ROUNDS, [
    async (round) => {
      lines[2000 * (round + 1)] = line(lines.length + round);
      const body = lines.join('');
      const ms = await timed(() => editNote(document, note, { body }));
      assert.equal((await sync()).sent, 1);
      return ms;
    },
    () => timed(() => writeFileSync(plainFile, lines.join(''), { flush: true })),
  ]);
  const pack = (sizeOf(folder) - before) / ROUNDS / 1000;
  context.report({
    name: 'One line of a 5 MB note: saving',
    value: saving,
    unit: 'ms',
    baseline: { name: 'write and fsync', value: plain },
    budget: { most: 100 },
  });
  context.report({
    name: 'One line of a 5 MB note: pack',
    value: pack,
    unit: 'kB',
    baseline: { name: 'the line', value: Buffer.byteLength(lines[0]) / 1000 },
    budget: { most: 10 },
  });
  document.close();
}

export default async function history(context) {
  for (const syncsEachSave of [false, true]) await journal(context, syncsEachSave);
  await longNote(context);
}
