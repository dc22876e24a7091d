import { goTo, openInterface, quit, seeActive, seeWindow, startOn } from '../support/interface.js';

const OUTLINE = 'Home(Garden(Roses)), Work(Annual report), Work trips, Ёлка';

test('typing jumps to a title, whatever its case, and says when there is none', async () => {
  const { program } = await startOn(OUTLINE);
  program.type('work t');
  await seeActive(program, { cursor: 'Work trips' });
  await program.see('Jump to: work t');
  program.press('Backspace', 'Backspace');
  await seeActive(program, { cursor: 'Work' });
  program.press('Home');
  program.type('ел');
  await seeActive(program, { cursor: 'Ёлка' });
  program.press('Home', 'q');
  await program.see('No title in this list starts with "q".');
});

test('go-to finds a note by part of its title, and back and forward retrace the jumps', async () => {
  const { program } = await startOn(OUTLINE);
  program.press('Ctrl-G');
  program.type('OSE');
  await seeWindow(program, 'Go to a note', 'Roses', 'Home ▸ Garden');
  program.type('x');
  await seeWindow(program, 'Go to a note', 'No note has such a title.');
  program.press('Backspace', 'Enter');
  await seeActive(program, { title: 'test ▸ Home ▸ Garden', cursor: 'Roses' });
  goTo(program, 'report');
  await seeActive(program, { cursor: 'Annual report' });
  for (const [key, cursor] of [
    ['Alt-Left', 'Roses'],
    ['Alt-Left', 'Home'],
    ['Alt-Right', 'Roses'],
    ['Alt-Right', 'Annual report'],
  ]) {
    program.press(key);
    await seeActive(program, { cursor });
  }
});

test('bookmarks are set and followed by a digit or a chord, outlast a restart, and follow a moved note', async () => {
  const { program, document, home } = await startOn(OUTLINE);
  goTo(program, 'Roses');
  program.press('Alt-M');
  await program.see('Set which bookmark?');
  program.press('3');
  await program.see('Bookmark 3 is "Roses".');
  program.press('F6');
  program.type('trips\n\n');
  program.press('End', 'Ctrl-Shift-0', 'Home');
  await quit(program);

  const next = await openInterface(home, [document.path]);
  next.press('Alt-J');
  await seeWindow(next, 'Go to which bookmark?', 'Roses', 'Ёлка', '(not set)');
  next.press('3');
  await seeActive(next, { title: 'test ▸ Work trips', cursor: 'Roses' });
  next.press('Ctrl-Alt-0');
  await seeActive(next, { cursor: 'Ёлка' });
  next.press('F8', 'Enter', 'Ctrl-Alt-0');
  await next.see('That note has been deleted.');
  next.press('Alt-J', '5');
  await next.see('Bookmark 5 is not set. Alt-M sets one.');
});
