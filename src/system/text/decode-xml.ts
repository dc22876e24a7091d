import { isAscii, isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { decodeAs, encodingNamed, markedEncoding } from './decode.js';
import { guessNarrowEncoding } from './guess.js';

export interface XmlOptions {
  /** From `--encoding`. It wins over the declaration, and loses to a byte-order mark and to valid UTF-8. */
  readonly encoding?: string;
  /** Hears, at most once, of an encoding that was guessed or of damaged UTF-8. `guessWarning` words it. */
  readonly onGuess?: (encoding: string) => void;
}

const PIECE_BYTES = 64 * 1024;
/** How the first `<` or blank is spelled where there is no byte-order mark. */
const WIDE_STARTS = [
  ['utf-32le', /^[^\0]\0\0\0/],
  ['utf-32be', /^\0\0\0[^\0]/],
  ['utf-16le', /^[^\0]\0/],
  ['utf-16be', /^\0[^\0]/],
] as const;

function* inSmallPieces(pieces: Iterable<Uint8Array>): Generator<Buffer> {
  for (const { buffer, byteOffset, length } of pieces) {
    for (let at = 0; at < length; at += PIECE_BYTES) {
      yield Buffer.from(buffer, byteOffset + at, Math.min(PIECE_BYTES, length - at));
    }
  }
}

/** A declaration that could be read as ASCII is wrong if it says UTF-16, and often enough if it says UTF-8. */
function declaredCodePage(head: string): string | undefined {
  const name = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/i.exec(head)?.[1];
  try {
    const encoding = name === undefined ? undefined : encodingNamed(name);
    return encoding?.startsWith('utf-') ? undefined : encoding;
  } catch {
    return undefined;
  }
}

/** The last character may go on in the next piece. */
function startsAsUtf8(piece: Buffer): boolean {
  if (isUtf8(piece)) return true;
  return piece.length === PIECE_BYTES && !new StringDecoder().write(piece).includes('\ufffd');
}

function decoderFor(encoding: string): (piece: Buffer) => string {
  if (encoding.startsWith('utf-32')) return (piece) => decodeAs(piece, encoding);
  if (encoding === 'utf-8') {
    const utf8 = new StringDecoder();
    return (piece) => utf8.write(piece);
  }
  const decoder = new TextDecoder(encoding);
  return (piece) => decoder.decode(piece, { stream: true });
}

function* decodePieces(pieces: Iterable<Uint8Array>, options: XmlOptions): Generator<string> {
  let { onGuess } = options;
  const guess = (encoding: string) => {
    onGuess?.(encoding);
    onGuess = undefined;
    return encoding;
  };
  let stated = options.encoding === undefined ? undefined : encodingNamed(options.encoding);
  let encoding: string | undefined;
  let decode: ((piece: Buffer) => string) | undefined;
  let isFirst = true;
  for (const piece of inSmallPieces(pieces)) {
    if (isFirst) {
      const head = piece.toString('latin1', 0, 1024);
      if (!stated || /^utf-(?:16|32)/.test(stated)) stated = declaredCodePage(head);
      encoding = markedEncoding(piece) ?? WIDE_STARTS.find(([, start]) => start.test(head))?.[0];
      if (stated === 'iso-2022-jp') encoding ??= stated;
      isFirst = false;
    }
    // The choice waits for the first bytes that it matters to.
    if (!encoding && !isAscii(piece)) {
      encoding = startsAsUtf8(piece) ? 'utf-8' : (stated ?? guess(guessNarrowEncoding(piece)));
    }
    if (encoding) decode ??= decoderFor(encoding);
    const text = decode ? decode(piece) : piece.toString('latin1');
    if (encoding === 'utf-8' && text.includes('\ufffd') && !piece.includes('\ufffd')) guess(encoding);
    yield text;
  }
}

/** The text of an XML file of any size, in pieces, with LF for every line end. */
export function* decodeXml(pieces: Iterable<Uint8Array>, options: XmlOptions): Generator<string> {
  let afterReturn = false;
  for (const piece of decodePieces(pieces, options)) {
    const text: string = afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    afterReturn = piece.endsWith('\r');
    yield text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
}
