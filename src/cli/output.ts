import { t } from '../i18n/translate.js';
import { localDate, localTime } from '../model/dates.js';
import { errorCode } from '../model/errors.js';
import { harmless } from '../terminal/harmless.js';

const ID_COLUMNS = 20;

function write(stream: NodeJS.WriteStream, text: string): Promise<Error | null | undefined> {
  // A failure goes to the callback too, and with no listener it would be thrown.
  if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
  return new Promise((resolve) => stream.write(stream.isTTY ? harmless(text) : text, resolve));
}

/** Writes to standard output: exactly into a pipe or a file, harmlessly to a terminal. A closed pipe is no error. */
export async function print(text: string): Promise<void> {
  const leavesLineOpen = process.stdout.isTTY && text !== '' && !text.endsWith('\n');
  const error = await write(process.stdout, leavesLineOpen ? `${text}\n` : text);
  if (error && errorCode(error) !== 'EPIPE') throw error;
}

/** Writes a line to standard error. */
export function warn(line: string): void {
  void write(process.stderr, `${line}\n`);
}

/** Wide enough for any id, so that `inbox` lines up with the rest. */
export function idColumn(id: string): string {
  return id.padEnd(ID_COLUMNS);
}

export function timeColumn(time: number): string {
  return `${localDate(time)} ${localTime(time)}`;
}

export function asLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** A line for each item; of too many, the last line counts the rest. */
export function atMost<Item>(limit: number, items: readonly Item[], lineOf: (item: Item) => string): string[] {
  if (items.length <= limit) return items.map(lineOf);
  const shown = items.slice(0, limit - 1).map(lineOf);
  return [...shown, t('... and {count} more.', { count: items.length - shown.length })];
}
