import { COMMAND_NAMES, loadCommand } from './command-table.js';
import type { Options } from './command.js';
import { COMMON_OPTIONS, TOP_OPTIONS } from './common-options.js';
import { asLines } from './output.js';
import { tokenize, wordsOf } from './parse.js';

async function optionsOf(name: string | undefined): Promise<Options> {
  if (name === undefined || !COMMAND_NAMES.includes(name)) return TOP_OPTIONS;
  return { ...(await loadCommand(name)).options, ...COMMON_OPTIONS };
}

async function candidates(before: readonly string[], typed: string): Promise<readonly string[]> {
  const [name] = wordsOf(tokenize(before, TOP_OPTIONS));
  const options = await optionsOf(name);
  const isValue = tokenize([...before, ''], options).at(-1)?.kind === 'option';
  if (isValue || before.includes('--')) return [];
  if (typed.startsWith('-')) return Object.keys(options).map((option) => `--${option}`);
  return name === undefined ? COMMAND_NAMES : [];
}

/** What the last of `words` could become; the first is the program. With no answer, the shell offers files. */
export async function completions(words: readonly string[]): Promise<string> {
  const typed = words.slice(1).at(-1) ?? '';
  return asLines((await candidates(words.slice(1, -1), typed)).filter((word) => word.startsWith(typed)));
}
