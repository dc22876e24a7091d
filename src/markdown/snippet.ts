import { findFolded, fold } from '../model/text/fold.js';
import { withoutMarkup } from './without-markup.js';

const PIECE = 1024;
const BEFORE = 24;
const LENGTH = 160;

const flatten = (text: string) => text.replace(/\s+/g, ' ');

/** Folds a piece at a time, so that an early hit in a long text is found early. */
function firstHit(text: string, terms: readonly string[]): { piece: string; at: number; isFirst: boolean } | undefined {
  const overlap = BEFORE + Math.max(...terms.map((term) => term.length)) * 2;
  for (let start = 0; start < text.length; start += PIECE) {
    const from = Math.max(0, start - BEFORE);
    const raw = text.slice(from, start + PIECE + overlap);
    const folded = fold(raw);
    if (!terms.some((term) => folded.includes(term.split(' ', 1)[0] ?? ''))) continue;
    if (findFolded(flatten(raw), terms).length === 0) continue;
    const around = text.slice(from, from + raw.length + LENGTH);
    // A hit may be in the markup itself, such as in the address of a link.
    for (const piece of [withoutMarkup(around), around].map(flatten)) {
      const [hit] = findFolded(piece, terms);
      if (hit) return { piece, at: hit.from, isFirst: from === 0 };
    }
  }
  return undefined;
}

/** One line of a text around the first hit of the folded `terms`, or its start if none is in it. */
export function snippetOf(text: string, terms: readonly string[]): string {
  const found = terms.length > 0 ? firstHit(text, terms) : undefined;
  const { piece, at, isFirst } = found ?? {
    piece: flatten(withoutMarkup(text.slice(0, LENGTH * 4))),
    at: 0,
    isFirst: true,
  };
  // It starts at a word, if one starts near enough.
  const space = piece.indexOf(' ', at - BEFORE);
  const from = at <= BEFORE ? 0 : space >= 0 && space < at ? space + 1 : at - BEFORE / 2;
  const line = piece
    .slice(from, from + LENGTH)
    .replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '')
    .trim();
  return `${from > 0 || !isFirst ? '…' : ''}${line}${from + LENGTH < piece.length ? '…' : ''}`;
}

/** `snippetOf` for a long text that comes in pieces, with a pause after each. */
export function* findingSnippet(pieces: Iterable<string>, terms: readonly string[]): Generator<undefined, string> {
  const overlap = LENGTH + Math.max(0, ...terms.map((term) => term.length)) * 2;
  let start: string | undefined;
  let [window, isFound] = ['', false];
  for (const piece of pieces) {
    // The line may go on in the piece after the hit.
    if (isFound) return snippetOf(window + piece, terms);
    start ??= piece;
    if (terms.length === 0) break;
    window = window.slice(-overlap) + piece;
    isFound = firstHit(window, terms) !== undefined;
    yield;
  }
  return isFound ? snippetOf(window, terms) : snippetOf(start ?? '', []);
}
