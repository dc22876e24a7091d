import { existsSync } from 'node:fs';
import { COMMAND_NAMES, loadCommand, wordsAfter } from '../command-table.js';
import { UsageError, type AnyValues, type Command } from '../command.js';
import { COMMON_OPTIONS, namedDocument, TOP_OPTIONS } from '../common-options.js';
import { nearest } from './nearest.js';
import { readArguments, readOptions, tokenize, wordsOf, type Token } from './parse.js';

/** What a command line asks for. */
export type Invocation =
  | { readonly kind: 'interface'; readonly path: string | undefined; readonly isTemporary: boolean }
  | { readonly kind: 'command'; readonly command: Command; readonly values: AnyValues }
  | { readonly kind: 'help'; readonly command: Command | undefined }
  | { readonly kind: 'family'; readonly family: string }
  | { readonly kind: 'complete'; readonly words: readonly string[] }
  | { readonly kind: 'version'; readonly json: boolean };

const PATH_LIKE = /[/.~]/;

/** These two are answered whatever else is on the line. */
function helpOrVersion(tokens: readonly Token[], command?: Command): Invocation | undefined {
  const has = (name: string) => tokens.some((token) => token.kind === 'option' && token.name === name);
  if (has('help')) return { kind: 'help', command };
  return has('version') ? { kind: 'version', json: has('json') } : undefined;
}

function unknownCommand(word: string): UsageError {
  const meant = nearest(word, wordsAfter([])) ?? COMMAND_NAMES.find((name) => name.endsWith(` ${word}`));
  return meant === undefined
    ? new UsageError('There is no command or file "{word}".', { word })
    : new UsageError('There is no command or file "{word}". Did you mean "notex {meant}"?', { word, meant });
}

function readCommand(command: Command, words: readonly string[]): Invocation {
  const options = { ...command.options, ...COMMON_OPTIONS };
  const tokens = tokenize(words, options);
  try {
    return (
      helpOrVersion(tokens, command) ?? {
        kind: 'command',
        command,
        values: { ...readOptions(tokens, options), ...readArguments(tokens, command.arguments) },
      }
    );
  } catch (error) {
    throw UsageError.about(command.name, error);
  }
}

function unknownMember(family: string, word: string): UsageError {
  const members = wordsAfter([family]);
  const meant = nearest(word, members);
  const values = { family, word, members: members.join(', ') };
  return meant === undefined
    ? new UsageError('"notex {family}" has no command "{word}". It has: {members}.', values)
    : new UsageError('"notex {family}" has no command "{word}". Did you mean "notex {family} {meant}"?', {
        ...values,
        meant,
      });
}

/** `words` are the line without the family's own word. */
async function readFamily(family: string, words: readonly string[]): Promise<Invocation> {
  const tokens = tokenize(words, COMMON_OPTIONS);
  const member = tokens.find((token) => token.kind === 'word');
  if (member && wordsAfter([family]).includes(member.text)) {
    return readCommand(await loadCommand(`${family} ${member.text}`), words.toSpliced(member.index, 1));
  }
  try {
    const { json, help, version } = readOptions(tokens.slice(0, member && tokens.indexOf(member)), COMMON_OPTIONS);
    if (member) throw unknownMember(family, member.text);
    if (json && !help) throw new UsageError('--json needs a command.');
    return version && !help ? { kind: 'version', json: false } : { kind: 'family', family };
  } catch (error) {
    throw UsageError.about(family, error);
  }
}

function readInterface(tokens: readonly Token[]): Invocation {
  const [file, extra] = wordsOf(tokens);
  if (extra !== undefined) {
    throw new UsageError('"{extra}" cannot follow a file. To run a command on a document, use --doc.', { extra });
  }
  const values = readOptions(tokens, TOP_OPTIONS);
  if (values.json) throw new UsageError('--json needs a command.');
  const option = tokens.find((token) => token.kind === 'option' && token.name.endsWith('password-file'));
  if (option) throw new UsageError('A password file needs a command. The interface asks for passwords itself.');
  if (file === undefined) {
    const path = values.last ? undefined : namedDocument(values);
    return { kind: 'interface', path, isTemporary: path !== undefined };
  }
  if (values.last || values.doc !== undefined) throw new UsageError('Give only one of FILE, --doc and --last.');
  return { kind: 'interface', path: file, isTemporary: false };
}

export async function readInvocation(words: readonly string[]): Promise<Invocation> {
  // The script that `notex completion` prints calls back with this.
  if (words[0] === '--get-yargs-completions') return { kind: 'complete', words: words.slice(1) };
  const tokens = tokenize(words, TOP_OPTIONS);
  const first = tokens.find((token) => token.kind === 'word');
  if (first) {
    const { text, index } = first;
    if (COMMAND_NAMES.includes(text)) return readCommand(await loadCommand(text), words.toSpliced(index, 1));
    if (wordsAfter([text]).length > 0) return readFamily(text, words.toSpliced(index, 1));
    if (text === 'help') return readInvocation(['--help', ...words.toSpliced(index, 1)]);
    // A mistyped option makes its value look like the command.
    readOptions(tokens.slice(0, tokens.indexOf(first)), TOP_OPTIONS);
    if (!PATH_LIKE.test(text) && !existsSync(text)) throw unknownCommand(text);
  }
  return helpOrVersion(tokens) ?? readInterface(tokens);
}
