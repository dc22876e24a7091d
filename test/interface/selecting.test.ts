import { outlineOf } from '../support/documents.js';
import { seeActive, seePanels, seeWindow, spotOf, startOn } from '../support/interface.js';

test('Shift, Insert and Ctrl-A select, until Esc or another list', async () => {
  const { program } = await startOn('A(A1), B, C, D, E');
  program.press('F3', 'Down', 'Shift-Down', 'Shift-Down', 'Shift-Up');
  await seeActive(program, { selected: ['B', 'C'], cursor: 'C' });
  await program.see('2 selected');
  program.press('Esc', 'Shift-End');
  await seeActive(program, { selected: ['C', 'D', 'E'] });
  program.press('Up', 'Insert', 'Home', 'Insert');
  await seeActive(program, { selected: ['A', 'C', 'E'], cursor: 'B' });
  program.press('Esc', 'Shift-Home');
  await seeActive(program, { selected: ['A', 'B'] });
  program.press('Ctrl-A');
  await seeActive(program, { selected: ['A', 'B', 'C', 'D', 'E'], cursor: 'A' });
  program.press('Right', 'Left', 'Down');
  await seeActive(program, { selected: [], cursor: 'B' });
});

test('Ctrl- and Alt-click select a note, Shift-click a run, and a right click opens the menu there', async () => {
  const { program, document } = await startOn('A, B, C, D, E');
  const click = (title, options) => {
    const { x, y } = spotOf(program, 0, title);
    program.click(x, y, options);
  };
  click('A', { ctrl: true });
  click('C', { alt: true });
  await seeActive(program, { selected: ['A', 'C'] });
  const { x, y } = spotOf(program, 0, 'E');
  // Button 4 is the left one with Shift held.
  program.write(`\x1b[<4;${x + 1};${y + 1}M\x1b[<4;${x + 1};${y + 1}m`);
  await seeActive(program, { selected: ['A', 'C', 'D', 'E'] });
  click('D', { ctrl: true });
  await seeActive(program, { selected: ['A', 'C', 'E'] });

  program.press('Esc');
  click('B', { button: 'right' });
  await program.see('Delete…');
  const item = program.find('Delete…');
  program.click(item.x, item.y);
  await seeWindow(program, 'Delete', 'Delete "B"?');
  const button = program.find('[ Delete ]');
  program.click(button.x + 2, button.y);
  await program.see('went to the trash');
  expect(outlineOf(document)).toBe('A, C, D, E');
});

test('ticks last across lists and forms, belong to one panel, and win while they are shown', async () => {
  const { program, document } = await startOn('A(A1), B, C, D');
  program.press('Ctrl-Q', 'Ctrl-S', 'Down', 'Shift-Down', 'Space');
  await seePanels(program, { ticked: ['B', 'C'], selected: [] }, { ticked: [] });
  program.press('Enter', 'F3', 'Home', 'Right', 'Space', 'F3', 'F3');
  await seeActive(program, { form: 'Tree', ticked: ['A1', 'B'] });
  program.click(2, spotOf(program, 0, 'D').y);
  await program.see('3 ticked');

  program.press('Ctrl-S', 'Up', 'F8');
  await seeWindow(program, 'Delete', 'Delete "C"?');
  program.press('Esc', 'Ctrl-S', 'F8');
  await seeWindow(program, 'Delete', 'Delete 3 notes?');
  program.press('Enter', 'Space');
  await seeActive(program, { ticked: ['C'] });
  expect(outlineOf(document)).toBe('A, C');
  program.press('Ctrl-Z', 'Ctrl-Z');
  await program.see('There are no ticks to clear. Alt-Z undoes a change.');
});
