import { countTrash } from '../../src/store/tree/trash.js';
import { idOf } from '../support/documents.js';
import { outlined, refusal, SILENT } from './support.js';

test('rm deletes everywhere, and the command that it names brings all back', async () => {
  const { document, run, json, outline } = await outlined('A(B(C, D)), B, D');
  const id = idOf(document, 'B');
  const said = `2 notes went to the trash. "notex undo" or "notex trash restore ${id}" brings them back.\n`;
  expect(run('rm', '/A/B')).toEqual({ ...SILENT, stdout: said });
  expect(outline()).toBe('A, D');
  expect(run('trash', 'ls').stdout).toMatch(
    new RegExp(`^${id}  [\\d-]{10} \\d\\d:\\d\\d  B\\n.*  C  \\[went with its list]\\n$`),
  );
  expect(json('trash', 'ls')[0]).toMatchObject({ id, title: 'B', tags: [], deleted: expect.stringContaining('T') });
  expect(run('trash', 'restore', id)).toEqual({ ...SILENT, stdout: 'Restored 2 notes: /B and those below it\n' });
  expect(outline()).toBe('A(B(C, D)), B, D');
});

test('a note whose list is gone comes back to Inbox', async () => {
  const { document, json } = await outlined('A(B)');
  const [a, b] = ['A', 'B'].map((title) => idOf(document, title));
  expect(json('rm', 'A')).toEqual({ trashed: [a, b] });
  expect(json('trash', 'restore', 'B')).toEqual({ id: b, restored: 1, path: '/Inbox/B' });
});

test('without a terminal, trash empty just erases', async () => {
  const { run, json } = await outlined('A(B)');
  json('rm', 'A');
  expect(json('trash', 'empty')).toEqual({ erased: 2 });
  expect(run('trash', 'restore', 'A')).toEqual(refusal(1, 'Nothing in the trash'));
  expect(run('trash', 'empty')).toEqual({ ...SILENT, stdout: 'The trash is empty.\n' });
});

test('on a terminal it erases only after a yes, or with --yes', async () => {
  const { document, json, onTerminal } = await outlined('A(B), C');
  json('rm', 'A');
  for (const [answer, status, left] of [
    ['\r', 1, 2],
    ['no\r', 1, 2],
    ['\x03', 1, 2],
    ['\x04', 1, 2],
    ['Y\r', 0, 0],
  ]) {
    const program = onTerminal('trash', 'empty');
    await program.see('Erase 2 notes in the trash of test for good', '[y/N]');
    program.write(answer);
    expect([(await program.exited()).exitCode, countTrash(document)]).toEqual([status, left]);
    await program.see(status === 0 ? /^Erased 2 notes/m : /^notex: Cancelled/m);
  }
  json('rm', 'C');
  await onTerminal('trash', 'empty', '--yes').see('Erased 1 note for good.');
});
