import { eventually, keyBar, seeActive, seePanels, startOn, statusLine, windowOf } from '../support/interface.js';

const OUTLINE = 'Home(Garden), Work';

function clickOn(program, text) {
  const { x, y } = program.find(text);
  program.click(x, y);
}

test('the menu bar runs a command by letters, arrows or the mouse, and shows keys and ticks', async () => {
  const { program } = await startOn(OUTLINE);
  program.press('F9', 'V');
  await program.see(/Next form +F3/, /Independent panels +Ctrl-Q/);
  expect(program.text()).not.toContain('✓ Independent panels');
  program.press('I', 'Enter');
  await seePanels(program, { form: 'Tree' }, { form: 'Tree' });

  program.press('Alt');
  await program.see(/Quit +F10/);
  program.press('Left');
  await program.see(/Command palette +Ctrl-P/);
  clickOn(program, 'View');
  await program.see('✓ Independent panels');
  clickOn(program, 'Layout');
  await program.see(/Grow the left or top panel +Ctrl-F1/);
  clickOn(program, 'Stacked panels');
  await seePanels(program, { width: 80 }, { width: 80 });

  program.press('F9', 'N');
  await program.see('Add a note');
  program.press('F10');
  await program.gone('Add a note');
  program.press('Down');
  await seeActive(program, { cursor: 'Work' });
});

test('the palette narrows as one types, and offers what the form can do', async () => {
  const { program } = await startOn(OUTLINE);
  const seeFirst = (row) => eventually(program, () => expect(windowOf(program, 'Commands').rows[1]).toMatch(row));
  program.press('Ctrl-P');
  program.type('save and close');
  await program.see('No such command here.');
  program.press('Enter', 'Ctrl-A');
  program.type('NOTE add');
  await seeFirst(/Add a note +F7/);
  program.press('Enter');
  await seeActive(program, { title: 'New note' });

  program.type('Trips');
  program.press('Ctrl-P');
  program.type('quit');
  // In an editor F10 saves, so it is not the key to name.
  await seeFirst(/Quit +Alt-X/);
  program.press('Esc', 'Ctrl-P');
  program.type('save and close\n');
  await seeActive(program, { titles: ['Home', 'Work', 'Trips'] });
});

test('the context menu follows the form, and a right click opens it on that row', async () => {
  const { program } = await startOn(OUTLINE);
  const { x, y } = program.find('Work');
  program.click(x, y, { button: 'right' });
  await program.see(/Edit the note +F4/);
  expect(program.text()).not.toContain('Paste');
  clickOn(program, 'Edit the note');
  await seeActive(program, { form: 'Edit', title: 'Work' });

  program.press('F2');
  await program.see(/Paste +Ctrl-V/, /Save and close +F10/);
  expect(program.text()).not.toContain('Edit the note');
  program.press('Esc', 'F2', 'Home', 'Enter');
  await seeActive(program, { form: 'Tree', cursor: 'Work' });
});

test('the key bar and the status line follow the form, and the key bar takes clicks', async () => {
  const { program } = await startOn(OUTLINE, { bodies: { Home: 'Hello' } });
  expect(keyBar(program)).toMatchObject({ F1: 'Help', F3: 'Form', F4: 'Edit', F7: 'Add', F10: 'Quit' });
  expect(statusLine(program)).toMatch(/Changed .* 5 characters/);
  clickOn(program, '3Form');
  await seeActive(program, { form: 'Lists' });
  clickOn(program, '4Edit');
  program.type('Oh. ');
  await program.see(/Not saved yet.* 9 characters/);
  expect(keyBar(program)).toMatchObject({ F1: 'Help', F10: 'Save', F11: 'Next' });
  clickOn(program, '10Save');
  await seeActive(program, { form: 'Lists' });
  expect(statusLine(program)).toBe('Saved.');
});

test('the help lists the keys of the form, scrolls, and closes', async () => {
  const { program } = await startOn(OUTLINE);
  program.press('F1');
  await program.see('Keys: Tree', /Right +To the children/);
  program.press('End');
  await program.see(/PageDown +Page down/);
  program.press('Esc', 'F4', 'F1');
  await program.see('Keys: Edit', /F10 +Save and close/);
  expect(program.text()).not.toContain('To the children');
  program.press('F1');
  await seeActive(program, { form: 'Edit', title: 'Home' });
});

test('a terminal that cannot send a chord is shown its fallback', async () => {
  const { program } = await startOn(OUTLINE, { env: { TERM: 'linux' } });
  program.press('Ctrl-P');
  program.type('grow');
  await program.see(/Grow the left or top panel +Alt-,/);
});
