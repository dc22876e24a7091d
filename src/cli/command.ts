import { NotexError, type MessageValues } from '../model/errors.js';
import type { Context } from './context.js';
import type { Output } from './output.js';

/** A mistake in the command line itself. */
export class UsageError extends NotexError {
  /** Where the right usage is shown. */
  help = 'notex --help';

  constructor(template: string, data?: MessageValues) {
    super('usage', template, data);
  }

  /** Points at the help of one command, or of a family. */
  static about(name: string, error: unknown): unknown {
    if (error instanceof UsageError) error.help = `notex ${name} --help`;
    return error;
  }
}

/** What cannot be read on the command line is a mistake of usage. */
export function asUsage<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof NotexError ? new UsageError(error.template, error.data) : error;
  }
}

/** An empty name is most likely an unset shell variable, and would otherwise mean the current folder. */
export function requireFileName(typed: string | undefined): void {
  if (typed === '') throw new UsageError('The file name is empty.');
}

export interface Argument {
  readonly help: string;
  readonly optional?: true;
  /** Takes all the remaining words. */
  readonly many?: true;
}

export interface Option {
  readonly help: string;
  /** What its value is called, such as `FILE`. Without one, the option is a switch. */
  readonly value?: string;
  /** Values for the shell to complete. */
  readonly choices?: readonly string[];
  readonly short?: string;
  /** May be given several times. */
  readonly many?: true;
  /** Options that cannot go with it. */
  readonly excludes?: readonly string[];
}

export type Arguments = Readonly<Record<string, Argument>>;
export type Options = Readonly<Record<string, Option>>;
export type AnyValues = Readonly<Record<string, string | readonly string[] | boolean | undefined>>;

type ArgumentValue<A> = A extends { many: true }
  ? string[]
  : A extends { optional: true }
    ? string | undefined
    : string;
type OptionValue<O> = O extends { many: true } ? string[] : O extends { value: string } ? string | undefined : boolean;

/** What was typed, by the names in a record. It is always text: nothing is taken for a number. */
export type Values<A, O> = { readonly [Name in keyof A]: ArgumentValue<A[Name]> } & {
  readonly [Name in keyof O]: OptionValue<O[Name]>;
};

/** What a command prints. Only the form that was asked for is computed. */
export interface Result {
  json(): unknown;
  text(): Output;
  /** For a person at a terminal: it follows the output, on standard error. */
  readonly remark?: string;
  /** Ends with status 1, though there is something to print. */
  readonly failed?: boolean;
}

/** The one record behind a command's parsing, help and completion. */
export interface Command<A = Arguments, O = Options, V = AnyValues> {
  readonly name: string;
  readonly summary: string;
  /** In the order in which they are typed. */
  readonly arguments: A;
  readonly options: O;
  readonly examples: readonly [string, ...string[]];
  run(values: V, context: Context): Promise<Result>;
}

/** Gives `run` the types of the record's own arguments and options. */
export function command<const A extends Arguments, const O extends Options>(
  record: Command<A, O, Values<A, O>>,
): Command {
  return record;
}
