import { idOf, noteAt, updateState } from '../support/documents.js';
import {
  eventually,
  holding,
  homeWith,
  openInterface,
  quit,
  runCommand,
  seeActive,
  seeWindow,
  spotOf,
  startOn,
} from '../support/interface.js';

test('each list remembers its own order, also after a restart', async () => {
  const { program, document, home } = await startOn('ж, Box(Z, Y), part 10, ёж, Part 2, ель');
  const byTitle = ['Box', '  Z', '  Y', 'Part 2', 'part 10', 'ёж', 'ель', 'ж'];
  program.press('Down', 'Right', 'Alt-S', 'Down', 'Enter');
  await seeActive(program, { titles: byTitle, cursor: 'Box', text: holding('Title ↑') });
  program.press('Down', 'Alt-S', 'Tab', 'Space', 'Enter');
  const titles = byTitle.with(1, '  Y').with(2, '  Z');
  await seeActive(program, { titles, text: holding('by hand ↓') });
  await quit(program);
  await seeActive(await openInterface(home, [document.path]), { titles, cursor: 'Z' });
});

test('a click on a header sorts rising, falling, and by hand again, and the column can be hidden', async () => {
  const { document, home } = await homeWith('B, C, A');
  document.transact(null, (change) => {
    updateState(change, idOf(document, 'A'), { date: '2020-05-01', number: '10' });
    updateState(change, idOf(document, 'B'), { date: '2021-01-01', number: '9' });
    updateState(change, idOf(document, 'C'), { date: '2019-12-31', number: '100' });
  });
  const program = await openInterface(home, [document.path], { columns: 130 });
  for (const [header, titles] of [
    ['Title', 'ABC'],
    ['Title', 'CBA'],
    ['Title', 'BCA'],
    ['Info', 'BAC'],
    ['Date', 'CAB'],
  ]) {
    const { x, y } = program.find(header);
    program.click(x, y);
    await seeActive(program, { titles: [...titles], cursor: 'B' });
  }
  runCommand(program, 'Attribute column');
  await seeActive(program, { text: expect.stringMatching(/^ +C\n +A\n +B\n*$/) });
});

test('titles take the colour of a preset or of a dialog, which refuses what is no colour', async () => {
  const { program, document } = await startOn('A, B, C', { env: { COLORTERM: 'truecolor' } });
  const seeColors = (title, colors) =>
    eventually(program, () => {
      const { x, y } = spotOf(program, 0, title);
      expect(program.cell(x, y)).toMatchObject(colors);
    });
  program.press('Shift-Down', 'Alt-6', 'End');
  await seeActive(program, { cursor: 'C' });
  const { color, background } = noteAt(document, 'A');
  expect(color ?? background).toMatch(/^#/);
  await seeColors('B', { fg: color ?? undefined, bg: background ?? undefined });

  program.press('Home', 'Alt-9');
  program.type('sky\n');
  await seeWindow(program, 'Title colours', '"sky" is not a colour.');
  program.press('Ctrl-A');
  program.type('white\t#036\n');
  program.press('Down', 'Alt-0', 'End');
  await seeColors('A', { fg: '#ffffff', bg: '#003366' });
  await seeColors('B', { fg: undefined, bg: undefined });
});
