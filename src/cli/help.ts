import { t } from '../i18n/translate.js';
import { COMMAND_NAMES, loadCommand } from './command-table.js';
import type { Command } from './command.js';
import { COMMON_OPTIONS, INTERFACE_OPTIONS } from './common-options.js';
import { asLines } from './output.js';
import { declareCommand, declareOptions, newYargs, synopsis } from './yargs.js';

const EXAMPLES = ['notex work.notex', 'notex add "Call Anna" --tag phone', 'notex ls /Projects --doc work.notex'];

async function wholeProgram() {
  const program = declareOptions(newYargs(), { ...INTERFACE_OPTIONS, ...COMMON_OPTIONS });
  for (const command of await Promise.all(COMMAND_NAMES.map(loadCommand))) {
    program.command(synopsis(command), command.summary, (inner) => declareCommand(inner, command));
  }
  return program;
}

async function programHelp(): Promise<string> {
  const program = await wholeProgram();
  program.usage(
    `notex [FILE]\nnotex COMMAND ...\n\n${t('Opens a document in two panels, or runs one command on it.')}`,
  );
  for (const example of EXAMPLES) program.example(example, '');
  return program.epilogue(t('"notex COMMAND --help" shows the options of a command.')).getHelp();
}

function commandHelp(command: Command): Promise<string> {
  const program = newYargs().command(synopsis(command), command.summary, (inner) =>
    declareOptions(declareCommand(inner, command), COMMON_OPTIONS),
  );
  return new Promise((resolve) => {
    void program.help().parse([command.name, '--help'], {}, (_error, _values, output) => resolve(output));
  });
}

export async function helpText(command: Command | undefined): Promise<string> {
  return `${await (command ? commandHelp(command) : programHelp())}\n`;
}

/** What could come next after `words`, one a line. */
export async function completions(words: readonly string[]): Promise<string> {
  const program = await wholeProgram();
  return asLines(await program.getCompletion(words));
}
