// Records what a built release does, for test/compatibility/: node scripts/record-release.js RELEASE FOLDER
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { complaintsAbout, flagsOf, keysOf, play } from '../test/compatibility/replay.js';
import { files, settings, steps } from '../test/compatibility/script.js';

const [release, folder] = process.argv.slice(2);
if (!folder) {
  console.error('Usage: node scripts/record-release.js RELEASE FOLDER');
  process.exit(2);
}

const temporary = realpathSync(mkdtempSync(join(tmpdir(), 'notex-record-')));
process.on('exit', () => rmSync(temporary, { recursive: true }));
const makeHome = () => mkdtempSync(join(temporary, 'home-'));

const run = (home, args, { input, env }) =>
  spawnSync(process.execPath, [resolve(release, 'bin/notex.js'), ...args], {
    input,
    cwd: home,
    env: { PATH: process.env.PATH, LANG: 'C.UTF-8', NOTEX_HOME: home, ...env },
    encoding: 'utf8',
  });

function recordSession() {
  const results = play(run, makeHome(), { files, steps });
  const recorded = steps.map(({ status = 0, ...step }, index) => {
    if (results[index].status !== status) {
      console.error(`"${step.run}" ended with status ${results[index].status}, not ${status}.`);
      process.exitCode = 1;
    }
    return { ...step, gives: results[index] };
  });
  return { files, steps: recorded };
}

function recordFlags() {
  const home = makeHome();
  const list = run(home, ['--help'], {}).stdout.split('\nOptions:')[0];
  const commands = Array.from(list.matchAll(/^ {2}notex (\w+(?: \w+)?)/gm), ([, name]) => name);
  return Object.fromEntries(['', ...commands].map((command) => [command, flagsOf(run, home, command)]));
}

const session = recordSession();
if (process.exitCode) process.exit();
// Nothing recorded may depend on chance.
assert.deepEqual(recordSession(), session);
assert.deepEqual(complaintsAbout(run, makeHome(), settings), []);

mkdirSync(folder, { recursive: true });
for (const [name, value] of Object.entries({ session, flags: recordFlags(), keys: keysOf(release), settings })) {
  writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(value, null, 1)}\n`);
}
