import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { Progress } from '../../src/model/progress.js';
import { abandonedDrafts } from '../../src/store/document/drafts.js';
import { noteAt, outlineOf } from '../support/documents.js';
import { newDocument, NOTEX, outlined } from './support.js';

/** Runs `add` with a piped text behind an import, and calls `then` once it has said that it waits. */
async function addBehindImport(then) {
  const { document, home } = await outlined('A');
  const child = spawn(process.execPath, [NOTEX, 'add', 'Piped', '--body-file', '-', '--json', '-d', document.path], {
    env: { ...process.env, NOTEX_HOME: home },
  });
  const closed = once(child, 'close');
  let stderr = '';
  await document.transactInSteps({ kind: 'import', subject: null }, new Progress(), async () => {
    child.stdin.end('From a pipe');
    await new Promise((resolve) => child.stderr.on('data', (data) => (stderr += data).includes('\n') && resolve()));
    await then(child, closed);
  });
  const [status] = await closed;
  return { document, status, lines: stderr.trim().split('\n') };
}

test('a command waits for an import, and says so', async () => {
  const { document, status, lines } = await addBehindImport(() => undefined);
  expect([status, lines]).toEqual([0, [`Waiting for an import (process ${process.pid})...`]]);
  expect(noteAt(document, 'Piped').body).toBe('From a pipe');
});

test('Ctrl-C ends the wait, and piped text becomes a draft', async () => {
  const { document, status, lines } = await addBehindImport((child, closed) => child.kill('SIGINT') && closed);
  expect([status, outlineOf(document), lines[1]]).toEqual([1, 'A', expect.stringContaining('kept as a draft')]);
  expect(JSON.parse(lines.at(-1))).toEqual({
    error: { code: 'cancelled', message: 'Cancelled. Nothing was changed.' },
  });
  expect(abandonedDrafts(document)).toMatchObject([{ title: 'Piped', changes: [{ insert: 'From a pipe' }] }]);
});

test.each(['SIGHUP', 'SIGTERM'])('so it does at %s', async (signal) => {
  const { document } = await addBehindImport((child, closed) => child.kill(signal) && closed);
  expect(abandonedDrafts(document)).toMatchObject([{ changes: [{ insert: 'From a pipe' }] }]);
});

test('writers that all come first to a file of format 1 all succeed', async () => {
  const { path, launch, titles } = newDocument();
  copyFileSync(new URL('../fixtures/format-1/plain.notex', import.meta.url), path);
  const names = Array.from({ length: 12 }, (_, number) => `Writer ${number}`);
  const results = await Promise.all(names.map((name) => launch(['add', name, '--parent', '/Planning'])));
  expect(results.filter(({ status }) => status !== 0)).toEqual([]);
  expect(titles('/Planning')).toEqual(expect.arrayContaining(names));
});

test('with --json, the last line of a failure has its code', () => {
  const { run } = newDocument();
  const errorOf = (...args) =>
    JSON.parse(
      run(...args, '--json')
        .stderr.trim()
        .split('\n')
        .at(-1),
    ).error;
  expect(errorOf('show', 'Nothing')).toEqual({ code: 'note-not-found', message: expect.stringContaining('notex ls') });
  expect([errorOf('show').code, errorOf('import', 'missing.md').code]).toEqual(['usage', 'unreadable']);
  expect(run('add', 'A', '--parent', 'Nothing', '--body', '--json').stderr).not.toContain('{');
});
