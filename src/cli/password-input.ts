import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { describeError } from '../i18n/describe-error.js';
import { NotexError } from '../model/errors.js';
import { Cancelled } from '../model/progress.js';
import { expandPath } from '../system/directories.js';
import { decodeText } from '../system/text/decode.js';
import { sanitize } from '../terminal/sanitize.js';

const MOST_BYTES = 64 * 1024;

async function startOf(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of createReadStream(path, { end: MOST_BYTES - 1 })) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
}

/** The first line. Spaces are part of a password; a byte order mark and the line's end are not. */
export async function readPasswordFile(file: string): Promise<string> {
  if (file === '') throw new NotexError('invalid', 'The name of the password file is empty.');
  try {
    const [line = ''] = decodeText(await startOf(expandPath(file))).text.split(/[\r\n]/, 1);
    if (line === '') throw new NotexError('unreadable', 'Its first line is empty.');
    return line;
  } catch (error) {
    // The message names the file already.
    if (error instanceof Error && 'path' in error) delete error.path;
    throw new NotexError('unreadable', 'Cannot take a password from {file}. {cause}', {
      file,
      cause: describeError(error),
    });
  }
}

/** Asks each question in turn, and shows nothing of what is typed. */
export async function askInSecret(output: NodeJS.WriteStream, questions: readonly string[]): Promise<string[]> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  const answers: string[] = [];
  try {
    for (const question of questions) {
      output.write(sanitize(question));
      const line = await lines.next();
      output.write('\n');
      // Ctrl-C and Ctrl-D close it with no answer.
      if (line.done) throw new Cancelled();
      answers.push(line.value);
    }
    return answers;
  } finally {
    reader.close();
  }
}
