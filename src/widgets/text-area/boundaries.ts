import type { Text } from '@codemirror/state';
import type { Range } from '../../model/text/fold.js';
import { graphemes } from '../../terminal/width.js';

export type Direction = 1 | -1;

// Every code point that can share a grapheme with a neighbour. Between any two others, a grapheme ends.
const JOINERS =
  String.raw`\r\p{M}\p{Cf}\p{Grapheme_Extend}\p{Emoji_Modifier}\p{Regional_Indicator}` +
  String.raw`\u0d4e\u0e33\u0eb3\u1100-\u11ff\ua960-\ua97f\ud7b0-\ud7ff\u{11000}-\u{11fff}\u{16d40}-\u{16d7f}`;
/* eslint-disable no-misleading-character-class -- these classes are of single code points on purpose */
const JOINED_RUN = new RegExp(`([^${JOINERS}]?(?:[${JOINERS}]+[^${JOINERS}]?)+)`, 'u');
const SURE_BOUNDARY = new RegExp(`[^${JOINERS}\\p{Cs}]{2}`, 'u');
const FARTHEST_CONTEXT = 4096;
const MOST_KNOWN_RUNS = 4096;

const WORD_STEP = /^(?:[\r\n]|[^\S\r\n]*(?:[\p{L}\p{N}\p{M}_]+(?:['’]\p{L}+)*|[^\p{L}\p{N}_\s]+)?)/u;
const LONGEST_WORD = 1024;

const knownRuns = new Map<string, readonly string[]>();

function splitRun(run: string): readonly string[] {
  let parts = knownRuns.get(run);
  if (!parts) {
    if (knownRuns.size >= MOST_KNOWN_RUNS) knownRuns.clear();
    // A copy, since a slice would keep its whole line in memory.
    const copy = Array.from(run).join('');
    knownRuns.set(copy, (parts = graphemes(copy)));
  }
  return parts;
}

/** The same as `graphemes`, but quick enough for a long paragraph in any script: the segmenter sees only the joints. */
export function splitGraphemes(text: string): string[] {
  const result: string[] = [];
  text.split(JOINED_RUN).forEach((piece, index) => {
    for (const grapheme of index % 2 === 1 ? splitRun(piece) : piece) result.push(grapheme);
  });
  return result;
}

/** The grapheme that holds `offset`; an empty range at the end of the text. CR LF is one grapheme. */
function graphemeAt(doc: Text, offset: number): Range {
  for (let reach = 8; ; reach *= 8) {
    const start = Math.max(0, offset - reach);
    const end = Math.min(doc.length, offset + reach);
    const text = doc.sliceString(start, end);
    const seesStart = start === 0 || SURE_BOUNDARY.test(text.slice(0, offset - start));
    const seesEnd = end === doc.length || SURE_BOUNDARY.test(text.slice(offset - start));
    if (!(seesStart && seesEnd) && reach < FARTHEST_CONTEXT) continue;

    let from = start;
    for (const { length } of splitGraphemes(text)) {
      if (from + length > offset) return { from, to: from + length };
      from += length;
    }
    return { from, to: from };
  }
}

/** `offset` if it lies between graphemes, or else the next such place in `direction`. Never outside the text. */
export function snap(doc: Text, offset: number, direction: Direction): number {
  if (offset <= 0) return 0;
  const { from, to } = graphemeAt(doc, Math.min(offset, doc.length));
  return from === offset || direction < 0 ? from : to;
}

export function snapOutward(doc: Text, { from, to }: Range): Range {
  return { from: snap(doc, from, -1), to: snap(doc, to, 1) };
}

export function stepGrapheme(doc: Text, offset: number, direction: Direction): number {
  return snap(doc, offset + direction, direction);
}

/** Passes blanks and then a word or a run of punctuation; or passes one line end. */
export function stepWord(doc: Text, offset: number, direction: Direction): number {
  const ahead =
    direction > 0
      ? doc.sliceString(offset, offset + LONGEST_WORD)
      : Array.from(doc.sliceString(Math.max(0, offset - LONGEST_WORD), offset))
          .reverse()
          .join('');
  return snap(doc, offset + direction * (WORD_STEP.exec(ahead)?.[0].length ?? 0), direction);
}

/** Where the line that holds `offset` ends, before its LF or CR LF. */
export function lineEnd(doc: Text, offset: number): number {
  const { to } = doc.lineAt(offset);
  return to < doc.length && doc.sliceString(to - 1, to) === '\r' ? to - 1 : to;
}

export function wordAt(doc: Text, offset: number): Range {
  if (offset === lineEnd(doc, offset)) {
    return { from: Math.max(doc.lineAt(offset).from, stepWord(doc, offset, -1)), to: offset };
  }
  const to = stepWord(doc, offset, 1);
  return { from: Math.max(doc.lineAt(offset).from, stepWord(doc, to, -1)), to };
}
