import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { holdDocument, noteAt } from '../support/documents.js';
import { holding, homeWith, openInterface, seeActive } from '../support/interface.js';

const WITHOUT_FIVE_MINUTES = `
  const wait = setTimeout;
  globalThis.setTimeout = (then, ms, ...values) => wait(then, ms === 300000 || ms === 10000 ? 0 : ms, ...values);`;

async function typeWith(settings, before = () => undefined) {
  const { document, home } = await homeWith('A', { A: 'old' });
  writeFileSync(join(home, 'config.json'), JSON.stringify(settings));
  writeFileSync(join(home, 'clock.cjs'), WITHOUT_FIVE_MINUTES);
  const env = { NODE_OPTIONS: `--require "${join(home, 'clock.cjs')}"` };
  const program = await openInterface(home, [document.path], { env });
  await before(document);
  program.press('F4');
  program.type('new ');
  return { program, document };
}

test('text is saved five minutes after it is typed, and editing goes on in the same place', async () => {
  const { program, document } = await typeWith({});
  await program.until(() => noteAt(document, 'A').body === 'new old');
  program.type('and ');
  await program.until(() => noteAt(document, 'A').body === 'new and old');
  await seeActive(program, { form: 'Edit', text: holding('new and old') });
});

test('with autosave off, only the draft is kept', async () => {
  const { program, document } = await typeWith({ autosave: false });
  await program.until(() => document.sql.value('SELECT content FROM draft')?.includes('new '));
  expect(noteAt(document, 'A').body).toBe('old');
  await seeActive(program, { form: '● Edit' });
});

test('behind another writer, typing goes on and the text is saved later', async () => {
  let release;
  const { program, document } = await typeWith({}, async (held) => (release = await holdDocument(held)));
  await program.until(() => existsSync(join(dirname(document.path), '.test.notex-drafts')));
  program.type('and ');
  await seeActive(program, { form: '● Edit', text: holding('new and old') });
  expect(program.output()).not.toContain('Waiting');
  await release();
  await program.until(() => noteAt(document, 'A').body === 'new and old');
});
