import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { attach, documentWith, folderWith, idOf } from '../support/documents.js';
import { makeHome, notex, start } from '../support/program.js';

/** Stops the program for good at the moment when a finished file would get its name. */
const STALL = `
  const fs = require('node:fs');
  for (const name of ['linkSync', 'renameSync']) {
    const real = fs[name];
    fs[name] = (from, to) => {
      if (!from.includes('/.notex-')) return real(from, to);
      fs.writeSync(1, 'stalled');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    };
  }`;

async function stalled(words: string[]) {
  const [home, folder, document] = [
    makeHome(),
    folderWith({ '.notex-0123456789abcdef0123': '' }),
    await documentWith('A'),
  ];
  await attach(document, idOf(document, 'A'), 'a.txt', 'quokka');
  writeFileSync(join(home, 'stall.cjs'), STALL);
  const env = { NODE_OPTIONS: `--require "${home}/stall.cjs"` };
  const program = start(home, [...words, join(folder, 'out'), '-d', document.path], { env });
  await program.see('stalled');
  return { home, folder, program };
}

test.each([
  ['backup'],
  ['export', '--format', 'markdown', '--out'],
  ['export', '--format', 'notex', '--out'],
  ['attach', 'get', 'A', 'a.txt', '--out'],
])('what a killed %s has left goes at the next command, and nothing else does', async (...words) => {
  const { home, folder, program } = await stalled(words);
  notex(home, ['--version']);
  expect(readdirSync(folder)).toHaveLength(2);
  await program.dispose();
  notex(home, ['--version']);
  expect(readdirSync(folder)).toEqual(['.notex-0123456789abcdef0123']);
  expect(existsSync(join(home, 'partial-files'))).toBe(false);
});

test('a disk that was unplugged is cleared when it is back', async () => {
  const { home, folder, program } = await stalled(['backup']);
  await program.dispose();
  renameSync(folder, `${folder}-away`);
  notex(home, ['--version']);
  renameSync(`${folder}-away`, folder);
  notex(home, ['--version']);
  expect(readdirSync(folder)).toHaveLength(1);
});

/** Gives the process for one long statement one that takes minutes, and has it tell its id as it loads SQLite. */
const ENDLESS = `
  const fs = require('node:fs');
  const [read, { dlopen }] = [fs.readFileSync, process];
  const text = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n LIMIT 2e9) SELECT count(*) FROM n';
  if (process.execArgv.includes('-e')) {
    fs.readFileSync = (file, ...rest) =>
      file === 0 ? JSON.stringify({ ...JSON.parse(read(0, 'utf8')), text, parameters: [] }) : read(file, ...rest);
    process.dlopen = (...given) => (fs.writeFileSync('child', String(process.pid)), dlopen(...given));
  }`;

test('the process that writes a backup ends with a command that is killed', async () => {
  const [home, document] = [folderWith({ 'endless.cjs': ENDLESS }), await documentWith('A')];
  const program = start(home, ['backup', 'out', '-d', document.path], { env: { NODE_OPTIONS: '-r ./endless.cjs' } });
  const child = () => readFileSync(join(home, 'child'), 'utf8');
  await program.until(child);
  await program.dispose();
  const isRunning = () => /^[^Z]/.test(spawnSync('ps', ['-o', 'state=', '-p', child()], { encoding: 'utf8' }).stdout);
  for (let tries = 0; tries < 200 && isRunning(); tries++) await setTimeout(50);
  expect(isRunning()).toBe(false);
});
