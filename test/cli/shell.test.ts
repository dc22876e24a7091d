import { readFileSync } from 'node:fs';
import { COMMAND_NAMES } from '../../src/cli/command-table.js';
import { readInvocation } from '../../src/cli/parsing/invocation.js';
import { allCommandGroups } from '../../src/panes/command-table.js';
import { makeHome, notex, start } from '../support/program.js';
import { newDocument, SILENT } from './support.js';

const projectFile = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');

test('--version prints that of the package', () => {
  const { version } = JSON.parse(projectFile('package.json'));
  expect(notex(makeHome(), ['--version'])).toEqual({ ...SILENT, stdout: `${version}\n` });
});

test('the help lists every command', () => {
  const { stdout } = notex(makeHome(), ['--help']);
  const [, listed] = /Commands:\n([^]*?)\n\n/.exec(stdout);
  expect(listed.match(/(?<=^ {2}notex )\w+( \w+)?/gm)).toEqual(COMMAND_NAMES);
});

test.each(COMMAND_NAMES)('%s has help with an example, and is in the manual', async (name) => {
  const example = expect.stringMatching(new RegExp(`^notex ${name}[^]*Examples:\\n.*notex ${name}`));
  expect(notex(makeHome(), [...name.split(' '), '--help'])).toEqual({ ...SILENT, stdout: example });
  const { command } = await readInvocation(['help', ...name.split(' ')]);
  const manual = projectFile('docs/command-line.md');
  for (const word of [`\`${name}`, ...Object.keys(command.options).map((option) => `--${option}`)]) {
    expect(manual).toContain(word);
  }
});

test.each(['trash', 'trash --help', 'help trash', '-d missing.notex trash'])('%s lists the family', (line) => {
  const result = notex(makeHome(), line.split(' '));
  expect(result).toMatchObject({ status: 0, stderr: '' });
  const [, listed] = /Commands:\n([^]*?)\n\n/.exec(result.stdout);
  expect(listed.match(/(?<=notex )\w+ \w+/g)).toEqual(['trash ls', 'trash restore', 'trash empty']);
});

test('options go before, between or after the two words of a command', async () => {
  const { command, values } = await readInvocation(['--json', 'trash', '-d', 'ls', 'restore', 'empty']);
  expect([command.name, values]).toMatchObject(['trash restore', { json: true, doc: 'ls', id: 'empty' }]);
});

test.each([
  [[], undefined, false],
  [['-l'], undefined, false],
  [['work.notex'], 'work.notex', false],
  [['./show'], './show', false],
  [['-d', 'show'], 'show', true],
])('%j opens the interface', async (words, path, isTemporary) => {
  expect(await readInvocation(words)).toEqual({ kind: 'interface', path, isTemporary });
});

test('bash completes commands and options, and leaves the rest to its own file names', async () => {
  const { script, launch } = newDocument();
  const completing = script(
    'completing',
    `eval "$(SHELL=/bin/bash notex completion)"
     try() { COMP_WORDS=(notex "$@"); COMP_CWORD=$#; _notex_yargs_completions; echo "\${COMPREPLY[*]}"; }
     try sho; try -d a.notex unl; try add Title --bo; try ls --do; try --doc sho; try import ''
     try tr; try trash ''; try trash -d a.notex re; try trash empty --y; try trash restore ''; try export --format o`,
  );
  expect(await launch([], [completing])).toEqual({
    ...SILENT,
    stdout: 'show\nunlink\n--body --body-file\n--doc\n\n\ntrash\nls restore empty\nrestore\n--yes\n\nopml\n',
  });
});

test('keys shows the bytes, the chord and its commands, until Ctrl-C is pressed twice', async () => {
  const program = start(makeHome(), ['keys'], { columns: 120, rows: 40 });
  await program.see('To leave, press Ctrl-C twice');
  program.write('\x1b[1;5A');
  await program.see(/^\\e\[1;5A +Ctrl-Up/m);
  program.write('ж');
  await program.see(/^\\xd0\\xb6 +Ж/m);
  program.write('\x1b[999~');
  await program.see(/^\\e\[999~ +Not a known key/m);
  program.press('F10');
  const commands = allCommandGroups().flatMap((group) => group.commands.filter(({ keys }) => keys?.includes('F10')));
  await program.see(/^\\e\[21~ +F10/m, ...commands.map(({ label }) => label));
  program.press('Ctrl-C');
  await program.see(/ {2}Ctrl-C/);
  program.press('Ctrl-C');
  expect((await program.exited()).exitCode).toBe(0);
  expect(program.modes()).toMatchObject({ alternateScreen: false, mouse: false, cursorVisible: true });
});
