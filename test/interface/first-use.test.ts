import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { holding, openInterface, panelsOf, quit, seePanels, startOn } from '../support/interface.js';
import { makeHome, notexJson } from '../support/program.js';

const VAULT = fileURLToPath(new URL('../fixtures/markdown/vault', import.meta.url));
const FAIR = 'Ярмарка: весна';

test('import a folder, browse it, add a note, quit, and find everything as it was left', async () => {
  const home = makeHome();
  notexJson(home, ['init', 'work.notex']);
  notexJson(home, ['import', VAULT]);
  const program = await openInterface(home);
  await seePanels(program, { form: 'Tree', cursor: 'Projects' }, { form: 'Text', text: holding('What is under way') });

  program.press('Right', 'Down');
  const titles = ['Projects', '  Budget', '  budget 10', `  ${FAIR}`];
  await seePanels(program, { titles, cursor: 'Budget', footer: '1/3' }, { title: 'Budget', text: holding('For the') });
  program.press('F3', 'Down');
  const list = { form: 'Lists', title: 'work ▸ Projects', titles: ['..', 'Budget', 'budget 10', FAIR] };
  await seePanels(program, list, { text: holding('Ten stalls.') });
  program.press('F3', 'Down');
  await seePanels(program, { form: 'Parents', cursor: FAIR }, { text: holding('#события', 'Столы ставим') });
  program.press('Left');
  await seePanels(program, { titles: ['Projects'] }, { text: holding('What is under way') });
  program.press('Right', 'F3');
  await seePanels(program, { form: 'Tree', titles, cursor: FAIR });

  const [title, body] = ['Чай 绿茶 🍵', 'Привет, мир!\n\n你好，世界 🎉'];
  program.press('F7');
  program.type(`${title}\n${body}`);
  program.press('F10');
  const added = { titles: [...titles, `  ${title}`], cursor: title, isActive: true };
  await seePanels(program, added, { form: 'Text', text: holding('Привет, мир!', '你好，世界 🎉') });
  const left = panelsOf(program);
  await quit(program);

  expect(notexJson(home, ['show', `/Projects/${title}`])).toMatchObject({ title, body });
  await seePanels(await openInterface(home), ...left);
});

test('the very first start makes a document whose notes teach the keys', async () => {
  const program = await openInterface(makeHome());
  await seePanels(program, { title: 'notes', cursor: 'Welcome to notex' }, { text: holding('F7: add a note') });
  program.press('F10');
  expect((await program.exited()).exitCode).toBe(0);
});

test('each panel comes back with its form, cursor, branches and share of the screen', async () => {
  const { program, home } = await startOn('A(B(C), D), E(F, C), G(H)');
  program.press('Right', 'Down', 'Right', 'End', 'Ctrl-Q', 'Ctrl-F1', 'Tab');
  program.press('F3', 'F3', 'Up', 'Right', 'Down', 'Left', 'Up');
  const tree = { titles: ['A', '  B', '    C', '  D', 'E', 'G'], cursor: 'G', width: 48 };
  await seePanels(program, tree, { title: 'Parents of C', cursor: 'B', isActive: true });
  const left = panelsOf(program);
  await quit(program);
  await seePanels(await openInterface(home), ...left);
});

test('a long note comes back at the place where it was being read', async () => {
  const body = Array.from({ length: 100 }, (_, index) => `Paragraph ${index}.`).join('\n\n');
  const { program, home } = await startOn('Short, Long', { bodies: { Long: body } });
  program.press('Down', 'Enter', 'PageDown', 'PageDown', 'Down');
  await seePanels(program, { cursor: 'Long' }, { footer: '38-56/202' });
  const { rows } = panelsOf(program)[1];
  await quit(program);
  await seePanels(await openInterface(home), { cursor: 'Long' }, { isActive: true, rows });
});

test('a file named at the start opens, and is the one last used from then on', async () => {
  const home = makeHome();
  for (const name of ['one', 'two']) notexJson(home, ['init', `${name}.notex`]);
  const program = await openInterface(home, [join(home, 'one.notex')]);
  await seePanels(program, { title: 'one', text: holding('No notes here yet') });
  program.press('F7');
  program.type('First');
  program.press('F10');
  await quit(program);
  await seePanels(await openInterface(home), { title: 'one', titles: ['First'] });
});
