import { COMMAND_NAMES, loadCommand, wordsAfter } from '../command-table.js';
import type { Options } from '../command.js';
import { COMMON_OPTIONS, TOP_OPTIONS } from '../common-options.js';
import { asLines } from '../output.js';
import { tokenize, wordsOf } from './parse.js';

async function optionsOf(words: readonly string[]): Promise<Options> {
  const name = COMMAND_NAMES.find((known) => known.split(' ').every((word, index) => words[index] === word));
  if (name === undefined) return words.length === 0 ? TOP_OPTIONS : COMMON_OPTIONS;
  return { ...(await loadCommand(name)).options, ...COMMON_OPTIONS };
}

async function candidates(before: readonly string[], typed: string): Promise<readonly string[]> {
  const words = wordsOf(tokenize(before, TOP_OPTIONS));
  const options = await optionsOf(words);
  const last = tokenize([...before, ''], options).at(-1);
  if (last?.kind === 'option') return last.option.choices ?? [];
  if (before.includes('--')) return [];
  if (typed.startsWith('-')) return Object.keys(options).map((option) => `--${option}`);
  return wordsAfter(words);
}

/** What the last of `words` could become; the first is the program. With no answer, the shell offers files. */
export async function completions(words: readonly string[]): Promise<string> {
  const typed = words.slice(1).at(-1) ?? '';
  return asLines((await candidates(words.slice(1, -1), typed)).filter((word) => word.startsWith(typed)));
}
