import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dropDraft, keepDraft } from '../../src/store/document/drafts.js';
import { addNote, editNote } from '../../src/store/edits/notes.js';
import { idOf, openDocument, outlineOf } from '../support/documents.js';
import { outlined, SILENT } from './support.js';

test('a backup of a document in use is a whole document', async () => {
  const { document, home, json } = await outlined('A(B)');
  addNote(document, { parent: 'root' }, { title: 'C' });
  const path = join(home, 'copy.notex');
  expect(json('backup', 'copy.notex')).toEqual({ path, size: statSync(path).size });
  expect(outlineOf(openDocument(path))).toBe('A(B), C');
});

test('compact gives back unused room', async () => {
  const { document, json } = await outlined('A');
  keepDraft(document, 'large', { origin: { parent: 'root' }, title: 'x'.repeat(1_000_000), changes: [] }, true);
  dropDraft(document, 'large');
  document.close();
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
  expect(json('check')).toEqual({ sound: true, notes: 60, problems: [], repaired: [], losses: [], kept: null });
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

async function withBrokenPage(table) {
  const program = await outlined('A');
  const { document } = program;
  const page = document.sql.value('SELECT rootpage FROM sqlite_schema WHERE name = ?', table);
  const size = document.sql.value('PRAGMA page_size');
  document.close();
  writeFileSync(document.path, readFileSync(document.path).fill(0xff, (page - 1) * size, page * size));
  return program;
}

test('a file with a broken page is replaced, and keeping the old one is no loss', async () => {
  const { json } = await withBrokenPage('entry');
  const { kept, ...findings } = json('check', '--repair');
  expect(findings).toMatchObject({ sound: true, notes: 1, problems: [], losses: [] });
  expect(kept).toMatch(/test\.notex\.damaged-\w+$/);
  expect(statSync(kept).size).toBeGreaterThan(0);
});

test('the losses come first, then the place of the damaged file', async () => {
  const { run } = await withBrokenPage('revision');
  const stdout = expect.stringMatching(/"A" was damaged.*\nThe damaged file is kept as \S+\.\ntest is sound: 1 note/);
  expect(run('check', '--repair')).toEqual({ ...SILENT, stdout });
});

test('after a repair that fails, the damage is still listed, with status 1', async () => {
  const { document, run } = await outlined('A');
  document.sql.run("UPDATE note SET title = 'Wrong' WHERE id != 'root'");
  // A stand-in for a disk that fails in the middle of the repair.
  document.sql.connection.exec(
    "CREATE TRIGGER failing BEFORE DELETE ON label BEGIN SELECT RAISE(ABORT, 'Failed'); END",
  );
  const { status, stdout, stderr } = run('check', '--repair', '--json');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^The repair failed\. \w/)]);
  expect(JSON.parse(stdout)).toMatchObject({ sound: false, problems: [expect.stringContaining('Wrong')], kept: null });
});

test('a file that does not open is unsound, and is repaired', async () => {
  const { document, run, json } = await outlined('A(B)');
  document.close();
  writeFileSync(document.path, readFileSync(document.path).fill(0, 0, 4096));
  expect(run('ls').stderr).toContain('notex check --repair');
  const { status, stdout } = run('check', '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { sound: false, problems: [expect.any(String)], kept: null }]);
  const kept = expect.stringMatching(/\.damaged-\w+$/);
  expect(json('check', '--repair')).toMatchObject({ sound: true, notes: 2, losses: [], kept });
  expect(json('show', '/A/B').title).toBe('B');
});
