import { chmodSync, linkSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SLOW_MOTION } from '../support/cancelling.js';
import { documentWith, idOf, outlineOf } from '../support/documents.js';
import { start } from '../support/program.js';
import { outlined, refusal, SILENT } from './support.js';

describe('mv', () => {
  test('moves a tree, and keeps its id', async () => {
    const { document, run, json, outline } = await outlined('A(B(C)), D');
    const id = idOf(document, 'B');
    expect(run('mv', 'B', 'D')).toEqual(SILENT);
    expect(outline()).toBe('A, D(B(C))');
    expect(json('mv', 'B', '/')).toMatchObject({ id, parents: ['root'] });
  });

  test('of several parents, a path or --from names one', async () => {
    const { run, outline } = await outlined('A(In/Out), B(In/Out), In/Out, C, D, E');
    expect(run('mv', 'In/Out', 'C')).toEqual(
      refusal(1, 'in 3 lists:\\n  root +/\\n  \\w+  /A\\n  \\w+  /B\\n.*--from'),
    );
    expect(run('mv', '/b/in/out/', 'C')).toEqual(SILENT);
    expect(run('mv', '/In/Out', 'D')).toEqual(SILENT);
    expect(outline()).toBe('A(In/Out), B, C(In/Out), D(In/Out), E');
    expect(run('mv', 'In/Out', 'E', '--from', 'A')).toEqual(SILENT);
    expect(outline()).toBe('A, B, C(In/Out), D(In/Out), E(In/Out)');
  });

  test('to another document, where the parent is looked for', async () => {
    const { run, json, outline } = await outlined('A(B(C), D), D');
    const other = await documentWith('Old');
    expect(run('mv', 'B', 'A', '--to-doc', other.path)).toEqual(refusal(1, 'No note'));
    const moved = run('mv', 'B', 'Old', '--to-doc', other.path);
    expect(moved).toEqual({ ...SILENT, stdout: `${idOf(other, 'B')}\n` });
    expect(json('trash', 'ls').map((row) => row.title)).toEqual(['B', 'C']);
    expect(run('mv', '/A/D', '/', '--to-doc', other.path).stderr).toContain('still has it as /D');
    expect([outline(), outlineOf(other)]).toEqual(['A, D', 'Old(B(C)), D']);
  });

  test('the same file under another name is the same document', async () => {
    const { document, home, json } = await outlined('A, B, C, D');
    symlinkSync(document.path, join(home, 'soft.notex'));
    linkSync(document.path, join(home, 'hard.notex'));
    const id = idOf(document, 'A');
    for (const [parent, name] of Object.entries({ B: './test.notex', C: 'soft.notex', D: 'hard.notex' })) {
      expect(json('mv', 'A', parent, '--to-doc', name)).toMatchObject({ id, parents: [idOf(document, parent)] });
    }
  });
});

describe('cp', () => {
  test('copies a tree, even into itself, and prints the id of the copy', async () => {
    const { document, run, outline } = await outlined('A(B)');
    expect(run('cp', 'A', 'B')).toEqual({ ...SILENT, stdout: `${idOf(document, '/A/B/A')}\n` });
    expect(outline()).toBe('A(B(A(B)))');
  });

  test('copies out of a read-only document', async () => {
    const { home, json, outline } = await outlined('Here');
    const source = await documentWith('A(B), C(A)');
    source.close();
    writeFileSync(join(home, 'locked.notex'), readFileSync(source.path));
    chmodSync(join(home, 'locked.notex'), 0o400);
    expect(json('cp', 'A', 'Here', '-d', 'locked.notex', '--to-doc', 'test.notex')).toMatchObject({
      title: 'A',
      children: 1,
    });
    expect(outline()).toBe('Here(A(B))');
  });
});

test.each([
  ['Copying', ['cp', 'A', '/']],
  ['Deleting', ['rm', 'A']],
  ['Checking', ['check']],
  ['Backing up', ['backup', 'copy.notex']],
  ['Compacting', ['compact']],
])('%s shows on a terminal, and Ctrl-C cancels it', async (label, args) => {
  const { document, home, outline } = await outlined(`A(${Array.from({ length: 500 }, (_, number) => number)})`);
  const before = outline();
  const program = start(home, [...args, '--doc', document.path], { env: SLOW_MOTION });
  await program.see(label);
  program.write('\x03');
  expect((await program.exited()).exitCode).toBe(1);
  expect(program.text().trim()).toBe('notex: Cancelled. Nothing was changed.');
  expect(outline()).toBe(before);
  expect(readdirSync(home).filter((name) => /^copy|^\.notex-/.test(name))).toEqual([]);
});
