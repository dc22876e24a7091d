// yargs lays out the help and writes the completion script. It takes too long to load for anything else.
import yargs, { type Argv } from 'yargs';

const WIDEST = 100;

export function newYargs(): Argv {
  const columns = Math.min(WIDEST, process.stdout.columns || WIDEST);
  return yargs([]).scriptName('notex').detectLocale(false).help(false).version(false).wrap(columns);
}

/** What yargs would print for a command line. */
export function outputOf(program: Argv, words: readonly string[]): Promise<string> {
  return new Promise((resolve) => void program.parse(words, {}, (_error, _values, output) => resolve(`${output}\n`)));
}

export function completionScript(): Promise<string> {
  return outputOf(newYargs().completion('completion'), ['completion']);
}
