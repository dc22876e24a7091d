import { noteAt, outlineOf } from '../support/documents.js';
import { holding, seeActive, seePanels, startOn } from '../support/interface.js';

function add(program, text, key = 'F7') {
  program.press(key);
  program.type(text);
  program.press('F10');
}

test('in the tree a note goes to the list of the cursor, or into an open branch, even an empty one', async () => {
  const { program, document } = await startOn('A(B), C');
  add(program, 'Beside');
  await seeActive(program, { cursor: 'Beside' });
  program.press('Home', 'Right');
  add(program, 'Within', 'Shift-F4');
  await seeActive(program, { title: 'test ▸ A', cursor: 'Within' });
  program.press('Down', 'Right');
  await program.see('"C" is open and empty');
  add(program, 'First', 'Ctrl-N');
  await seeActive(program, { title: 'test ▸ C', cursor: 'First' });
  expect(outlineOf(document)).toBe('A(B, Within), C(First), Beside');
});

test('in a list it goes to that list, and among parents it becomes one, linked under Inbox', async () => {
  const { program, document } = await startOn('A(B)');
  program.press('F3', 'Right', 'Up');
  add(program, 'Sibling');
  await seeActive(program, { titles: ['..', 'B', 'Sibling'], cursor: 'Sibling' });
  program.press('F3', 'Left');
  add(program, 'Guardian');
  await seeActive(program, { title: 'Parents of Sibling', titles: ['A', 'Guardian'], cursor: 'Guardian' });
  expect(outlineOf(document)).toBe('A(B, Sibling), Inbox(Guardian(Sibling))');
});

test('F11 adds one note after another, an empty one is not kept, and an untitled one is named by its text', async () => {
  const { program, document } = await startOn('List');
  program.press('Right', 'F7');
  program.type('Milk\nTwo litres.');
  program.press('F11');
  await seePanels(program, { titles: ['List', '  Milk'] }, { title: 'New note', isActive: true });
  program.type('\n# Bread\nRye.');
  program.press('Alt-N', 'F10');
  await seePanels(program, { titles: ['List', '  Milk', '  Bread'], isActive: true }, { text: holding('Rye.') });
  expect(noteAt(document, 'Milk').body).toBe('Two litres.');

  program.press('F7');
  program.type('Second thoughts');
  program.press('Esc', 'D', 'Home');
  await seeActive(program, { cursor: 'List' });
  expect(outlineOf(document)).toBe('List(Milk, Bread)');
});
