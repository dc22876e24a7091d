import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { editNote } from '../../src/store/edits/notes.js';
import { NOTEX } from '../cli/support.js';
import { countRows, idOf, noteAt } from '../support/documents.js';
import {
  eventually,
  holding,
  homeWith,
  openInterface,
  panelsOf,
  runCommand,
  seeActive,
  seePanels,
  startOn,
  windowOf,
} from '../support/interface.js';
import { start } from '../support/program.js';

function expectStraightBorders(program) {
  const panels = panelsOf(program);
  expect(panels.map(({ width }) => width)).toEqual([40, 40]);
  for (const { x, y, width, height } of panels) {
    for (let row = y + 1; row < y + height - 1; row++) {
      expect(program.cell(x, row).text + program.cell(x + width - 1, row).text).toBe('││');
    }
  }
}

test('three lines with leading spaces arrive exactly so, pasted or sent key by key', async () => {
  const { program, document } = await startOn('Pasted, Typed');
  const lines = ' one\n two\n three';
  program.press('F4');
  program.paste(lines);
  program.press('F11');
  program.type(lines);
  program.press('F10');
  await seeActive(program, { form: 'Tree', cursor: 'Typed' });
  expect([noteAt(document, 'Pasted').body, noteAt(document, 'Typed').body]).toEqual([lines, lines]);
});

test('wide characters and emoji shift no border, and never spill into the other panel', async () => {
  const [wide, emoji] = [`x${'漢'.repeat(60)}`, `🎉 e\u0301 ${'🍵'.repeat(40)}`];
  const body = `${'字'.repeat(40)}\n\n\`\`\`\nx${'字'.repeat(40)}\n\`\`\`\n\n${'w'.repeat(90)}`;
  const { program } = await startOn(`${wide}(${emoji}), Plain`, { bodies: { [wide]: body } });
  await program.see('wwww');
  expectStraightBorders(program);
  expect(panelsOf(program)[0].text).not.toMatch(/[字w]/);
  program.press('F4');
  await seeActive(program, { form: 'Edit' });
  expectStraightBorders(program);
  program.press('Esc', 'F3', 'Right');
  await seePanels(program, { cursor: holding('🎉') }, { text: holding('🍵') });
  expectStraightBorders(program);
  program.press('Left', 'Down');
  await seePanels(program, { cursor: 'Plain' }, { text: expect.not.stringMatching(/[漢字🍵]/u) });
  expectStraightBorders(program);
});

test('the cursor never lands inside a wide character', async () => {
  const { program } = await startOn('題名', { bodies: { 題名: 'abcdef\n漢🍵字' } });
  const seeCursorOn = (text) =>
    eventually(program, () => expect(program.cell(program.cursor().x, program.cursor().y).text).toBe(text));
  program.press('F4', 'Right', 'Right', 'Right');
  await seeCursorOn('d');
  for (const [key, text] of [
    ['Down', '🍵'],
    ['Right', '字'],
    ['Home', '漢'],
    ['Shift-Tab', ' '],
    ['Left', '名'],
  ]) {
    program.press(key);
    await seeCursorOn(text);
  }
  const { x, y } = program.find('漢');
  program.click(x + 1, y);
  await program.until(() => program.cursor().y === y);
  expect(program.cell(program.cursor().x, y).width).toBe(2);
});

test('a 20×5 window says that it is too small, and growing it restores typed text, also in a dialog', async () => {
  const { program } = await startOn('A');
  async function shrinkAndGrow() {
    const before = { rows: program.rows(), cursor: program.cursor() };
    program.resize(20, 5);
    await program.see(/too\s+small/);
    program.resize(80, 24);
    await eventually(program, () => expect({ rows: program.rows(), cursor: program.cursor() }).toEqual(before));
  }
  program.press('F4');
  program.type('Half a thought');
  await program.see('Half a thought');
  await shrinkAndGrow();
  runCommand(program, 'Go to a note');
  program.type('some/fol');
  await program.see('some/fol');
  await shrinkAndGrow();
  program.type('der');
  await eventually(program, () => expect(windowOf(program, 'Go to a note').text).toContain('some/folder'));
});

test('escape sequences, C1 controls and {bold} are shown, and not obeyed', async () => {
  const { document, home } = await homeWith('A(B)');
  const text = '{bold}x\x1b[5m\x9b5m\x1b]0;t\x07';
  const shown = '{bold}x␛[5m\ufffd5m␛]0;t␇';
  editNote(document, idOf(document, 'A'), { title: text, body: `In ${text}` });
  const program = await openInterface(home, [document.path]);
  await seePanels(program, { cursor: shown }, { title: shown, text: holding(`In ${shown}`) });
  const { x, y } = program.find('In {bold}x');
  expect(program.cell(x + 'In {bold}'.length, y).bold).toBe(false);
  program.press('F4');
  await seeActive(program, { form: 'Edit', text: holding(`In ${shown}`) });
  expectStraightBorders(program);
  program.press('Esc', 'F3', 'Right');
  await seeActive(program, { title: holding(shown.slice(-8)) });

  const printed = start(home, ['show', idOf(document, text)]);
  await printed.exited();
  expect(printed.text()).toContain(`In ${shown}`);
  for (const control of ['\x1b[5m', '\x9b', '\x1b]0;t']) {
    expect(program.output() + printed.output()).not.toContain(control);
  }
});

describe('the shell is as it was', () => {
  const SHELL = `echo before; export settings="$(stty -g)"
    sh -c 'echo $$ > pid; exec "$@"' sh "$0" --require ./crash.cjs "$1" test.notex; status=$?
    [ "$settings" = "$(stty -g)" ] && echo "status $status, same settings"; read line`;
  const EDITOR = '[ "$settings" = "$(stty -g)" ] && echo "editor, same settings"; read line';

  /** Starts notex from a shell, and types into a note. SIGUSR2 makes it crash. */
  async function startInShell() {
    const { document, home } = await homeWith('A');
    writeFileSync(join(home, 'crash.cjs'), 'process.on("SIGUSR2", () => { throw new Error("Deliberate crash"); });');
    writeFileSync(join(home, 'editor.sh'), EDITOR);
    const command = ['sh', '-c', SHELL, process.execPath, NOTEX];
    const program = start(home, [], { command, rows: 40, env: { EDITOR: 'sh editor.sh' } });
    const shellModes = program.modes();
    await seeActive(program, { cursor: 'A' });
    program.press('F4');
    program.type('Unsaved');
    await program.see('Unsaved');
    return {
      program,
      document,
      signal: (name) => process.kill(Number(readFileSync(join(home, 'pid'), 'utf8')), name),
      async seeShell(message) {
        await program.see(/^before$/m, `${message}, same settings`);
        expect(program.modes()).toEqual(shellModes);
      },
    };
  }

  test('in an external editor, and after quitting', async () => {
    const { program, seeShell } = await startInShell();
    const modes = program.modes();
    program.press('Ctrl-E');
    await seeShell('editor');
    program.type('\n');
    await seeActive(program, { form: 'Edit', text: holding('Unsaved') });
    expect(program.modes()).toEqual(modes);
    program.press('Alt-X');
    await seeShell('status 0');
  });

  test.each([
    ['SIGTERM', 'SIGTERM', 143],
    ['a crash', 'SIGUSR2', 1],
  ])('after %s, which keeps a draft', async (_, name, status) => {
    const { document, signal, seeShell } = await startInShell();
    signal(name);
    await seeShell(`status ${status}`);
    expect(countRows(document, 'draft')).toBe(1);
  });
});
