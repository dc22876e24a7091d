import type { Argv } from 'yargs';
import { t } from '../../i18n/translate.js';
import { COMMAND_NAMES, loadCommand, wordsAfter } from '../command-table.js';
import type { Command, Options } from '../command.js';
import { COMMON_OPTIONS, TOP_OPTIONS } from '../common-options.js';
import { newYargs, outputOf } from './yargs.js';

const EXAMPLES = ['notex work.notex', 'notex add "Call Anna" --tag phone', 'notex ls /Projects --doc work.notex'];

/** As in `import <path..>`. */
function synopsis(command: Command): string {
  const words = Object.entries(command.arguments).map(([name, { optional, many }]) => {
    const word = name + (many ? '..' : '');
    return optional ? `[${word}]` : `<${word}>`;
  });
  return [command.name, ...words].join(' ');
}

function declare(program: Argv, options: Options, examples: readonly string[]): Argv {
  for (const [name, { help, short, value }] of Object.entries(options)) {
    // The common options are worded before the language is known.
    program.option(name, { describe: t(help), alias: short, type: value === undefined ? 'boolean' : 'string' });
  }
  for (const example of examples) program.example(example, '');
  return program;
}

async function listing(program: Argv, commands: readonly Command[]): Promise<string> {
  for (const command of commands) program.command(synopsis(command), command.summary);
  return `${await program.getHelp()}\n`;
}

export async function programHelp(): Promise<string> {
  const program = declare(newYargs(), TOP_OPTIONS, EXAMPLES)
    .usage(`notex [FILE]\nnotex COMMAND ...\n\n${t('Opens a document in two panels, or runs one command on it.')}`)
    .epilogue(t('"notex COMMAND --help" shows the options of a command.'));
  return listing(program, await Promise.all(COMMAND_NAMES.map(loadCommand)));
}

export async function familyHelp(family: string): Promise<string> {
  const commands = await Promise.all(wordsAfter([family]).map((word) => loadCommand(`${family} ${word}`)));
  const examples = commands.map((command) => command.examples[0]);
  const program = declare(newYargs(), COMMON_OPTIONS, examples)
    .usage(`notex ${family} COMMAND ...`)
    .epilogue(t('"notex {family} COMMAND --help" shows the options of a command.', { family }));
  return listing(program, commands);
}

export function commandHelp(command: Command): Promise<string> {
  const program = newYargs().command(synopsis(command), command.summary, (inner) => {
    for (const [name, { help }] of Object.entries(command.arguments)) inner.positional(name, { describe: help });
    return declare(inner, { ...command.options, ...COMMON_OPTIONS }, command.examples);
  });
  return outputOf(program.help(), [...command.name.split(' '), '--help']);
}
