import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newDocument, outlined, refusal } from './support.js';

test.each(['markdown', 'zip'])('what goes out as %s comes back in', async (format) => {
  const { home, json } = await outlined('B(Shared), A(Z, Shared)');
  const path = join(home, format === 'zip' ? 'out.zip' : 'out');
  expect(json('export', '--format', format, '--out', path)).toEqual({ path, exported: 4, warnings: [] });
  const other = newDocument();
  expect(other.json('import', path)).toMatchObject({ imported: 4, warnings: [] });
  expect([other.titles(), other.titles('A'), other.json('show', 'Shared').parents.length]).toEqual([
    ['B', 'A'],
    ['Z', 'Shared'],
    2,
  ]);
});

test('the extension names the format, and losses go to standard error', async () => {
  const { home, run } = await outlined('A(Shared), B(Shared), C');
  const path = join(home, 'OUT.OPML');
  const { status, stdout, stderr } = run('export', 'A', 'B', '--out', path);
  expect([status, stdout]).toEqual([0, `Exported 3 notes to ${path}.\n`]);
  expect(stderr).toContain('1 note is in several lists');
});

test('--force replaces, and --no-dates leaves the dates out', async () => {
  const { home, run } = await outlined('A');
  const path = join(home, 'out.html');
  run('export', '--out', path);
  expect(run('export', '--out', path, '--no-dates')).toEqual(refusal(1, 'already exists.*--force'));
  expect(readFileSync(path, 'utf8')).toMatch(/\d{4}-\d\d-\d\d/);
  run('export', '--out', path, '--no-dates', '--force');
  expect(readFileSync(path, 'utf8')).not.toMatch(/\d{4}-\d\d-\d\d/);
});

test('--remove moves a branch to another document, and goes with no other format', async () => {
  const { home, run, json, outline } = await outlined('A(B), C');
  expect(run('export', 'A', '--out', join(home, 'out.csv'), '--remove')).toEqual(refusal(2, 'notex document'));
  const path = join(home, 'out.notex');
  json('export', 'A', '--out', path, '--remove');
  expect([outline(), json('ls', '--doc', path, '--recursive').map(({ title }) => title)]).toEqual(['C', ['A', 'B']]);
});

test('wrong usage writes nothing', async () => {
  const { home, run } = await outlined('A');
  const path = join(home, 'out');
  expect(run('export', '--format', 'csv')).toEqual(refusal(2, '--out'));
  expect(run('export', '--out', path)).toEqual(refusal(2, 'markdown, zip, html'));
  expect(run('export', 'Nowhere', '--format', 'csv', '--out', path)).toEqual(refusal(1, 'Nowhere'));
  expect(existsSync(path)).toBe(false);
});
