// Runs from test/interface/. Each test belongs in the file named above it.
import { recordsOf } from '../support/documents.js';
import { openInterface, quit, seeActive, startOn } from '../support/interface.js';

// bad-input.test.ts
test('keys typed in a tiny window change nothing that cannot be seen', async () => {
  const { program, document } = await startOn('A, B', { columns: 20, rows: 5 });
  const before = recordsOf(document);
  program.press('F7');
  program.type('Unseen');
  program.press('F10');
  await quit(program);
  expect(recordsOf(document)).toEqual(before);
});

// drafts.test.ts
test('after a hang-up in an editor the list has the focus, as after any other way out of it', async () => {
  const { program, home } = await startOn('A, B');
  program.press('F4');
  await seeActive(program, { form: 'Edit' });
  program.hangUp();
  await program.exited();
  await seeActive(await openInterface(home), { form: 'Tree' });
});
