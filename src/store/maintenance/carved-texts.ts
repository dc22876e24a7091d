// What is left of texts whose pages are partly gone.
import { MAX_BODY_BYTES } from '../../model/note/limits.js';
import type { Progress } from '../../model/progress.js';
import { nodeZlib } from '../../system/built-ins.js';
import { tryRead } from '../db/damage.js';
import { randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { isPartOfVocabulary } from '../derived/vocabulary.js';
import { isBodyAltered, storeBody, storedBody } from '../records/bodies.js';
import { decodeDelta } from '../records/body-content.js';
import { POINTER_BYTES, valueOf, type Field } from './cells.js';
import { nextOf, type Pages } from './pages.js';

/** So few bytes can look like text by chance. */
const SHORTEST_TEXT = 32;

/** Allows for a few changed bytes, and for a character that is split at either end. */
function isText(bytes: Buffer): boolean {
  const odd = bytes.toString().match(/[^\P{Cc}\s]|\ufffd/gu)?.length ?? 0;
  return odd <= 6 + bytes.length / 50;
}

function withoutFinalZeros(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
}

function readablePart(pieces: readonly Buffer[], isDeflated: boolean): string | Buffer {
  const { constants, deflateRawSync, inflateRawSync } = nodeZlib();
  const left = pieces.map((piece, index) =>
    isDeflated && index < pieces.length - 1 ? piece : withoutFinalZeros(piece),
  );
  // The first piece is in the cell, which is known to be that of a text.
  if (!isDeflated) return Buffer.concat(left.filter((piece, index) => index === 0 || isText(piece))).toString();
  const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_BODY_BYTES };
  const text = tryRead(() => inflateRawSync(Buffer.concat(left), options));
  return text?.length ? deflateRawSync(text) : '';
}

/**
 * Adds a row of `body` from as much of its record as there is. A part keeps the checksum of the whole, by which the
 * repair knows it. Returns whether the text was whole.
 */
export function insertBody(sql: Sql, fields: readonly Field[], [local, ...overflow]: readonly Buffer[]): boolean {
  const content = fields.at(-1);
  if (!local || !content || content.start > local.length) return false;
  const [id = null, characters = 0, checksum = 0] = fields.slice(0, -1).map((field) => valueOf(local, field));
  const pieces = [local.subarray(content.start), ...overflow];
  const [bytes, isDeflated] = [Buffer.concat(pieces), content.type === 'BLOB'];
  const text = isDeflated
    ? tryRead(() => nodeZlib().inflateRawSync(bytes, { maxOutputLength: MAX_BODY_BYTES }))
    : bytes;
  const store = (verb: string, value: string | Buffer, type = '?') =>
    tryRead(() => sql.run(`${verb} INTO body VALUES (?, ?, ?, ${type})`, id, characters, checksum, value));
  // A delta's checksum can be tried only once its base is there, which the repair does.
  if ((text && nodeZlib().crc32(text) === checksum) || (isDeflated && decodeDelta(bytes))) {
    store('INSERT OR IGNORE', bytes, isDeflated ? '?' : 'CAST(? AS TEXT)');
    return true;
  }
  // SQLite reads a last page of zeros or garbage as a part of the text.
  const part = readablePart(pieces, isDeflated);
  if (part.length > 0 && tryRead(() => isBodyAltered(sql, storedBody(sql, String(id)))) !== false)
    store('REPLACE', part);
  return false;
}

/** What an overflow page has of a text. Nothing if it holds something else. */
export function textOnPage(page: Buffer): Buffer | undefined {
  if (nextOf(page) === null) return undefined;
  const end = page.indexOf(0, POINTER_BYTES);
  const bytes = page.subarray(POINTER_BYTES, end < 0 ? undefined : end);
  return bytes.length > 0 && isText(bytes) ? bytes : undefined;
}

/** The index's words, the log's ids, and the middle of an encrypted note are text too, but of no use to anyone. */
function isWorthKeeping(text: string): boolean {
  const isIds = /[0-9a-f]{20}/.test(text) && !/[^\w"{}[\]:,]/.test(text);
  const isCiphertext = !/[^\w+/=]/.test(text) && new Set(text).size > 60;
  return text.length >= SHORTEST_TEXT && !isIds && !isCiphertext && !isPartOfVocabulary(text);
}

/** Makes a body of each chain of pages of text that no cell leads to. `loose` has each such page with its next. */
export async function insertLooseTexts(
  sql: Sql,
  pages: Pages,
  loose: Map<number, number>,
  progress: Progress,
): Promise<void> {
  const continuations = new Set(loose.values());
  const firsts = [...loose.keys()].filter((number) => !continuations.has(number));
  // What the first pages do not lead to is in a ring, or past the longest that a text can be.
  for (const first of [...firsts, ...loose.keys()]) {
    const pieces: Buffer[] = [];
    for (let number = first; loose.has(number) && (pieces.length + 1) * pages.usable <= MAX_BODY_BYTES;) {
      pieces.push(textOnPage(pages.read(number).bytes) ?? Buffer.alloc(0));
      const next = loose.get(number) ?? 0;
      loose.delete(number);
      number = next;
      await progress.advance(0);
    }
    // A page can begin or end in the middle of a character.
    const text = Buffer.concat(pieces)
      .toString()
      .replace(/^\ufffd{1,3}|\ufffd$/g, '');
    if (isWorthKeeping(text)) storeBody(sql, { id: null, text: () => text }, randomId());
  }
}
