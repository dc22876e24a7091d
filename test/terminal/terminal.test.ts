import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeHome, start } from '../support/program.js';

const SHELL_MODES = {
  alternateScreen: false,
  applicationKeys: false,
  bracketedPaste: false,
  cursorVisible: true,
  kittyKeyboard: 0,
  modifyOtherKeys: 0,
  mouse: false,
  sgrMouse: false,
  wraparound: true,
};
const folder = makeHome();
const fixture = join(folder, 'fixture-program.cjs');

beforeAll(() => {
  execFileSync(process.execPath, ['scripts/build.js', 'test/terminal/fixture-program.ts', folder]);
});

async function open(options = {}, home = makeHome()) {
  const program = start(home, [], { command: [process.execPath, fixture], ...options });
  await program.see('ready');
  return program;
}

/** Runs the fixture from a shell, which then compares the line settings and reads a line. */
function inShell(home, argument = '') {
  const script = `echo before; settings=$(stty -g)
    sh -c 'echo $$ > pid; exec "$@"' sh "$0" "$1" ${argument}; status=$?
    [ "$settings" = "$(stty -g)" ] && echo "status $status, same settings"; read line; echo "got <$line>"`;
  return start(home, [], { command: ['sh', '-c', script, process.execPath, fixture], rows: 40 });
}

async function expectShellBack(program, status) {
  await program.see('before', `status ${status}, same settings`);
  expect(program.modes()).toEqual(SHELL_MODES);
  program.type('typed\n');
  await program.see(/^typed$/m, 'got <typed>');
}

describe('drawing', () => {
  test.each([
    [{ COLORTERM: 'truecolor' }, '#ff8700', 25],
    [{}, 208, 25],
    [{ TERM: 'xterm' }, 11, 4],
    [{ NO_COLOR: '1' }, undefined, undefined],
  ])('styles under %j', async (env, fg, bg) => {
    const program = await open({ env });
    expect(program.cell(0, 1)).toMatchObject({ text: 'r', fg, bg, bold: true, italic: true, strike: true });
    expect(program.cell(0, 2)).toMatchObject({ fg: undefined, bg: undefined, bold: false });
  });

  test.each([
    [{}, '╭─▸ ⏰ ☑…│ Жук 漢字😀|'],
    [{ LANG: undefined }, '+-> !  x~| Жук 漢字😀|'],
    [{ LC_ALL: 'ru_RU.KOI8-R' }, '+-> !  x~| ??? ??????|'],
    [{ TERM: 'linux' }, '┌─> !  x~│ Жук 漢字😀|'],
  ])('characters under %j keep their columns', async (env, row) => {
    const program = await open({ env });
    expect(program.rows()[2]).toBe(row);
    expect(program.cell(21, 2).text).toBe('|');
  });

  test('the last cell does not scroll, and the cursor is placed', async () => {
    const program = await open();
    expect(program.find('ready')).toEqual({ x: 0, y: 0 });
    expect(program.rows()[23]).toBe('end'.padStart(80));
    expect(program.cursor()).toEqual({ x: 2, y: 4, visible: true });
  });

  test('a key sends only what changed', async () => {
    const program = await open();
    const before = program.output().length;
    program.press('F7');
    await program.see('seen F7');
    expect(program.output().slice(before)).toBe('\x1b[?2026h\x1b[4;6HF7\x1b[5;3H\x1b[?2026l');
  });

  test('a resize draws everything at the new size', async () => {
    const program = await open();
    program.resize(40, 10);
    await program.see('ready 40x10');
    expect(program.rows()[9]).toBe('end'.padStart(40));
  });

  test('copies through the terminal', async () => {
    const program = await open();
    program.press('Y');
    await program.see('seen Y');
    expect(program.output()).toContain('\x1b]52;c;0L/RgNC40LLQtdGC\x07');
  });
});

describe('input', () => {
  test('keys, pastes and the mouse arrive', async () => {
    const program = await open({ columns: 200 });
    const chords = ['Ctrl-1', 'Alt-X', 'Shift-Down', 'Esc', 'Ctrl-C', 'Ctrl-I', 'Alt-[', 'Ctrl-Shift-F1', 'Alt-Enter'];
    program.press(...chords);
    program.paste('漢');
    program.doubleClick(3, 4);
    program.drag({ x: 9, y: 1 }, { x: 2, y: 2 });
    program.wheel(0, 0, 'down');
    const mouse = 'press@3,4 release@3,4 double@3,4 release@3,4 press@9,1 drag@2,2 release@2,2 wheel-down@0,0';
    await program.see(`seen ${chords.join(' ')} 漢 ${mouse}`);
    expect(program.find('press')).toEqual({ x: chords.join(' ').length + 9, y: 3 });
  });

  test('a lone ESC is Esc, and a paste without an end gives the keyboard back', async () => {
    const program = await open();
    program.write('\x1b');
    await program.see('seen Esc');
    program.write('\x1b[200~cut');
    await program.see('seen Esc cut');
    program.press('F2');
    await program.see('seen Esc cut F2');
  });

  test('keys are extended once the terminal says so', async () => {
    const program = await open();
    expect(program.text()).toContain('extended:false');
    program.write('\x1b[?5u');
    await program.see('extended:true');
  });
});

describe('the shell is as it was', () => {
  test('after close', async () => {
    const program = inShell(makeHome());
    await program.see('ready');
    expect(program.modes()).toMatchObject({ alternateScreen: true, mouse: true, modifyOtherKeys: 2, kittyKeyboard: 5 });
    program.press('Q');
    await expectShellBack(program, 0);
  });

  test('after a close that comes before the answers to its queries', async () => {
    await expectShellBack(inShell(makeHome(), '--quit'), 0);
  });

  test('after a crash, whose message stays in sight', async () => {
    const program = inShell(makeHome());
    await program.see('ready');
    program.press('C');
    await expectShellBack(program, 1);
    expect(program.text()).toContain('Error: Deliberate crash');
  });

  test.each([
    ['SIGHUP', 129],
    ['SIGINT', 130],
    ['SIGQUIT', 131],
    ['SIGTERM', 143],
  ])('after %s, which first lets the program save', async (signal, status) => {
    const home = makeHome();
    const program = inShell(home);
    await program.see('ready');
    process.kill(Number(readFileSync(join(home, 'pid'), 'utf8')), signal);
    await expectShellBack(program, status);
    expect(existsSync(join(home, 'saved'))).toBe(true);
  });

  test('while another program runs, and the screen comes back at the new size', async () => {
    const program = await open();
    const modes = program.modes();
    program.press('E');
    await program.see('editing icanon');
    expect(program.modes()).toEqual(SHELL_MODES);
    program.resize(60, 12);
    program.type('done\n');
    await program.see('ready 60x12', 'editor:0');
    expect(program.modes()).toEqual(modes);
    program.press('F3');
    await program.see('editor:0 F3');
  });
});

test('Ctrl-C in the other program ends only that one', async () => {
  const program = await open();
  program.press('E');
  await program.see('editing');
  program.press('Ctrl-C');
  await program.see('editor:SIGINT');
  program.press('F3');
  await program.see('editor:SIGINT F3');
  // The turn of the event loop that read F3 may still take a signal for the editor's. The next key has a later turn.
  program.press('F4');
  await program.see('editor:SIGINT F3 F4');
  program.kill('SIGINT');
  expect((await program.exited()).exitCode).toBe(130);
});

test('losing the terminal lets the program save', async () => {
  const home = makeHome();
  const program = await open({}, home);
  program.hangUp();
  expect(await program.exited()).toEqual({ exitCode: 129, signal: 0 });
  expect(existsSync(join(home, 'saved'))).toBe(true);
});

test('refuses a pipe and a dumb terminal', async () => {
  expect(spawnSync(process.execPath, [fixture], { encoding: 'utf8' }).stderr).toContain('input is not a terminal');
  const program = start(makeHome(), [], { command: [process.execPath, fixture], env: { TERM: 'dumb' }, rows: 50 });
  await program.see('TERM is dumb');
});
