// yargs lays out the help and writes the completion script. It takes too long to load for anything else.
import yargs, { type Argv } from 'yargs';
import { t } from '../../i18n/translate.js';

const WIDEST = 100;

export function newYargs(): Argv {
  const columns = Math.min(WIDEST, process.stdout.columns || WIDEST);
  const words = {
    'Commands:': t('Commands:'),
    'Positionals:': t('Positionals:'),
    'Options:': t('Options:'),
    'Examples:': t('Examples:'),
    boolean: t('boolean'),
    string: t('string'),
    array: t('array'),
    required: t('required'),
    'default:': t('default:'),
  };
  return yargs([])
    .scriptName('notex')
    .detectLocale(false)
    .updateStrings(words)
    .help(false)
    .version(false)
    .wrap(columns);
}

/** What yargs would print for a command line. */
export function outputOf(program: Argv, words: readonly string[]): Promise<string> {
  return new Promise((resolve) => void program.parse(words, {}, (_error, _values, output) => resolve(`${output}\n`)));
}

export function completionScript(): Promise<string> {
  return outputOf(newYargs().completion('completion'), ['completion']);
}
