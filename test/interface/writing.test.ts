import { localDate } from '../../src/model/time/dates.js';
import { editNote } from '../../src/store/edits/notes.js';
import { idOf, noteAt } from '../support/documents.js';
import { eventually, holding, seeActive, seePanels, startOn } from '../support/interface.js';

async function editing(outline, body = '') {
  const { program, document } = await startOn(outline, { bodies: { A: body } });
  program.press('F4', 'Ctrl-End');
  await seeActive(program, { title: 'A', form: 'Edit' });
  const saves = (expected) => {
    program.press('Ctrl-S');
    return eventually(program, () => expect(noteAt(document, 'A').body).toBe(expected));
  };
  return { program, document, saves };
}

test('styles, a colour, a heading, the date and the title are given by keys', async () => {
  const { program, saves } = await editing('A');
  program.press('Ctrl-B');
  await program.see('Style of what you type: Bold');
  program.type('very bold');
  program.press('Ctrl-B');
  program.type(' red');
  program.press('Alt-C', 'R', 'Alt-A', '2', 'Enter', 'Alt-;', 'Shift-Tab', 'Alt-Enter');
  await saves(`# A\n\n## **very bold** <span style="color:#d70000">red</span>\n${localDate(Date.now())}`);
  program.press('F10');
  await program.see('very bold red');
  const { x, y } = program.find('red');
  expect(program.cell(x, y).fg).toBe(160);
});

test('Enter goes on with a list, but a paste that comes as keys arrives exactly', async () => {
  const { program, saves } = await editing('A', 'milk');
  program.press('Alt-L', 'Alt-L', 'Ctrl-D');
  await program.see('1. [x] milk');
  program.press('Enter');
  await program.see('2. [ ]');
  program.press('Enter');
  await program.gone('2. [ ]');
  program.type('- a\n- b\nc [[A\n');
  await saves('1. [x] milk\n\n- a\n- b\nc [[A\n');
});

test('a mention is completed, and followed', async () => {
  const { program, saves } = await editing('A, B(Plan one, Plan two)');
  program.type('[[pl');
  await seeActive(program, { text: holding('[[pl', 'Plan one', 'Plan two') });
  program.press('Down', 'Enter');
  program.type(' [[');
  await program.see('[[Plan two]] [[', 'Plan one');
  program.press('Esc');
  await program.gone('Plan one');
  program.type('Plan');
  await program.see(' [[Plan');
  program.press('Enter');
  await saves('[[Plan two]] [[Plan\n');
  program.press('Ctrl-Home', 'Alt-Enter');
  await seePanels(program, { cursor: 'Plan two' });
});

test('only Tab takes a tag', async () => {
  const { program, document, saves } = await editing('A, B');
  editNote(document, idOf(document, 'B'), { tags: ['garden', 'garden gate'] });
  program.type('#ga');
  await program.see('#garden');
  program.press('Enter');
  await program.gone('#garden');
  program.type('#GAR');
  await program.see('#garden');
  expect(program.text()).not.toContain('gate');
  program.press('Tab');
  await saves('#ga\n#garden');
});
