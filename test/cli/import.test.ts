import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { SLOW_MOTION } from '../support/cancelling.js';
import { start } from '../support/program.js';
import { newDocument, SILENT } from './support.js';

function withVault() {
  const document = newDocument();
  mkdirSync(join(document.home, 'vault'));
  return document;
}

test('a folder lands under the parent, and importing it again updates', () => {
  const { file, run, json, titles } = withVault();
  file('vault/One.md', 'See [[Two]] and ![](picture.png).');
  file('vault/Two.md', 'Second');
  file('vault/picture.png', 'abc');
  json('add', 'Archive');
  const again = ['import', 'vault', '--parent', 'Archive'];
  expect(run(...again)).toEqual({ ...SILENT, stdout: '2 imported, 0 updated, 0 skipped.\n' });
  expect(titles('Archive')).toEqual(['One', 'Two']);
  expect(json('show', 'One').attachments).toEqual([{ name: 'picture.png', size: 3 }]);

  file('vault/Two.md', 'Changed');
  expect(json(...again)).toMatchObject({ imported: 0, updated: 1, skipped: 1, warnings: [] });
  expect(json('show', 'Two').body).toBe('Changed');
  expect(run(...again)).toEqual({ ...SILENT, stdout: '0 imported, 0 updated, 2 skipped (2 unchanged).\n' });
});

test('a bad file is named, and is a failure only if nothing else was read', () => {
  const { file, run, titles } = withVault();
  file('vault/Bad.md', Buffer.from([0, 1, 2, 3, 0, 0, 255, 0, 0]));
  expect(run('import', 'vault')).toMatchObject({ status: 1, stderr: expect.stringContaining('Bad.md') });
  file('vault/Good.md', 'Text');
  const { status, stdout, stderr } = run('import', 'vault', '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ imported: 1, skipped: 1, warnings: [stderr.trim()] });
  expect(titles()).toEqual(['Good']);
});

test('progress shows on a terminal only, and Ctrl-C takes everything back', async () => {
  const { home, file, run, titles } = withVault();
  for (let number = 0; number < 3000; number++) file(`vault/${number}.md`, `Note ${number}`);
  const program = start(home, ['import', 'vault'], { env: SLOW_MOTION });
  await program.see(/Importing: [\d,]+ of 3,000/);
  program.write('\x03');
  expect((await program.exited()).exitCode).toBe(1);
  expect(program.text().trim()).toBe('notex: Cancelled. Nothing was changed.');
  expect(titles()).toEqual([]);
  expect(run('import', 'vault')).toEqual({ ...SILENT, stdout: '3,000 imported, 0 updated, 0 skipped.\n' });
});
