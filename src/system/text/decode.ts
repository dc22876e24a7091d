import { isUtf8 } from 'node:buffer';
import { t } from '../../i18n/translate.js';
import { NotexError } from '../../model/errors.js';
import { guessNarrowEncoding, guessUtf16, looksLikeNarrowText } from './guess.js';

export interface DecodedText {
  /** Without a byte-order mark, and with LF for every line end. */
  readonly text: string;
  readonly encoding: string;
  /** True when neither the bytes nor the caller settled the encoding. `guessWarning` says so to the user. */
  readonly guessed: boolean;
}

// The mark of UTF-32LE starts with that of UTF-16LE, so it comes first.
const MARKS = [
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-32le', bytes: [0xff, 0xfe, 0, 0] },
  { encoding: 'utf-32be', bytes: [0, 0, 0xfe, 0xff] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
];

/** The standard name of an encoding, such as `windows-1251` for `CP1251`. */
export function encodingNamed(name: string): string {
  const label = name
    .trim()
    .toLowerCase()
    .replace(/^utf[-_]?(8|16|32)[-_]?/, 'utf-$1')
    .replace(/^(?:cp|win|windows)[-_]?(?=125\d$)/, 'windows-')
    .replace(/^latin-/, 'latin')
    .replace(/^koi8(?=[ru]$)/, 'koi8-');
  if (/^utf-32(?:le|be)?$/.test(label)) return label.endsWith('be') ? 'utf-32be' : 'utf-32le';
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new NotexError(
      'invalid',
      'Unknown encoding "{name}". Try utf-8, utf-16le, windows-1251, koi8-r or windows-1252.',
      {
        name,
      },
    );
  }
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const units = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const character = String.fromCodePoint(littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
    length += units.write(character, length, 'utf16le');
  }
  return units.toString('utf16le', 0, length);
}

export function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === 'utf-8') return bytes.toString();
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le');
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 reads windows-1252 as Latin-1, which loses the euro sign, dashes and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw notValid(encoding);
  }
}

function notValid(encoding: string): NotexError {
  return new NotexError('unreadable', 'The text is not valid {encoding}.', { encoding });
}

function notText(): NotexError {
  return new NotexError('unreadable', 'This is binary data, not text: it has NUL or other control bytes.');
}

export function markedEncoding(bytes: Buffer): string | undefined {
  return MARKS.find((mark) => mark.bytes.every((byte, at) => bytes[at] === byte))?.encoding;
}

function chooseEncoding(bytes: Buffer, named: string | undefined): Omit<DecodedText, 'text'> {
  const marked = markedEncoding(bytes);
  if (marked) return { encoding: marked, guessed: marked === 'utf-8' && !isUtf8(bytes) };
  const narrow = looksLikeNarrowText(bytes);
  // ISO-2022-JP is written in ASCII bytes alone, so it always passes for UTF-8.
  if (narrow && named !== 'iso-2022-jp' && isUtf8(bytes)) return { encoding: 'utf-8', guessed: false };
  if (named === 'utf-8' && !isUtf8(bytes)) throw notValid(named);
  if (named && (narrow || /^utf-(?:16|32)/.test(named))) return { encoding: named, guessed: false };
  const encoding = narrow ? guessNarrowEncoding(bytes) : guessUtf16(bytes);
  if (!encoding) throw notText();
  return { encoding, guessed: true };
}

/**
 * The one place where bytes become text. A byte-order mark and valid UTF-8 both win over `encoding`,
 * so that one option serves a folder of old and new files. Binary data is a `NotexError`.
 */
export function decodeText(bytes: Uint8Array, encoding?: string): DecodedText {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const chosen = chooseEncoding(buffer, encoding === undefined ? undefined : encodingNamed(encoding));
  let text = decodeAs(buffer, chosen.encoding);
  // Searching a string that is not Latin-1 for NUL is slow, and the bytes of most encodings tell as much.
  if (buffer.includes(0) && text.includes('\0')) throw notText();
  if (text.startsWith('\ufeff')) text = text.replace(/^\ufeff+/, '');
  // DOS editors end a file with Ctrl+Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return { text: buffer.includes(0x0d) ? text.replace(/\r\n?/g, '\n') : text, ...chosen };
}

/** What to tell the user about a file whose `encoding` was guessed. */
export function guessWarning(file: string, encoding: string): string {
  return encoding === 'utf-8'
    ? t(
        '{file}: some bytes are not valid UTF-8 and were replaced. If it has another encoding, import it again and name that.',
        {
          file,
        },
      )
    : t(
        '{file}: the encoding was guessed to be {encoding}. If the text looks wrong, import it again and name the right one.',
        {
          file,
          encoding,
        },
      );
}
