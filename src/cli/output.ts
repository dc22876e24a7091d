import { errorCode } from '../model/errors.js';
import { harmless } from '../terminal/harmless.js';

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

export function asLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}
