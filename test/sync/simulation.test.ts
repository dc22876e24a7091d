// NOTEX_ROUNDS sets the length. It is played as stories of 50 rounds, each with its own seed; NOTEX_SEED names the first.
import { jest } from '@jest/globals';
import crypto from 'node:crypto';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { useCheapKeys } from './support/cheap-keys.js';
import { Random } from './support/random.js';

// Starting a process for each VACUUM would take most of the time.
jest.unstable_mockModule('../../src/store/db/subprocess.js', () => ({
  runInSubprocess: async (sql, text) => (text === 'VACUUM' ? (sql.run(text), []) : sql.values(text)),
}));
const { blobContent, problemsOf } = await import('../support/documents.js');
const { readHead } = await import('../../src/store/document/heads.js');
const { randomId } = await import('../../src/store/db/ids.js');
const { revisionsOf } = await import('../../src/store/records/revisions.js');
const { textOfDocument, textOfFolder } = await import('./support/files.js');
const { notesOf, wordsIn } = await import('./support/words.js');
const { World } = await import('./support/world.js');

const STORY_ROUNDS = 50;
const MOST_CALM_ROUNDS = 8;
const ROUNDS = Number(process.env.NOTEX_ROUNDS ?? 300);
const FIRST_SEED = Number(process.env.NOTEX_SEED ?? 1);
const RARE = {
  'a plain version is a side of a conflict': 182,
  'a change waits for an erased attachment': 203,
  'a caught-up revision arrives before the one whose text it has': 336,
  'a decrypted attachment meets its original, which a caught-up revision has dropped': 904,
};
const RARE_STORIES = process.env.NOTEX_SEED ? [] : Object.values(RARE);
const SEEDS = [
  ...Array.from({ length: Math.ceil(ROUNDS / STORY_ROUNDS) }, (_, index) => FIRST_SEED + index),
  ...RARE_STORIES,
];

let home;
let world;

/** Ids, salts and clocks follow the seed, and keys are cheap. */
function setScene(seed: number) {
  const source = new Random(`bytes ${seed}`);
  const randomBytes = jest.spyOn(crypto, 'randomBytes').mockImplementation((count) => source.bytes(count));
  // Ids come from a pool, which the story before has left part full.
  while (randomBytes.mock.calls.length === 0) randomId();
  useCheapKeys();
  home = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'notex-test-'));
  world = new World(home, new Random(`story ${seed}`));
  jest.spyOn(Date, 'now').mockImplementation(() => world.now);
}

afterEach(() => {
  for (const { document } of world.devices) document.close();
  rmSync(home, { recursive: true });
  jest.restoreAllMocks();
});

function contentOf(document) {
  const { sql } = document;
  const heads = notesOf(document).map((note) => readHead(sql, note));
  return {
    notes: heads.map(({ id, state, body }) => ({ id, state, body: body.text() })),
    revisions: sql.rows('SELECT id, note, parents, time, state, body FROM revision ORDER BY id'),
    links: sql.rows('SELECT * FROM link ORDER BY child, parent'),
    lists: sql.rows('SELECT id, child_id, position, adopted FROM entry JOIN note ON key = parent ORDER BY 1, 3, 2'),
    blobs: sql.rows('SELECT id, size FROM blob ORDER BY id'),
  };
}

/** Words that are in a device's files, though in none of the versions that it has. */
function tracesOn({ document, folder }): string[] {
  const { sql } = document;
  const versions = sql.values('SELECT DISTINCT note FROM revision').flatMap((note) => revisionsOf(sql, note));
  const attached = new Set(versions.flatMap(({ state }) => state.attachments.map(({ blob }) => blob)));
  const blobs = [...attached].map((blob) => blobContent(document, blob).toString('latin1', 0, 20));
  const kept = new Set(wordsIn(JSON.stringify([blobs, versions.map(({ state, body }) => [state, body.text()])])));
  return [...new Set(wordsIn(textOfDocument(document) + textOfFolder(folder)))].filter((word) => !kept.has(word));
}

/** Plain versions of the notes that are encrypted. One that awaits an unlock may have them. */
function plainPastOf(document): string[] {
  const heads = notesOf(document).map((note) => readHead(document.sql, note));
  return heads
    .filter(({ state, body }) => state.encrypted && !/^plain:/m.test(body.text()))
    .flatMap(({ note }) => revisionsOf(document.sql, note))
    .flatMap(({ id, note, state, body }) => (state.encrypted || body.text() === '' ? [] : [`${id} of ${note}`]));
}

async function playStory() {
  for (const device of world.devices) await device.create();
  for (let round = 0; round < STORY_ROUNDS; round++) await world.playRound();
  for (let round = 0; !(await world.playCalmRound()); round++) expect(round).toBeLessThan(MOST_CALM_ROUNDS);

  const [first] = world.devices;
  expect(await world.edits.lostFrom(first.document)).toEqual([]);
  expect(world.placements.lostFrom(first.document)).toEqual([]);
  expect(plainPastOf(first.document)).toEqual([]);
  for (const device of world.devices) {
    expect(contentOf(device.document)).toEqual(contentOf(first.document));
    expect(await problemsOf(device.document)).toEqual([]);
    expect(tracesOn(device)).toEqual([]);
  }
}

test.each(SEEDS)(
  'three devices end the same and lose no edit or placement, whatever the courier does: seed %i',
  async (seed) => {
    setScene(seed);
    await playStory().catch((error) => {
      console.log(world.log.join('\n'));
      throw error;
    });
  },
);
