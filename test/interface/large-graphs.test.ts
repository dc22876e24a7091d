import { SLOW_MOTION } from '../support/cancelling.js';
import { countRows, outlineOf } from '../support/documents.js';
import { goTo, holding, openInterface, quit, seeActive, seeOutline, seeWindow, startOn } from '../support/interface.js';

const numbered = (count, spell) => Array.from({ length: count }, (_, index) => spell(index + 1));

test('a loop is walked round in lists, copied as a loop, and deleted whole', async () => {
  const { program, document } = await startOn('A(B(C(A)))');
  program.press('F3', 'Right', 'Right', 'Right', 'Right');
  await seeActive(program, { titles: ['..', 'B'] });
  program.press('F3', 'F3', 'Home', 'F5', 'Enter', 'Enter');
  await seeOutline(program, document, 'A(B(C(A))), A(B(C(A)))');
  program.press('F8');
  await seeWindow(program, 'Delete', '3 notes go to the trash.');
  program.press('Enter');
  await seeOutline(program, document, 'A(B(C(A)))');
});

test('twenty levels of double parents, a million paths, are browsed, copied and deleted as 41 notes', async () => {
  const levels = (level) =>
    level === 20 ? 'L20, R20' : `L${level}(${levels(level + 1)}), R${level}(L${level + 1}, R${level + 1})`;
  const outline = `Top(${levels(1)})`;
  const { program, document } = await startOn(outline);
  program.press(...Array(40).fill('Right'));
  await seeActive(program, { cursorRow: holding('L20', '◆2') });
  program.press('F3', 'F3', 'Left');
  await seeActive(program, { title: 'Parents of L20', titles: ['L19', 'R19'] });
  goTo(program, 'Top');
  program.press('F5', 'Enter', 'Enter');
  await program.see('Copied 41 notes.');
  expect(outlineOf(document)).toBe(`${outline}, ${outline}`);
  program.press('F8', 'Enter');
  await program.see('41 notes went to the trash.');
});

test('a chain 10,000 deep is followed to its end and reopened there, copied and deleted', async () => {
  const { program, document, home } = await startOn(numbered(10_000, (step) => `Step ${step}(`).join(''));
  goTo(program, 'Step 10000');
  await seeActive(program, { title: holding('Step 9999'), cursor: 'Step 10000' });
  await quit(program);

  const next = await openInterface(home, [document.path]);
  next.press('F3', 'Left');
  await seeActive(next, { form: 'Lists', cursor: 'Step 9999' });
  goTo(next, 'Step 1');
  next.press('F5', 'Enter', 'Enter');
  await next.see('Copied 10,000 notes.');
  next.press('F8', 'Enter');
  await next.see('10,000 notes went to the trash.');
  await seeActive(next, { titles: ['Step 1'], footer: '1/1' });
});

test('a long copy shows progress, and Esc cancels it', async () => {
  const { program, document } = await startOn(`A(${numbered(199, String)})`, { env: SLOW_MOTION });
  const revisions = countRows(document, 'revision');
  program.press('F5', 'Enter', 'Enter');
  await program.see('Copying', 'Esc cancels');
  program.press('Esc');
  await program.see('Cancelled. Nothing was changed.');
  await seeActive(program, { titles: ['A'], footer: '1/1' });
  expect(countRows(document, 'revision')).toBe(revisions);
});
