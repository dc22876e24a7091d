import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { makeHome, notex, start } from '../support/program.js';
import { complaintsAbout, flagsOf, keysOf, withoutAdditions } from './replay.js';

// The first release had these names, and they are in users' scripts and settings. More may come, but none may go.
const recorded = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/release-1/${name}.json`, import.meta.url), 'utf8'));

test.each(Object.entries(recorded('flags')))('"notex %s" has its flags', (command, flags) => {
  expect(withoutAdditions(flagsOf(notex, makeHome(), command), flags)).toEqual(flags);
});

test('every command of the interface has its id and its keys', () => {
  const keys = recorded('keys');
  const current = Object.entries(keysOf(fileURLToPath(new URL('../..', import.meta.url))));
  const kept = current.filter(([id]) => id in keys).map(([id, now]) => [id, keys[id].filter((k) => now.includes(k))]);
  expect(Object.fromEntries(kept)).toEqual(keys);
});

test('every setting takes its values', () => {
  expect(complaintsAbout(notex, makeHome(), recorded('settings'))).toEqual([]);
  // Silence proves something only if a mistake breaks it.
  expect(complaintsAbout(notex, makeHome(), { theme: ['no such theme'] })).toHaveLength(1);
  expect(complaintsAbout(notex, makeHome(), { noSuchSetting: [true] })).toHaveLength(1);
});

// This command needs a terminal, which the recorded session lacks.
test('"notex keys --json" has its fields', async () => {
  const program = start(makeHome(), ['keys', '--json'], { rows: 60 });
  await program.see('Ctrl-C');
  program.press('F7');
  await program.see('F7');
  program.press('Ctrl-C', 'Ctrl-C');
  expect((await program.exited()).exitCode).toBe(0);
  const [press] = JSON.parse(program.text());
  expect(press).toMatchObject({
    bytes: '\\e[18~',
    chord: 'F7',
    commands: expect.arrayContaining([expect.any(String)]),
  });
});
