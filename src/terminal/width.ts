import { eastAsianWidth } from 'get-east-asian-width';

// Each of these is a whole grapheme of one column: Latin, Greek, Cyrillic, punctuation, arrows, box drawing.
const NARROW = /^[\0-\u02ff\u0370-\u0482\u048a-\u052f\u2010-\u2027\u2190-\u21ff\u2500-\u25fc\u2610-\u2612]*$/;
// These never join their neighbours either: symbols, kana, ideographs, Hangul syllables and plain emoji.
// Starting the segmenter takes about as long as the rest of a first screen, so common text does without it.
const STANDALONE =
  /^[\0-\u02ff\u0370-\u0482\u048a-\u052f\u2010-\u2027\u2030-\u205e\u20a0-\u20bf\u2100-\u2bff\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uac00-\ud7a3\u{1f300}-\u{1f3fa}\u{1f400}-\u{1faff}]*$/u;
const EMOJI = /^\p{Emoji_Presentation}|^\p{Emoji}\ufe0f|^\p{Extended_Pictographic}\p{Emoji_Modifier}/u;
// The segmenter takes quadratic time on long strings, so it gets them in pieces.
const SEGMENT_PIECE = 256;

let segmenter: Intl.Segmenter | undefined;

function segments(text: string): string[] {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  return Array.from(segmenter.segment(text), (part) => part.segment);
}

/** Splits text into what a reader sees as characters. The cursor stops only between them. */
export function graphemes(text: string): string[] {
  // The one pair among the common characters that is a single grapheme.
  const hasCrLf = text.includes('\r\n');
  if (!hasCrLf && NARROW.test(text)) return text.split('');
  const result: string[] = [];
  for (let at = 0; at < text.length;) {
    let end = at + SEGMENT_PIECE;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    const piece = text.slice(at, end);
    const parts = !hasCrLf && STANDALONE.test(piece) ? Array.from(piece) : segments(piece);
    // The last one may go on in the next piece.
    const unfinished = end < text.length && parts.length > 1 ? (parts.pop() ?? '') : '';
    result.push(...parts);
    at = end - unfinished.length;
  }
  return result;
}

/** Columns that one grapheme takes: 1 or 2. A control or a lone mark takes 1, as the canvas shows a stand-in for it. */
export function graphemeWidth(grapheme: string): number {
  const first = grapheme.codePointAt(0) ?? 0;
  if (grapheme.length === 1) return first < 0x1100 ? 1 : eastAsianWidth(first);
  return eastAsianWidth(first) === 2 || EMOJI.test(grapheme) ? 2 : 1;
}

export function textWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  return graphemes(text).reduce((sum, grapheme) => sum + graphemeWidth(grapheme), 0);
}

function takeColumns(parts: readonly string[], columns: number): string[] {
  let used = 0;
  const end = parts.findIndex((part) => (used += graphemeWidth(part)) > columns);
  return end < 0 ? [...parts] : parts.slice(0, end);
}

/** `text` within `columns`, with `…` in place of its end. */
export function truncate(text: string, columns: number): string {
  if (textWidth(text) <= columns) return text;
  return columns < 1 ? '' : `${takeColumns(graphemes(text), columns - 1).join('')}…`;
}

/** `text` within `columns`, with `…` in place of its start: for paths, whose end matters most. */
export function truncateStart(text: string, columns: number): string {
  if (textWidth(text) <= columns) return text;
  const kept = takeColumns(graphemes(text).reverse(), columns - 1);
  return columns < 1 ? '' : `…${kept.reverse().join('')}`;
}
