import { findFolded, fold } from './fold.js';

const PIECE = 1024;
const BEFORE = 24;
const LENGTH = 160;
/** How much of a text is needed for a snippet of its start. */
export const SNIPPET_REACH = LENGTH * 4;

interface Place {
  readonly piece: string;
  readonly at: number;
  readonly isFirst: boolean;
}

const flatten = (text: string) => text.replace(/\s+/g, ' ');

/** Folds a piece at a time, so that an early hit in a long text is found early. */
function* firstHit(text: string, terms: readonly string[]): Generator<undefined, Place | undefined> {
  const overlap = BEFORE + Math.max(...terms.map((term) => term.length)) * 2;
  for (let start = 0; start < text.length; start += PIECE) {
    yield;
    const from = Math.max(0, start - BEFORE);
    const raw = text.slice(from, start + PIECE + overlap);
    const folded = fold(raw);
    if (!terms.some((term) => folded.includes(term.split(' ', 1)[0] ?? ''))) continue;
    const [hit] = findFolded(flatten(raw), terms);
    if (hit) return { piece: flatten(text.slice(from, from + raw.length + LENGTH)), at: hit.from, isFirst: from === 0 };
  }
  return undefined;
}

/** One line of a text around the first hit of the folded `terms`, or its start if none is in it. */
export function snippetOf(text: string, terms: readonly string[]): string {
  const steps = findingSnippet(text, terms);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** `snippetOf` in short steps. */
export function* findingSnippet(text: string, terms: readonly string[]): Generator<undefined, string> {
  const found = terms.length > 0 ? yield* firstHit(text, terms) : undefined;
  const { piece, at, isFirst } = found ?? { piece: flatten(text.slice(0, SNIPPET_REACH)), at: 0, isFirst: true };
  // It starts at a word, if one starts near enough.
  const space = piece.indexOf(' ', at - BEFORE);
  const from = at <= BEFORE ? 0 : space >= 0 && space < at ? space + 1 : at - BEFORE / 2;
  const line = piece
    .slice(from, from + LENGTH)
    .replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '')
    .trim();
  return `${from > 0 || !isFirst ? '…' : ''}${line}${from + LENGTH < piece.length ? '…' : ''}`;
}
