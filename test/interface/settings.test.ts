import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSettings } from '../../src/system/settings.js';
import { homeWith, openInterface, quit, runCommand, seeActive, seePanels, statusLine } from '../support/interface.js';

async function startWith(settings, { bodies = {}, files = {}, args, ...options } = {}) {
  const { document, home } = await homeWith('Plan', bodies);
  mkdirSync(join(home, 'locales'));
  for (const [name, content] of Object.entries({ 'config.json': settings, ...files })) {
    writeFileSync(join(home, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  const saved = () => JSON.parse(readFileSync(join(home, 'config.json'), 'utf8'));
  return { saved, home, path: document.path, program: await openInterface(home, args ?? [document.path], options) };
}

test('the form changes the theme and the mouse at once, refuses a bad value, and writes only what changed', async () => {
  const { program, saved } = await startWith({});
  runCommand(program, 'Settings');
  program.press('Down', 'Left');
  await program.see('Commander blue');
  program.click(program.find('Mouse').x + 30, program.find('Mouse').y);
  program.click(program.find('Lock after').x + 30, program.find('Lock after').y);
  program.type('x\t\t\n');
  await program.see('Give a number of minutes');
  program.press('Backspace', 'Enter');
  await program.see('The settings are saved');
  expect(saved()).toEqual({ theme: 'blue', mouse: false });
  expect([program.cell(20, 10).bg, program.modes().mouse]).toEqual([18, false]);
});

test('spacing and the character count follow their settings', async () => {
  const settings = { lineSpacing: 1, paragraphSpacing: 0, characterCount: false };
  const { program } = await startWith(settings, { bodies: { Plan: '- first\n- second\n\nthird' } });
  await program.see('third');
  const top = program.find('first').y;
  expect(['second', 'third'].map((word) => program.find(word).y - top)).toEqual([2, 4]);
  expect(statusLine(program)).not.toContain('characters');
});

test("the user's keys replace the usual ones, win over others, and can be set in the program", async () => {
  const { program, saved } = await startWith({ keys: { 'note.edit': 'f5', 'no.such': [] } });
  await program.see('there is no command "no.such"', '5Edit');
  program.press('F4', 'F5');
  await seeActive(program, { form: 'Edit' });
  program.press('Esc');
  runCommand(program, 'Key bindings');
  program.type('add a note\nq');
  await program.see('That key types a character.');
  program.press('Alt-Q');
  await program.see('Alt-Q is also the key for', 'Join the lines');
  program.press('Enter', 'Esc', 'Alt-Q');
  await seeActive(program, { title: 'New note' });
  expect(saved().keys).toMatchObject({ 'note.add': ['Alt-Q'] });
});

test('one mistyped key is named, spoils no other binding, and stays in the file', async () => {
  const keys = { 'note.edit': 'F5', 'note.add': 'Ctl-D' };
  const { program, saved } = await startWith({ keys });
  await program.see('config.json: "Ctl-D", given for "note.add", is not a key.', '5Edit', '7Add');
  runCommand(program, 'Key bindings');
  program.type('alarm\n');
  program.press('Alt-!');
  await program.see('Alt-! ●');
  expect(saved().keys).toEqual({ ...keys, 'schedule.alarm': ['Alt-!'] });
});

test('a mistake in the JSON is named with its line', async () => {
  const { program } = await startWith('\n{\n"theme": "blue",\n}');
  await program.see('config.json cannot be read: line 4:');
});

test('the note that was left open is laid out by the settings from the first frame', async () => {
  const { program, home, path } = await startWith({ lineSpacing: 1 }, { bodies: { Plan: '- first\n- second' } });
  await program.see('second');
  await quit(program);
  const next = await openInterface(home, [path]);
  await next.see('second');
  expect(next.find('second').y - next.find('first').y).toBe(2);
});

test('a locale that cannot show Russian gets English', async () => {
  await (await startWith({}, { env: { LANG: 'ru_RU.KOI8-R' } })).program.see('Tree', 'Tools');
});

test('a translation file adds a language, with its plurals, and one that is broken is named', async () => {
  const polish = {
    Tree: 'Drzewo',
    '{count} characters': { one: '{count} znak', few: '{count} znaki', many: '{count} znaków' },
  };
  const options = { bodies: { Plan: 'abc' }, env: { LANG: 'pl_PL.UTF-8' } };
  const { program } = await startWith({}, { ...options, files: { 'locales/pl.json': polish } });
  await seePanels(program, { form: 'Drzewo' }, { form: 'Text' });
  await program.see('3 znaki');
  const broken = await startWith({}, { ...options, files: { 'locales/pl.json': '{' }, columns: 200 });
  await broken.program.see('pl.json cannot be read', 'Tree');
});

test('without reopening, a start asks for the document', async () => {
  const { program } = await startWith({ reopen: false }, { args: [] });
  await program.see('Documents', 'Another file');
});

test('the manual names every setting', () => {
  const page = readFileSync(new URL('../../docs/settings.md', import.meta.url), 'utf8');
  expect(Object.keys(readSettings().settings).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
