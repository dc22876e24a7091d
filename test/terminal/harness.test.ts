import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeHome, start } from '../support/program.js';

test('the last output of a program reaches a test that reads it late', async () => {
  const home = makeHome();
  // Longer than one read of a terminal, and the first read ends inside a character.
  const text = `a${'漢'.repeat(2000)}!`;
  const script = `trap '' HUP; printf %s "$0"; exec </dev/null >/dev/null 2>&1; : > written`;
  const program = start(home, [], { command: ['sh', '-c', script, text] });
  // Without a turn of the event loop, nothing is read until the program has closed the terminal.
  const deadline = Date.now() + 5000;
  while (!existsSync(join(home, 'written')) && Date.now() < deadline);
  await program.exited();
  expect(program.output()).toBe(text);
});
