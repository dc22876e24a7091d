import { createReadStream } from 'node:fs';
import { describeError } from '../i18n/describe-error.js';
import { t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import { MAX_BODY_BYTES } from '../model/note/limits.js';
import { decodeText, encodingNamed, guessWarning } from '../system/text/decode.js';
import { asUsage, type Options, type Values } from './command.js';
import { warn } from './output.js';

export const BODY_OPTIONS = {
  body: { value: 'TEXT', excludes: ['body-file'], help: t('The text, in Markdown') },
  'body-file': { value: 'FILE', help: t('Take the text from a file; - is standard input') },
  encoding: { value: 'NAME', help: t('The encoding of that file, if it is guessed wrongly') },
} as const satisfies Options;

/** UTF-32 takes up to four times the room, so a longer file cannot fit however it is decoded. */
const MOST_BYTES = MAX_BODY_BYTES * 4;

/** As a stream, because a pipe or a device has no size to check first. */
async function readBytes(source: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source) {
    size += chunk.length;
    if (size > MOST_BYTES) throw new NotexError('too-large', 'It is too long: a note holds at most 64 MiB.');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function decodeBody(bytes: Buffer, name: string, named?: string): string {
  const { text, encoding, guessed } = decodeText(bytes, named);
  if (guessed) warn(guessWarning(name, encoding));
  return text;
}

/** The text that `BODY_OPTIONS` give, if they give one. */
export async function readBody(values: Values<unknown, typeof BODY_OPTIONS>): Promise<string | undefined> {
  const { body, 'body-file': file, encoding } = values;
  if (encoding !== undefined) asUsage(() => encodingNamed(encoding));
  if (file === undefined) return body;
  const name = file === '-' ? t('standard input') : file;
  try {
    return decodeBody(await readBytes(file === '-' ? process.stdin : createReadStream(file)), name, encoding);
  } catch (error) {
    // The message names the file already.
    if (error instanceof Error && 'path' in error) delete error.path;
    throw new NotexError('unreadable', 'Cannot take the text from {name}. {cause}', {
      name,
      cause: describeError(error),
    });
  }
}
