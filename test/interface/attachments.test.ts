import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attach, folderWith, idOf, noteAt } from '../support/documents.js';
import {
  eventually,
  holding,
  homeWith,
  openInterface,
  panelsOf,
  quit,
  seeActive,
  seePanels,
  seeWindow,
} from '../support/interface.js';
import { jpegOf, pngClaiming, pngOf } from '../support/pictures.js';

const FLAG = pngOf(['rr', 'bb'], 40);
const [RED, BLUE] = [196, 21];

async function startWith(body, files = {}, env = {}) {
  const { document, home } = await homeWith('A, B', { A: body });
  for (const [name, content] of Object.entries(files)) await attach(document, idOf(document, 'A'), name, content);
  const program = await openInterface(home, [document.path], { env });
  const seeNote = (wanted) =>
    eventually(program, () => {
      const { body, attachments } = noteAt(document, 'A');
      expect({ body, names: attachments.map(({ name }) => name) }).toMatchObject(wanted);
    });
  return { document, home, program, seeNote };
}

/** An opener that writes down its arguments, and a temporary folder to watch. */
function desktop(ending = '') {
  const programs = folderWith({ 'xdg-open': `#!/bin/sh\nprintf '%s\\n' "$@" >> "$0.log"\n${ending}` });
  chmodSync(join(programs, 'xdg-open'), 0o700);
  const opened = () => readFileSync(join(programs, 'xdg-open.log'), 'utf8').trimEnd().split('\n');
  return { env: { PATH: `${programs}:${process.env.PATH}`, TMPDIR: folderWith() }, opened };
}

/** How many cells of a row have this background. */
const countIn = (program, y, color) => [...Array(80).keys()].filter((x) => program.cell(x, y).bg === color).length;

test('Blocks draws pictures in place at their size, and then the other attachments', async () => {
  const body = 'Before\n<img src="attachment:flag.png" width="25%">\nAfter';
  const { program } = await startWith(body, { 'flag.png': FLAG, 'plan.pdf': 'plan' });
  await seePanels(program, {}, { form: 'Text', text: holding('flag.png\n After') });
  program.press('Tab', 'F3');
  await seeActive(program, { form: 'Blocks', text: holding('Attachments\n plan.pdf 4 B') });
  const { y } = program.find('flag.png');
  await eventually(program, () =>
    expect([countIn(program, y + 1, RED), countIn(program, y + 4, BLUE)]).toEqual([9, 9]),
  );
  expect(program.find('After').y).toBe(y + 6);
});

test('a photograph is decoded, turned, and shaded where there are no colours', async () => {
  const { program } = await startWith('', { 'photo.JPG': jpegOf(['wk'], 16, 6) }, { NO_COLOR: '1' });
  program.press('Tab', 'F3');
  await program.see('@'.repeat(16), '.'.repeat(16));
  expect(program.find('@@@').y).toBeLessThan(program.find('...').y);
});

test('a picture that cannot be drawn gives the reason', async () => {
  const files = {
    'cut.png': pngOf(['rgbw'], 8).subarray(0, 60),
    'huge.png': pngClaiming(20_000, 20_000),
    'x.jpg': 'x',
  };
  const { program } = await startWith('![](attachment:gone.png) ![](http://example.org/far.png)', files);
  program.press('Tab', 'F3');
  const reasons = ['▣\u00a0gone.png', 'far.png\n It is not attached.', 'The picture is damaged.', '20,000 × 20,000'];
  await seeActive(program, { text: holding(...reasons) });
  program.press('End');
  await program.see('This is not a PNG or JPEG picture.');
});

test('a PNG that lacks rows is damaged, and is not filled up', async () => {
  const { program } = await startWith('', { 'short.png': pngClaiming(1, 20) });
  program.press('Tab', 'F3');
  await program.see('The picture is damaged.');
});

test('the dialog adds by browser and by drop, saves and removes, each one step of undo', async () => {
  const folder = folderWith({ 'a b.txt': 'one', 'c.txt': 'two', 'd.txt': 'three' });
  const { program, document, seeNote } = await startWith('[c](attachment:c.txt)\n\nText');
  program.press('Alt-F');
  await seeWindow(program, 'Attachments', 'no attachments yet');
  program.paste(`'${folder}/a b.txt' `);
  program.press('F7');
  program.type('c.t\n');
  program.press('F7');
  program.paste(`file://${folder}/d.txt`);
  await seeNote({ names: ['a b.txt', 'c.txt', 'd.txt'] });
  program.paste(document.path);
  await program.see('That did not work', 'open now');

  program.press('Enter', 'Up', 'F5');
  program.type('.bak\n');
  await eventually(program, () => expect(readFileSync(join(folder, 'c.txt.bak'), 'utf8')).toBe('two'));
  program.press('F8', 'Enter');
  await seeNote({ body: 'Text', names: ['a b.txt', 'd.txt'] });
  program.press('Esc', 'Alt-Z');
  await seeNote({ body: '[c](attachment:c.txt)\n\nText', names: expect.arrayContaining(['c.txt']) });
});

test('opening hands a private copy to the opener, and quitting removes it', async () => {
  const { env, opened } = desktop();
  const { program } = await startWith('[it](attachment:..%2F%24(x))', { '../$(x)': 'secret', '-rf': '' }, env);
  program.press('Tab', 'Right', 'Enter');
  await program.see('Opened a read-only copy');
  program.press('Alt-F', 'Down', 'Enter');
  await eventually(program, () => expect(opened().map((path) => basename(path))).toEqual(['file.___x_', 'rf']));
  const [path] = opened();
  expect([readFileSync(path, 'utf8'), dirname(dirname(path))]).toEqual(['secret', env.TMPDIR]);
  expect([path, dirname(path)].map((each) => statSync(each).mode & 0o777)).toEqual([0o400, 0o700]);
  await quit(program);
  expect(readdirSync(env.TMPDIR)).toEqual([]);
});

test('an opener that fails is named, and its copy is gone', async () => {
  const { env, opened } = desktop('exit 3');
  const { program } = await startWith('', { 'a.txt': 'a' }, env);
  program.press('Alt-F', 'Enter');
  await program.see('xdg-open failed');
  expect(existsSync(opened()[0])).toBe(false);
});

test('in the text editor, attaching saves what was typed, and a link goes in at the cursor', async () => {
  const { program, seeNote } = await startWith('');
  program.press('F4');
  program.type('See ');
  program.press('Alt-F');
  program.paste(join(folderWith({ 'flag.png': FLAG }), 'flag.png'));
  await seeNote({ body: 'See ', names: ['flag.png'] });
  program.press('F6', 'F10');
  await seeNote({ body: 'See ![flag.png](attachment:flag.png)', names: ['flag.png'] });
  await program.see('Saved.');
});

test('the blocks editor adds, moves, resizes and removes, with a preview', async () => {
  const folder = folderWith({ 'flag.png': FLAG });
  const { program, seeNote } = await startWith('One\n\nTwo', { 'plan.pdf': 'plan' });
  program.press('F4', 'F4', 'F4');
  await seeActive(program, { form: 'Edit blocks', text: holding('¶ One\n ¶ Two\n ▪ plan.pdf', 'not placed') });
  program.paste(join(folder, 'flag.png'));
  await seeNote({ body: 'One\n\n![flag.png](attachment:flag.png)\n\nTwo', names: ['plan.pdf', 'flag.png'] });

  program.press('Ctrl-D', 'Left', 'Left', 'Left', 'Left', 'Left', 'Left', 'Right');
  await seeActive(program, { form: '● Edit blocks', footer: '3/4', text: holding('50%') });
  await eventually(program, () => expect(countIn(program, panelsOf(program)[1].y + 6, RED)).toBe(18));
  program.press('End', 'Ctrl-U', 'Ctrl-U', 'Ctrl-S');
  const [plan, flag] = ['[plan.pdf](attachment:plan.pdf)', '<img src="attachment:flag.png" width="50%">'];
  await seeNote({ body: `One\n\nTwo\n\n${plan}\n\n${flag}` });

  program.press('F8', 'Enter');
  await seeNote({ body: `One\n\nTwo\n\n${flag}`, names: ['flag.png'] });
  program.press('Up', 'Enter');
  program.type('And ');
  program.press('F10');
  await seeNote({ body: `One\n\nAnd Two\n\n${flag}` });
});
