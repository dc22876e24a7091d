import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sync } from '../../src/api/sync.js';
import { Progress } from '../../src/model/progress.js';
import { folderWith, noteAt } from '../support/documents.js';
import {
  holding,
  homeWith,
  openInterface,
  panelsOf,
  seeActive,
  seePanels,
  seeWindow,
  startOn,
} from '../support/interface.js';
import { notexJson } from '../support/program.js';
import { plantPack } from '../sync/support/files.js';

test('two programs on one document see each other, and their edits of one note merge', async () => {
  const { program, document, home } = await startOn('A, B, C', { bodies: { A: 'One.\n\nTwo.\n\nThree.' } });
  const second = await openInterface(home, [document.path]);
  program.press('F4');
  program.type('First! ');
  await program.see('First! One.');
  second.press('F4', 'Ctrl-End');
  second.type(' Second!');
  second.press('F10', 'Down', 'F8', 'Enter');
  await seePanels(program, { titles: ['A', 'C'] }, { text: holding('First! One.') });

  program.press('F10');
  second.press('Home');
  await seePanels(second, { cursor: 'A' }, { text: holding('First! One.', 'Three. Second!') });
  expect(noteAt(document, 'A').body).toBe('First! One.\n\nTwo.\n\nThree. Second!');
});

test('one note shows in both panels at different places, and follows the typing in one', async () => {
  const body = Array.from({ length: 60 }, (_, index) => `Line ${index + 1}.`).join('\n\n');
  const { program, document } = await startOn('Long', { bodies: { Long: body } });
  program.press('Alt-O', 'Ctrl-End');
  await seePanels(program, { form: 'Text', text: holding('Line 60.') }, { form: 'Text', text: holding('Line 1.') });

  program.press('Tab', 'F4');
  await seeActive(program, { form: 'Edit', text: holding('Line 1.') });
  program.type('Start. ');
  await seePanels(program, { text: holding('Line 60.') }, { text: holding('Start. Line 1.') });
  program.press('Ctrl-End');
  program.type(' Unsaved.');
  program.press('Ctrl-Home');
  await seePanels(program, { text: holding('Line 60. Unsaved.') }, { text: holding('Start. Line 1.') });
  expect(noteAt(document, 'Long').body).toBe(body);
  program.press('F10');
  await seeActive(program, { form: 'Text' });
  expect(panelsOf(program)[0].text).toContain('Line 60. Unsaved.');
  expect(noteAt(document, 'Long').body).toBe(`Start. ${body} Unsaved.`);
});

test('undo and redo take the steps of the interface, and leave those of a command', async () => {
  const { program, document, home } = await startOn('Doomed, Other');
  program.press('F8', 'Enter');
  await seeActive(program, { titles: ['Other'] });
  notexJson(home, ['edit', 'Other', '--append', 'x']);
  program.press('Alt-Z');
  await seeActive(program, { titles: ['Doomed', 'Other'] });
  program.press('Alt-Z');
  await program.see('Only changes made elsewhere are left. "notex undo" takes those back.');
  program.press('Alt-Y');
  await seeActive(program, { titles: ['Other'] });
  expect(noteAt(document, 'Other').body).toBe('x');
});

test('a pack that is passed over is told in every sync, even with the summary off', async () => {
  const { document, home } = await homeWith('A');
  const folder = folderWith();
  await sync(document, { folder }, new Progress());
  plantPack(join(folder, 'test'), 'not a pack');
  writeFileSync(join(home, 'config.json'), JSON.stringify({ autoSync: true, syncSummary: false }));
  const program = await openInterface(home, [document.path]);
  await program.see('1 sync warning: Ctrl-K shows it.');
  program.press('Ctrl-K');
  await seeWindow(program, 'Syncing test', '1 warning:', '.pack', 'passed');
  program.press('Esc', 'F7');
  program.type('New');
  program.press('F10', 'Alt-X');
  await seeWindow(program, 'Syncing test', '1 warning:');
  program.press('Esc');
  expect((await program.exited()).exitCode).toBe(0);
});
