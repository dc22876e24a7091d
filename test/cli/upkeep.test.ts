import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addNote, editNote } from '../../src/store/notes.js';
import { idOf, openDocument, outlineOf } from '../support/documents.js';
import { outlined, SILENT } from './support.js';

test('a backup of a document in use is a whole document', async () => {
  const { document, home, json } = await outlined('A(B)');
  addNote(document, { parent: 'root' }, { title: 'C' });
  const path = join(home, 'copy.notex');
  expect(json('backup', 'copy.notex')).toEqual({ path, size: statSync(path).size });
  expect(outlineOf(openDocument(path))).toBe('A(B), C');
});

test('compact gives back the room of erased notes', async () => {
  const { document, json } = await outlined('A');
  addNote(document, { parent: 'root' }, { title: 'Big', body: 'text '.repeat(200_000) });
  document.close();
  json('rm', 'Big');
  json('trash', 'empty');
  const { before, after } = json('compact');
  expect(after).toBe(statSync(document.path).size);
  expect(before - after).toBeGreaterThan(500_000);
});

test('check lists damage in at most 50 lines, and --repair removes it', async () => {
  const { document, run, json, outline } = await outlined(Array.from({ length: 60 }, (_, number) => number).join());
  const before = outline();
  expect(run('check')).toEqual({ ...SILENT, stdout: 'test is sound: 60 notes.\n' });
  document.sql.run("UPDATE note SET title = 'Wrong' WHERE id != 'root'");
  const { status, stdout } = run('check');
  const lines = stdout.trimEnd().split('\n');
  expect([status, lines.length, lines[48]]).toEqual([1, 50, '... and 12 more.']);
  expect(lines[49]).toMatch(/has 60 problems.*--repair/);
  const asJson = run('check', '--json');
  expect([asJson.status, JSON.parse(asJson.stdout).problems.length]).toEqual([1, 60]);
  expect(run('check', '--repair')).toEqual({ ...SILENT, stdout: 'Repaired 60 problems.\ntest is sound: 60 notes.\n' });
  expect(json('check')).toEqual({ sound: true, notes: 60, problems: [], repaired: [], losses: [] });
  expect(outline()).toBe(before);
});

test('a repair names what it lost', async () => {
  const { document, run, json } = await outlined('A');
  editNote(document, idOf(document, 'A'), { body: 'Older' });
  const { id } = editNote(document, idOf(document, 'A'), { body: 'Newer' });
  document.sql.run("UPDATE body SET content = x'ff00ff' WHERE id = ?", id);
  expect(run('check', '--repair')).toEqual({ ...SILENT, stdout: expect.stringMatching(/"A" was damaged[^]*is sound/) });
  expect(json('show', 'A').body).toBe('Older');
});

test('damage that cannot be repaired is still listed, with status 1', async () => {
  const { document, run } = await outlined('A');
  const page = document.sql.value("SELECT rootpage FROM sqlite_schema WHERE name = 'revision'");
  const size = document.sql.value('PRAGMA page_size');
  document.close();
  writeFileSync(document.path, readFileSync(document.path).fill(0xff, (page - 1) * size, page * size));
  const { status, stdout, stderr } = run('check', '--repair', '--json');
  expect([status, stderr]).toEqual([1, expect.stringContaining('The repair failed')]);
  expect(JSON.parse(stdout)).toMatchObject({
    sound: false,
    problems: expect.arrayContaining([expect.stringContaining('The file')]),
  });
});
