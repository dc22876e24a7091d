import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { noteAt, outlineOf } from '../support/documents.js';
import { copiedTexts, holding, panelsOf, seeActive, seePanels, startOn, statusLine } from '../support/interface.js';
import { makeHome, notexJson } from '../support/program.js';

const OUTLINE = 'A, B, C';
const bodies = { A: 'one', B: 'two', C: 'three' };
const bodiesOf = (document) => ['A', 'B', 'C'].map((title) => noteAt(document, title).body);

function append(program, text) {
  program.press('Ctrl-End');
  program.type(text);
}

test('F11 saves and edits the next note, and so does moving the cursor of the list', async () => {
  const { program, document } = await startOn(OUTLINE, { bodies });
  program.press('F4');
  append(program, ' 1');
  program.press('F11');
  await seePanels(program, { cursor: 'B' }, { title: 'B', form: 'Edit', isActive: true });
  append(program, ' 2');
  program.press('Tab', 'Down');
  await seePanels(program, { cursor: 'C', isActive: true }, { title: 'C', form: 'Edit', text: holding('three') });
  expect(bodiesOf(document)).toEqual(['one 1', 'two 2', 'three']);

  program.press('Tab');
  append(program, ' 3');
  program.press('F11');
  await program.see('This is the last note.');
  program.press('Ctrl-PageUp', 'Shift-Tab');
  program.type('ee');
  program.press('F10');
  await seePanels(program, { titles: ['A', 'Bee', 'C'], cursor: 'Bee', isActive: true }, { form: 'Text' });
  expect(noteAt(document, 'C').body).toBe('three 3');
});

test('Esc on changed text offers to continue, discard or save, and revert returns to the last save', async () => {
  const { program, document } = await startOn(OUTLINE, { bodies });
  program.press('F4', 'Esc', 'Down');
  await seeActive(program, { form: 'Tree', cursor: 'B' });
  program.press('F4');
  append(program, ' lost');
  program.press('Esc');
  await program.see('[ Save ]', '[ Discard ]', '[ Continue editing ]');
  program.press('C');
  await seeActive(program, { form: '● Edit', text: holding('two lost') });
  program.press('Esc', 'Right', 'Enter');
  await seePanels(program, { isActive: true }, { form: 'Text', text: expect.not.stringContaining('lost') });

  program.press('F4');
  append(program, ' saved');
  program.press('Ctrl-S');
  program.type(' regretted');
  program.press('Alt-R');
  await program.see('Drop the changes');
  program.press('Enter');
  await seeActive(program, { form: 'Edit', text: expect.stringMatching(/two saved$/m) });
  program.press('Ctrl-Z', 'Esc', 'Enter');
  await seeActive(program, { form: 'Tree' });
  expect(bodiesOf(document)).toEqual(['one', 'two saved regretted', 'three']);
});

test('F10 twice closes only the editor, and quitting asks about unsaved text', async () => {
  const { program, document } = await startOn(OUTLINE, { bodies });
  program.press('F4');
  append(program, '!');
  program.press('F10', 'F10');
  await program.see('The editor is closed.');

  program.press('Down', 'F4');
  append(program, '?');
  program.press('Tab', 'Alt-X');
  await program.see('Unsaved changes');
  program.press('Esc');
  await seeActive(program, { form: '● Edit' });
  program.press('Alt-X', 'Enter');
  expect((await program.exited()).exitCode).toBe(0);
  expect(bodiesOf(document)).toEqual(['one!', 'two?', 'three']);
});

test('find and replace, one hit or all, which undo takes back', async () => {
  const { program, document } = await startOn('A', { bodies: { A: 'Кот, кот and кот. A cat, a кот.' } });
  program.press('F4', 'Ctrl-F');
  program.type('dog');
  await program.see('"dog" is not in this note.');
  program.press('Ctrl-A');
  program.type('cat');
  program.press('Esc');
  program.type('fox');
  await program.see('A fox,');

  program.press('Ctrl-Home', 'Ctrl-R');
  program.type('кот\nпёс\n');
  program.press('Down', 'Enter');
  await program.see('пёс, кот and пёс. A fox, a кот.');
  program.press('Alt-A');
  await program.see('пёс, пёс and пёс. A fox, a пёс.', 'Replaced 2 hits.');
  program.press('Esc', 'Ctrl-Z', 'F10');
  await seeActive(program, { form: 'Tree' });
  expect(noteAt(document, 'A').body).toBe('пёс, кот and пёс. A fox, a кот.');
});

test('the view renders Markdown, highlights every hit, and copies to the terminal', async () => {
  const body = '# Plan\n\n**Bold** salt and <u>more</u> Salt.\n\n- [x] Done\n\nSee [[B]].';
  const { program } = await startOn(OUTLINE, { bodies: { ...bodies, A: body } });
  const cellAt = (text) => program.cell(program.find(text).x, program.find(text).y);
  await program.see('Bold salt and more Salt.', '☑ Done');
  expect([cellAt('Bold').bold, cellAt('more').underline]).toEqual([true, true]);
  program.press('Tab', 'Ctrl-F');
  program.type('SALT');
  await program.until(() => cellAt('salt').bg && cellAt('Salt').bg && !cellAt('more').bg);

  program.press('Esc');
  const from = program.find('Bold');
  program.drag(from, { ...from, x: from.x + 'Bold salt'.length });
  program.press('Ctrl-C');
  await program.see('Copied');
  expect(copiedTexts(program)).toEqual(['Bold salt']);
  program.press('Right', 'Enter');
  await seePanels(program, { cursor: 'B' }, { text: holding('two') });
});

test('a paste arrives exactly, runs no command and is one step of undo; cut and copy reach the terminal', async () => {
  // With no programs to find, not even macOS has a clipboard of its own.
  const { program, document } = await startOn(OUTLINE, { bodies, env: { PATH: makeHome() } });
  const pasted = ' - first\n - second\n\tthird \x1b[21~ ёж';
  program.press('F4', 'Ctrl-A');
  program.paste(pasted);
  program.press('Ctrl-S');
  await program.see('Saved.');
  expect(noteAt(document, 'A').body).toBe(pasted);
  program.press('Ctrl-Z');
  await seeActive(program, { text: expect.stringMatching(/─\n one\s*$/) });

  program.press('Ctrl-A');
  program.type('Привет 🎉');
  program.press('Ctrl-A', 'Ctrl-C', 'Ctrl-End', 'Shift-Left', 'Ctrl-X', 'F11', 'Ctrl-V', 'F10');
  await seeActive(program, { form: 'Tree', cursor: 'B' });
  expect(copiedTexts(program)).toEqual(['Привет 🎉', '🎉']);
  expect(bodiesOf(document)).toEqual(['Привет ', '🎉two', 'three']);

  program.press('F7');
  program.paste('Pasted title\nand its text');
  program.press('F10');
  await seePanels(program, { cursor: 'Pasted title' }, { text: holding('and its text') });
});

test('$EDITOR gets the note with what was just typed, and a failing one changes nothing', async () => {
  const script = join(makeHome(), 'editor.sh');
  writeFileSync(script, 'echo "editing: $(cat "$1")"; read line; [ "$line" ] && printf " %s" "$line" >> "$1"');
  const { program, document } = await startOn(OUTLINE, { bodies, env: { EDITOR: `sh ${script}` } });
  program.press('F4');
  append(program, ' inside');
  program.press('Ctrl-E');
  await program.see('editing: one inside');
  program.type('outside\n');
  await seeActive(program, { form: 'Edit', text: holding('one inside outside') });

  program.press('F10', 'Down', 'Ctrl-E');
  await program.see('editing: two');
  program.type('\n');
  await program.see('ended with status 1');
  program.press('Enter');
  await seeActive(program, { cursor: 'B' });
  expect(bodiesOf(document)).toEqual(['one inside outside', 'two', 'three']);
});

test('a save merges with what another process wrote meanwhile, and keeps both sides of a collision', async () => {
  const { program, document, home } = await startOn('A', { bodies: { A: 'top\n\nmiddle\n\nbottom' } });
  program.press('F4');
  program.type('my ');
  await program.see('my top');
  notexJson(home, ['edit', 'A', '--append', 'theirs', '--title', 'Renamed']);
  program.press('Ctrl-S');
  await program.see('together with changes made elsewhere');
  expect(panelsOf(program)[1].text).toEqual(holding('Renamed', 'my top', 'theirs'));
  expect(noteAt(document, 'Renamed').body).toBe('my top\n\nmiddle\n\nbottom\ntheirs');

  notexJson(home, ['edit', 'Renamed', '--body', 'Monday']);
  await seeActive(program, { form: 'Edit', text: holding('Monday') });
  program.press('Ctrl-A');
  program.type('Tuesday');
  await program.see('Tuesday');
  notexJson(home, ['edit', 'Renamed', '--body', 'Friday']);
  program.press('F10');
  await seePanels(program, { cursorRow: holding('≠') }, { form: 'Text', text: holding('Tuesday', 'Friday') });
  expect(statusLine(program)).toContain('both versions are kept');
});

test('typing survives the deletion of its note by another process', async () => {
  const { program, document, home } = await startOn(OUTLINE, { bodies });
  program.press('F4');
  append(program, ' more');
  await program.see('one more');
  notexJson(home, ['unlink', 'A', '/']);
  await seePanels(program, { titles: ['B', 'C'] }, { text: holding('one more') });
  program.press('F10');
  await seeActive(program, { form: 'Tree' });
  expect(outlineOf(document)).toContain('A');
  expect(noteAt(document, 'A').body).toBe('one more');
});

test.each([
  ['merges', 'My top', 'Saved, together with changes made elsewhere.'],
  ['collides', 'My end', 'It collided with a change made elsewhere'],
])('the text of an outside editor that %s with another change is not just "Saved."', async (_, mine, said) => {
  const script = join(makeHome(), 'editor.sh');
  writeFileSync(script, `echo editing; read line; sed "s/${mine.slice(3)}/${mine}/" "$1" > "$0.new"; cp "$0.new" "$1"`);
  const options = { bodies: { A: 'top\n\nmiddle\n\nend' }, env: { EDITOR: `sh ${script}` } };
  const { program, document, home } = await startOn('A', options);
  program.press('Ctrl-E');
  await program.see('editing');
  notexJson(home, ['edit', 'A', '--body', 'top\n\nmiddle\n\nTheir end']);
  program.type('\n');
  await program.see(said);
  expect(noteAt(document, 'A').body).toEqual(holding(mine, 'Their end'));
});
