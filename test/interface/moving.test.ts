import { countTrash } from '../../src/store/tree/trash.js';
import { outlineOf, recordsOf } from '../support/documents.js';
import {
  documentIn,
  goTo,
  openFile,
  runCommand,
  seeActive,
  seeOutline,
  seePanels,
  seeWindow,
  spotOf,
  startOn,
} from '../support/interface.js';
import { mouseBytes } from '../support/xterm-input.js';

test('F6 moves notes with their subtrees, to a picked list or to the other panel', async () => {
  const { program, document } = await startOn('A(A1), B, C, Box');
  program.press('F6');
  program.type('box\n');
  await seeWindow(program, 'Move', 'Move "A" to', 'test ▸ Box');
  program.press('Enter');
  await program.see('Moved 1 note. Alt-Z undoes it.');
  await seeActive(program, { titles: ['B', 'C', 'Box'], cursor: 'B' });

  program.press('Ctrl-Q', 'Tab', 'End', 'Right', 'Tab', 'Shift-Down', 'F6');
  await seeWindow(program, 'Move', 'Move 2 notes to', 'test ▸ Box');
  program.press('Enter');
  await seePanels(program, { titles: ['Box'] }, { titles: ['Box', '  A', '  B', '  C'], cursor: 'B' });
  expect(outlineOf(document)).toBe('Box(A(A1), B, C)');
});

test('F6 takes the ticks of the present list, and those of other lists only if asked', async () => {
  const { program, document } = await startOn('One(A), Two(B), Box');
  const askToMove = () => {
    program.press('F6');
    program.type('box\n');
  };
  program.press('F3', 'Ctrl-S', 'Right', 'Space', 'Left', 'Down', 'Right', 'Space');
  askToMove();
  await seeWindow(program, 'Move', 'Move "B" to', '[ ] Also the 1 note chosen in another list');
  program.press('Enter');
  await seeOutline(program, document, 'One(A), Two, Box(B)');

  program.press('Alt-Z', 'End', 'Space');
  askToMove();
  program.press('Space', 'Enter');
  await seeOutline(program, document, 'One, Two, Box(A, B)');
});

test('a move into its own branch is skipped and counted, unless another path leads there', async () => {
  const { program, document } = await startOn('A(Inner), B, C(Shared), Shared');
  program.press('Shift-Down', 'F6');
  program.type('inner\n\n');
  await program.see('Moved 1 note. 1 skipped: "A" cannot be moved into its own branch.');
  expect(outlineOf(document)).toBe('A(Inner(B)), C(Shared), Shared');

  program.type('C');
  program.press('F6');
  program.type('shared\n\n');
  await seeOutline(program, document, 'A(Inner(B)), Shared(C(Shared))');
});

test('a move between documents, in either panel mode, leaves the originals in the trash', async () => {
  const { program, document, home } = await startOn('A(A1), B, C');
  const other = await documentIn(home, 'other', 'Old');
  program.press('Ctrl-Q', 'Tab');
  openFile(program, 'other');
  program.press('Tab', 'F6', 'Enter');
  await program.see('Moved 2 notes to other. The trash of test keeps the originals.');
  await seePanels(program, { titles: ['B', 'C'] }, { titles: ['Old', 'A'], cursor: 'A' });

  program.press('Tab', 'Home', 'F8', 'Enter', 'Tab', 'Ctrl-Q', 'F6', 'Ctrl-O');
  program.type('other\n\n\n');
  await seeActive(program, { titles: ['C'] });
  expect(outlineOf(other)).toBe('A(A1), B');
  expect([countTrash(document), countTrash(other)]).toEqual([3, 1]);
});

test('notes go a step up or down, and the cursor and the selection go with them', async () => {
  const { program, document } = await startOn('A, B, C, D');
  program.press('Ctrl-U');
  await program.see('That is the top of the list.');
  program.press('Ctrl-D', 'Ctrl-Down');
  await seeActive(program, { titles: ['B', 'C', 'A', 'D'], cursor: 'A' });
  program.press('Shift-Down', 'Ctrl-U', 'Ctrl-Up');
  await seeActive(program, { titles: ['A', 'D', 'B', 'C'], selected: ['A', 'D'], cursor: 'D' });

  const before = recordsOf(document);
  runCommand(program, 'Sort: By title');
  program.press('Ctrl-D');
  await seeWindow(program, 'That did not work', 'This list is sorted');
  expect(recordsOf(document)).toEqual(before);
});

test('"move from here" and "move to here" reorder, and reach other lists and the other panel', async () => {
  const { program, document } = await startOn('A, B, C, Box(Last)');
  program.press('Ctrl-X');
  await program.see('Go to the new place for "A", and press Ctrl-V.');
  program.press('Down', 'Down', 'Ctrl-V');
  await seeActive(program, { titles: ['B', 'C', 'A', 'Box'], cursor: 'A' });
  program.press('Ctrl-X', 'Home', 'Ctrl-V');
  await seeActive(program, { titles: ['A', 'B', 'C', 'Box'], cursor: 'A' });

  program.press('Ctrl-Q', 'Shift-Down', 'Ctrl-X', 'Tab');
  goTo(program, 'Last');
  program.press('Ctrl-V');
  await seePanels(program, { titles: ['C', 'Box'] }, { cursor: 'A' });
  expect(outlineOf(document)).toBe('C, Box(A, B, Last)');
});

test('dragging reorders, drops into a note with Alt or Ctrl, and is given up at a key', async () => {
  const { program, document } = await startOn('A, B, C, D');
  const at = (title) => spotOf(program, 0, title);
  program.drag(at('A'), at('C'));
  await seeActive(program, { titles: ['B', 'C', 'A', 'D'], cursor: 'A' });
  program.drag(at('D'), at('B'));
  await seeActive(program, { titles: ['D', 'B', 'C', 'A'], cursor: 'D' });
  program.drag(at('A'), at('B'), { alt: true });
  await seeActive(program, { titles: ['D', 'B', 'C'] });
  program.drag(at('C'), at('B'), { ctrl: true });
  await seeActive(program, { titles: ['D', 'B'] });

  const [from, to] = [at('D'), at('B')];
  program.write(mouseBytes('press', from) + mouseBytes('drag', to));
  await program.see('Move "D" below "B"');
  program.press('Esc');
  program.write(mouseBytes('release', to));
  program.press('End');
  await seeActive(program, { cursor: 'B' });
  expect(outlineOf(document)).toBe('D, B(A, C)');
});

test('dragging takes a selection to the other panel, up by .., and to another document', async () => {
  const { program, document, home } = await startOn('A, B, Box(Last)');
  const other = await documentIn(home, 'other', 'Old');
  program.press('Ctrl-Q', 'Tab', 'F3', 'End', 'Right', 'Tab', 'Shift-Down');
  await seePanels(program, { selected: ['A', 'B'] }, { titles: ['..', 'Last'] });
  program.drag(spotOf(program, 0, 'A'), spotOf(program, 1, 'Last'));
  await seePanels(program, { titles: ['Box'] }, { titles: ['..', 'A', 'B', 'Last'], cursor: 'A' });
  program.drag(spotOf(program, 1, 'B'), spotOf(program, 1, '..'));
  await seePanels(program, { titles: ['Box', 'B'] }, { isActive: true });

  openFile(program, 'other');
  await seeActive(program, { titles: ['Old'] });
  program.drag(spotOf(program, 0, 'Box'), { x: 50, y: 15 });
  await seePanels(program, { titles: ['B'] }, { titles: ['Old', 'Box'] });
  expect([outlineOf(document), outlineOf(other)]).toEqual(['B', 'Old, Box(A, Last)']);
});
