// Command records, told to yargs. It lays out the help and completes words; parse.ts reads the command line.
import yargs, { type Argv } from 'yargs';
import type { Command, Options } from './command.js';

const WIDEST = 100;

export function newYargs(): Argv {
  const columns = Math.min(WIDEST, process.stdout.columns || WIDEST);
  return yargs([]).scriptName('notex').detectLocale(false).help(false).version(false).exitProcess(false).wrap(columns);
}

/** As in `import <path..>`. */
export function synopsis(command: Command): string {
  const words = Object.entries(command.arguments).map(([name, { optional, many }]) => {
    const word = name + (many ? '..' : '');
    return optional ? `[${word}]` : `<${word}>`;
  });
  return [command.name, ...words].join(' ');
}

export function declareOptions(program: Argv, options: Options): Argv {
  for (const [name, { help, short, value }] of Object.entries(options)) {
    program.option(name, { describe: help, alias: short, type: value === undefined ? 'boolean' : 'string' });
  }
  return program;
}

export function declareCommand(program: Argv, command: Command): Argv {
  for (const [name, { help }] of Object.entries(command.arguments)) program.positional(name, { describe: help });
  for (const example of command.examples) program.example(example, '');
  return declareOptions(program, command.options);
}

export function completionScript(): Promise<string> {
  return new Promise((resolve) => {
    void newYargs()
      .completion('completion')
      .parse(['completion'], {}, (_error, _values, output) => resolve(`${output}\n`));
  });
}
