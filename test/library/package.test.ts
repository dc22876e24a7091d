// The library as a user gets it: the built package, imported by its name, in a process of its own.
import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { makeHome, notexJson } from '../support/program.js';

const PACKAGE = fileURLToPath(new URL('../..', import.meta.url));

function project(files) {
  const folder = makeHome();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(PACKAGE, join(folder, 'node_modules/notex'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const env = { ...process.env, NOTEX_HOME: folder };
  delete env.SQLITE_USE_URI;
  const run = async (...args) => (await promisify(execFile)(process.execPath, args, { cwd: folder, env })).stdout;
  return { folder, run };
}

const examples = Array.from(
  readFileSync(join(PACKAGE, 'docs/library.md'), 'utf8').matchAll(/```js\n([^]*?)```/g),
  ([, code]) => code,
).join('\n');

test("the manual's examples print what their comments say", async () => {
  const printed = Array.from(examples.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, line]) => `${line}\n`);
  expect(printed.length).toBeGreaterThan(5);
  expect(await project({ 'a.mjs': examples }).run('a.mjs')).toBe(printed.join(''));
});

test('its types need no other package, and catch a mistake', () => {
  const { folder } = project({
    'a.mts': `import { openDocument, NotexError, type Note } from 'notex';
      const doc = await openDocument('a.notex');
      const note: Note = await doc.notes.add({ title: 'A' });
      export const isLocked = (error: unknown) => error instanceof NotexError && error.code === 'note-locked';
      await doc.notes.edit(note.id, { titel: 'B' });`,
  });
  const options = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'a.mts'];
  const { stdout } = spawnSync(process.execPath, [join(PACKAGE, 'node_modules/typescript/bin/tsc'), ...options], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^a\.mts\(5,.*titel/)]);
});

test('fifty writes at once in each of four processes all succeed', async () => {
  const { folder, run } = project({
    'a.mjs': `import { openDocument } from 'notex';
      const doc = await openDocument('a.notex');
      const write = (name, number) => number % 2 ? doc.notes.edit('Log', { append: name }) : doc.tree.copy('/Template', 'Log');
      await Promise.all(Array.from({ length: 50 }, (_, number) => write(process.argv[2] + number, number)));
      await doc.close();`,
  });
  notexJson(folder, ['init', 'a.notex']);
  for (const title of ['Log', 'Template']) notexJson(folder, ['add', title, '--parent', '/']);
  await Promise.all(['a', 'b', 'c', 'd'].map((name) => run('a.mjs', name)));
  const { body, children, conflict } = notexJson(folder, ['show', 'Log']);
  expect([new Set(body.split('\n')).size, children, conflict, notexJson(folder, ['check']).sound]).toEqual([
    100,
    100,
    false,
    true,
  ]);
});

test('it leaves the environment, exit hooks and V8 alone', async () => {
  const { run } = project({
    'note.md': 'Text',
    'a.mjs': `import { cachedDataVersionTag } from 'node:v8';
      import { createDocument } from 'notex';
      const state = () => JSON.stringify([process.env, process.eventNames(), cachedDataVersionTag()]);
      const before = state();
      const seen = new Set();
      process.on('newListener', (name) => seen.add(name));
      const doc = await createDocument('a.notex');
      await doc.transfer.import(['note.md']);
      await doc.transfer.export('out.zip');
      await doc.maintenance.compact();
      await doc.close();
      console.log(state() === before, [...seen]);`,
  });
  expect(await run('a.mjs')).toBe('true []\n');
});
