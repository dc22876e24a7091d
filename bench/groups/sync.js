import assert from 'node:assert';
import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { childrenOf, Document, editNote, Progress, ROOT, syncDocument } from '../dist/product.cjs';
import { inProject } from '../support/paths.js';
import { sized } from '../support/shapes.js';
import { figure } from '../support/table.js';
import { inTurns, median, timed } from '../support/timing.js';

const NAME = 'notes';
const ROUNDS = 51;
const SMALL_SYNCS = 1000;
const MOST_SMALL_PACKS = 24;

/** In a process of its own, whose peak is then that of the sync. */
function syncAside(context, path, folder) {
  const { ms, stdout } = context.node([inProject('bench/support/sync-once.js'), path, folder]);
  return { seconds: ms / 1000, ...JSON.parse(stdout) };
}

/** A document that has filled a folder, and another that has joined it. */
function twoDevices(context, size) {
  const shared = context.folder();
  const [one, other] = [context.folder(), context.folder()].map((home) => join(home, `${NAME}.notex`));
  renameSync(context.copy(sized(size)), one);
  const [first, joining] = [one, other].map((path) => syncAside(context, path, shared));
  assert(first.notes > size && joining.notes === first.notes, 'Not all notes were synced');
  return { size, shared, first, joining, one: Document.open(one), other: Document.open(other) };
}

function reportFirst(context, devices, smallest) {
  const name = `${figure(smallest.size)} notes`;
  for (const [stage, what] of Object.entries({ first: 'First sync', joining: 'First join' })) {
    const row = (title, key, unit) => ({
      name: `${title}, ${figure(devices.size)} notes`,
      value: devices[stage][key],
      unit,
      baseline: { name, value: smallest[stage][key] },
    });
    context.report(row(what, 'seconds', 's'));
    context.report({ ...row(`${what}, peak memory`, 'peakMiB', 'MiB'), budget: { most: 400 } });
  }
}

function changeNote({ one }, round) {
  const notes = childrenOf(one.sql, childrenOf(one.sql, ROOT)[0]);
  editNote(one, notes[round % notes.length], ({ body }) => ({ body: `${body.text()}\nLine ${round}` }));
}

async function syncOne(document, way) {
  assert.equal((await syncDocument(document, {}, new Progress()))[way], 1, `One note was to be ${way}`);
}

async function oneNote(context, pairs) {
  const measure = (devices) => async (round) => {
    changeNote(devices, round);
    return [await timed(() => syncOne(devices.one, 'sent')), await timed(() => syncOne(devices.other, 'received'))];
  };
  const samples = await inTurns(ROUNDS, pairs.map(measure));
  for (const [stage, what] of ['Send', 'Receive'].entries()) {
    const [baseline, ...values] = samples.map((rounds) => median(rounds.map((round) => round[stage])));
    for (const [index, value] of values.entries()) {
      context.report({
        name: `${what} one changed note of ${figure(pairs[index + 1].size)}`,
        value,
        unit: 'ms',
        baseline: { name: `${figure(pairs[0].size)} notes`, value: baseline },
        budget: { times: 2 },
      });
    }
  }
}

async function manySyncs(context, devices) {
  const countFiles = () => readdirSync(join(devices.shared, NAME)).length;
  const counts = [];
  for (let round = 0; round < SMALL_SYNCS; round++) {
    changeNote(devices, round);
    await syncOne(devices.one, 'sent');
    counts.push(countFiles());
  }
  context.report({
    name: `Most files in the folder during ${figure(SMALL_SYNCS)} small syncs`,
    value: Math.max(...counts),
    unit: 'files',
    baseline: { name: 'one for each sync', value: SMALL_SYNCS },
    // The marker and the full packs come on top of the small ones.
    budget: { most: MOST_SMALL_PACKS + 6 },
  });
}

export default async function syncing(context) {
  const pairs = context.sizes.slice(1).map((size) => twoDevices(context, size));
  for (const devices of pairs.slice(1)) reportFirst(context, devices, pairs[0]);
  await oneNote(context, pairs);
  await manySyncs(context, pairs[0]);
  for (const { one, other } of pairs) for (const document of [one, other]) document.close();
}
