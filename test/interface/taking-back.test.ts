import { editNote } from '../../src/store/edits/notes.js';
import { countTrash } from '../../src/store/tree/trash.js';
import { idOf, noteAt, outlineOf } from '../support/documents.js';
import {
  goTo,
  holding,
  openInterface,
  quit,
  runCommand,
  seeActive,
  seeOutline,
  seePanels,
  seeWindow,
  startOn,
  windowOf,
} from '../support/interface.js';

test('F8 tells removing from this list apart from deleting everywhere', async () => {
  const { program, document } = await startOn('Home(Budget(Rent)), Work(Budget), Ideas(Budget)');
  program.press('Right', 'Down', 'F8');
  await seeWindow(
    program,
    'Delete',
    'Delete "Budget"?',
    'Also in: ',
    'Work',
    'Ideas',
    '(•) Remove from this list',
    'Nothing goes to the trash.',
  );
  program.press('Enter');
  await program.see('Removed 1 link. Alt-Z undoes it.');
  expect(outlineOf(document)).toBe('Home, Work(Budget(Rent)), Ideas(Budget)');

  program.press('Ctrl-Q', 'Tab', 'End', 'Right', 'Down', 'Delete', 'Down');
  await seeWindow(program, 'Delete', '(•) Delete everywhere', '2 notes go to the trash.');
  program.press('Enter');
  await program.see('2 notes went to the trash.');
  await seePanels(program, { titles: ['Home', 'Work', 'Ideas'] }, { cursor: 'Ideas' });
  expect(outlineOf(document)).toBe('Home, Work, Ideas');
});

test('F8 in a list of parents ends only that parenthood, and Esc deletes nothing', async () => {
  const { program, document } = await startOn('Home(Budget), Work(Budget)');
  program.press('F8', 'Esc', 'F3', 'F3', 'Right', 'Left', 'F8');
  await seeWindow(program, 'Delete', '(•) Only stop being a parent of "Budget"');
  program.press('Enter');
  await seeActive(program, { title: 'Parents of Budget', titles: ['Work'] });
  expect(outlineOf(document)).toBe('Home, Work(Budget)');
});

test('the trash restores a note to its place, or to Inbox if its list is gone, and can be emptied', async () => {
  const { program, document } = await startOn('A, Box(B(B1), C), D');
  goTo(program, 'Box');
  program.press('F8');
  await seeWindow(program, 'Delete', '4 notes go to the trash.');
  expect(windowOf(program, 'Delete').text).not.toContain('everywhere');
  program.press('Enter');
  runCommand(program, 'Trash');
  await seeWindow(program, 'Trash of test', 'Box', 'B1', 'Was in: test');
  program.press('Enter');
  await program.see('Restored 4 notes.');
  await seeActive(program, { cursor: 'Box' });
  expect(outlineOf(document)).toBe('A, Box(B(B1), C), D');

  program.press('F8', 'Enter');
  runCommand(program, 'Trash');
  program.type('b1\n');
  await program.see('Its list is gone, so it is in Inbox.');
  expect(outlineOf(document)).toBe('A, D, Inbox(B1)');

  runCommand(program, 'Trash');
  program.press('F8');
  await seeWindow(program, 'Empty the trash', 'Erase 3 notes', 'This cannot be undone.');
  program.press('Enter');
  await seeWindow(program, 'Trash of test', 'Nothing here.');
  expect(countTrash(document)).toBe(0);
});

test('undo and redo take a bulk change as one step, and survive a restart', async () => {
  const { program, document, home } = await startOn('A, B, C, Box');
  program.press('Alt-Y');
  await program.see('There is nothing to redo.');
  program.press('Shift-Down', 'F6');
  program.type('box\n\n');
  program.press('Home', 'F8', 'Enter', 'Alt-Z');
  await program.see('Undone: delete "C". Alt-Y redoes it.');
  await quit(program);

  const next = await openInterface(home, [document.path]);
  next.press('Alt-Z');
  await seeActive(next, { titles: ['A', 'B', 'C', 'Box'] });
  next.press('Alt-Y', 'Alt-Y');
  await next.see('Redone: delete "C".');
  expect(outlineOf(document)).toBe('Box(A, B)');
});

test('history shows what each version changed, and restores one as a step that can be undone', async () => {
  const { program, document } = await startOn('Soup', { bodies: { Soup: 'Water.\n\nSalt.' } });
  editNote(document, idOf(document, 'Soup'), { title: 'Broth', body: 'Water.\n\nPepper.' });
  await program.see('Pepper.');
  const title = 'History of "Broth"';
  program.press('Alt-H');
  await seeWindow(program, title, '  Text', '- Title: Soup', '+ Title: Broth', '  Water.', '- Salt.', '+ Pepper.');
  program.press('Enter');
  await program.see('That is the present version.');

  program.press('Alt-H', 'Down', 'Tab');
  await seeWindow(program, title, 'What restoring it would change', '- Pepper.', '+ Salt.');
  program.press('Tab');
  await seeWindow(program, title, 'The whole version', '  Title: Soup', '  Salt.');
  program.press('Enter');
  await seePanels(program, { cursor: 'Soup' }, { text: holding('Salt.') });
  program.press('Alt-Z');
  await seeOutline(program, document, 'Broth');
  expect(noteAt(document, 'Broth').body).toBe('Water.\n\nPepper.');
});
