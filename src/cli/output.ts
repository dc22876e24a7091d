import { t } from '../i18n/translate.js';
import { errorCode } from '../model/errors.js';
import { localDate, localTime, useClock } from '../model/time/dates.js';
import { readSettings } from '../system/settings.js';
import { sanitize } from '../terminal/sanitize.js';

const ID_COLUMNS = 20;

/** Text, or pieces of it of which some stand out on a terminal. */
export type Output = string | readonly (string | { readonly highlighted: string })[];

function render(output: Output, isTerminal: boolean): string {
  const clean = isTerminal ? sanitize : (text: string) => text;
  if (typeof output === 'string') return clean(output);
  const [on, off] = isTerminal && process.env.TERM !== 'dumb' ? ['\x1b[7m', '\x1b[27m'] : ['', ''];
  return output
    .map((piece) => (typeof piece === 'string' ? clean(piece) : on + clean(piece.highlighted) + off))
    .join('');
}

function write(stream: NodeJS.WriteStream, output: Output): Promise<Error | null | undefined> {
  // A failure goes to the callback too, and with no listener it would be thrown.
  if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
  const text = render(output, stream.isTTY);
  const leavesLineOpen = stream.isTTY && text !== '' && !text.endsWith('\n');
  return new Promise((resolve) => stream.write(leavesLineOpen ? `${text}\n` : text, resolve));
}

/** Writes to standard output: exactly into a pipe or a file, harmlessly to a terminal. A closed pipe is no error. */
export async function print(output: Output): Promise<void> {
  const error = await write(process.stdout, output);
  if (error && errorCode(error) !== 'EPIPE') throw error;
}

/** Writes a line to standard error. */
export function warn(line: string): void {
  void write(process.stderr, `${line}\n`);
}

/** Where a question can be put, if somebody is there to answer it. */
export function terminalToAsk(): NodeJS.WriteStream | undefined {
  return process.stdin.isTTY ? [process.stderr, process.stdout].find((stream) => stream.isTTY) : undefined;
}

/** Wide enough for any id, so that `inbox` lines up with the rest. */
export function idColumn(id: string): string {
  return id.padEnd(ID_COLUMNS);
}

let knowsClock = false;

export function timeColumn(time: number): string {
  if (!knowsClock) useClock(readSettings().settings.clock);
  knowsClock = true;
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
