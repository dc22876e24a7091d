// General parsers take `-5`, `- milk` or `-draft` for options. Here only `--word` and `-x` are, so such text stays text.
import { UsageError, type AnyValues, type Arguments, type Option, type Options } from '../command.js';
import { nearest } from './nearest.js';

const OPTION = /^(--[a-z][\w-]*|-[a-z])(?:=(.*))?$/is;

export type Token =
  | { readonly kind: 'word'; readonly text: string; readonly index: number }
  | { readonly kind: 'option'; readonly name: string; readonly option: Option; readonly value: string | undefined }
  | { readonly kind: 'unknown'; readonly flag: string };

/** Splits a command line. The word after an option that takes a value is that value, whatever it looks like. */
export function tokenize(words: readonly string[], options: Options): Token[] {
  const tokens: Token[] = [];
  const rest = words.entries();
  let optionsEnded = false;
  for (const [index, text] of rest) {
    const [, flag, attached] = (optionsEnded ? null : OPTION.exec(text)) ?? [];
    if (text === '--' && !optionsEnded) optionsEnded = true;
    else if (flag === undefined) tokens.push({ kind: 'word', text, index });
    else {
      const isFlag = ([name, { short = '' }]: [string, Option]) => flag === `--${name}` || flag === `-${short}`;
      const [name = '', option] = Object.entries(options).find(isFlag) ?? [];
      const value = attached ?? (option?.value === undefined ? undefined : rest.next().value?.[1]);
      tokens.push(option ? { kind: 'option', name, option, value } : { kind: 'unknown', flag });
    }
  }
  return tokens;
}

function unknownOption(flag: string, options: Options): UsageError {
  const meant = flag.startsWith('--') ? nearest(flag.slice(2), Object.keys(options)) : undefined;
  return meant === undefined
    ? new UsageError('There is no option {flag}. If it is text, put -- before it.', { flag })
    : new UsageError('There is no option {flag}. Did you mean --{meant}?', { flag, meant });
}

export function readOptions(tokens: readonly Token[], options: Options): AnyValues {
  const given = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind === 'word') continue;
    if (token.kind === 'unknown') throw unknownOption(token.flag, options);
    const { name, option, value } = token;
    if (option.value === undefined) {
      if (value !== undefined) throw new UsageError('--{name} takes no value.', { name });
    } else if (value === undefined) throw new UsageError('--{name} needs a value.', { name });
    else if (given.has(name) && !option.many) throw new UsageError('--{name} can be given only once.', { name });
    given.set(name, [...(given.get(name) ?? []), value ?? '']);
  }
  const values = Object.entries(options).map(([name, { value, many, excludes }]): [string, AnyValues[string]] => {
    const texts = given.get(name);
    const other = texts && excludes?.find((excluded) => given.has(excluded));
    if (other) throw new UsageError('--{name} and --{other} cannot be used together.', { name, other });
    if (value === undefined) return [name, given.has(name)];
    return [name, many ? (texts ?? []) : texts?.[0]];
  });
  return Object.fromEntries(values);
}

export function wordsOf(tokens: readonly Token[]): string[] {
  return tokens.flatMap((token) => (token.kind === 'word' ? token.text : []));
}

export function readArguments(tokens: readonly Token[], expected: Arguments): AnyValues {
  const words = wordsOf(tokens);
  const values = Object.entries(expected).map(([name, { optional, many }]) => {
    if (words.length === 0 && !optional) throw new UsageError('{name} is missing.', { name: name.toUpperCase() });
    return [name, many ? words.splice(0) : words.shift()] as const;
  });
  const [extra] = words;
  if (extra === undefined) return Object.fromEntries(values);
  throw new UsageError('"{extra}" is one argument too many. Put quotes around text that has spaces.', { extra });
}
