import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { noteAt, openDocument, outlineOf } from '../support/documents.js';
import { documentIn, runCommand, seeOutline, seeWindow, startOn } from '../support/interface.js';
import { makeHome, notexJson } from '../support/program.js';

test('File > Import takes a file in as one step of undo', async () => {
  const { program, document, home } = await startOn('Old');
  writeFileSync(join(home, 'list.opml'), '<opml><body><outline text="A"><outline text="B"/></outline></body></opml>');
  runCommand(program, 'Import…');
  program.type('list.op\n\n');
  await program.see('2 imported, 0 updated, 0 skipped.');
  expect(outlineOf(document)).toBe('Old, A(B)');
  program.press('Alt-Z');
  await seeOutline(program, document, 'Old');
});

test('File > Import takes a branch of another document, and removes it there', async () => {
  const { program, document, home } = await startOn('Old');
  const other = await documentIn(home, 'other', 'Take(X, Y(X)), Leave');
  runCommand(program, 'Import…');
  program.type('other.notex\n');
  program.press('Down', 'Enter', 'Space', 'Enter');
  await seeOutline(program, other, 'Leave');
  expect(outlineOf(document)).toBe('Old, Take(X, Y(X))');
});

test('File > Export writes the chosen branch as a document and removes it, or all as a page', async () => {
  const { program, document, home } = await startOn('Go(X), Stay');
  program.press('Insert');
  runCommand(program, 'Export…');
  await program.see('Another notex document');
  program.click(program.find('Another notex').x, program.find('Another notex').y);
  program.press('Enter', 'Space', 'Enter', 'Enter');
  await program.see('Exported 2 notes');
  expect([outlineOf(document), outlineOf(openDocument(join(home, 'test-export.notex')))]).toEqual(['Stay', 'Go(X)']);

  runCommand(program, 'Export…');
  program.press('Down', 'Down', 'Enter', 'Enter', 'Enter');
  await program.until(() => existsSync(join(home, 'test-export.html')));
  expect(readFileSync(join(home, 'test-export.html'), 'utf8')).toContain('Stay');
});

test('importing from another document again updates, and keeps the order of each list', async () => {
  const home = makeHome();
  const { path: here } = await documentIn(home, 'here', '');
  const { path: there } = await documentIn(home, 'there', 'A(X, Y), B(Y, X)');
  expect(notexJson(home, ['import', there, '--doc', here])).toMatchObject({ imported: 4 });
  notexJson(home, ['edit', 'X', '--body', 'new', '--doc', there]);
  expect(notexJson(home, ['import', there, '--doc', here])).toMatchObject({ imported: 0, updated: 1 });
  const document = openDocument(here);
  expect([outlineOf(document), noteAt(document, 'X').body]).toEqual(['A(X, Y), B(Y, X)', 'new']);
});

test("a file of no known kind is refused in the import dialog, with the interface's own hint", async () => {
  const { program, home } = await startOn('A');
  writeFileSync(join(home, 'odd.xyz'), Buffer.from([0, 1, 2]));
  runCommand(program, 'Import');
  program.type('odd.xyz\n\n');
  await seeWindow(program, 'Import', 'Format', 'not known', 'in the dialog.');
  expect(program.text()).not.toContain('--format');
});
