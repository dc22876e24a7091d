// The units of a merge by words. Any change here needs a new `MERGE_VERSION`, so no Unicode tables are used: they vary
// with Node's version. Each pattern stops at its own opening character, which keeps the scan linear.

/** Chinese and Japanese have no spaces, so each character is a unit. */
const IDEOGRAPH = '\\u3000-\\u30ff\\u3400-\\u9fff\\uff01\\uff0c\\uff1f';
const SPANS = [
  /``.{1,500}?``/,
  /`[^`\n]+`/,
  /\[\[[^[\]\n]+\]\]/,
  /\[[^[\]\n]*\]\([^()\n]*\)/,
  /\[ \]/,
  /<[^ \t<>\n][^<>\n]*>/,
  /:\/\/[^ \t\r\n]+/,
].map(({ source }) => source);
const PIECE = new RegExp(
  `([ \\t\\r\\n]+)|([${IDEOGRAPH}])|${SPANS.join('|')}|\\d[年月日時时分秒万億亿千百]|[^ \\t\\r\\n\`[<:\\d${IDEOGRAPH}]+|\\d+(?![年月日時时分秒万億亿千百])|[^]`,
  'g',
);

export const isSpace = (token: string): boolean => token.charCodeAt(0) <= 32 && token.trim() === '';

/** Words end at white space only: with punctuation as a boundary, two edits of `2026-01-15` could give `2026-02-31`. */
function wordsAndSpaces(text: string): string[] {
  const tokens: string[] = [];
  let start = 0;
  for (const { 0: piece, 1: space, 2: ideograph, index } of text.matchAll(PIECE)) {
    if (space === undefined && ideograph === undefined) continue;
    if (index > start) tokens.push(text.slice(start, index));
    tokens.push(piece);
    start = index + piece.length;
  }
  if (start < text.length) tokens.push(text.slice(start));
  return tokens;
}

const DIGIT = /\d/;
const DAY = /^\D{0,3}\d{1,2}\D{0,3}$/;
const YEAR = /^\d{4}(?!\d)/;
const LINKING = /^(?:of|de)$/;

/** How many of the following words belong to the one at `at`: groups of digits, or the rest of a date in any language. */
function wordsThatFollow(tokens: readonly string[], at: number): number {
  const word = (count: number) => (/^ {1,3}$/.test(tokens[at + count * 2 - 1] ?? '') && tokens[at + count * 2]) || '';
  const own = tokens[at] ?? '';
  if (!DIGIT.test(own)) return DAY.test(tokens[at + 2] ?? '') && !isSpace(own) && word(1) && YEAR.test(word(2)) ? 2 : 0;
  if (DIGIT.test(word(1))) return 1;
  if (!DAY.test(own) || !word(1)) return 0;
  const month = LINKING.test(word(1)) ? 2 : 1;
  const year = month + (LINKING.test(word(month + 1)) ? 2 : 1);
  return word(month) && YEAR.test(word(year)) ? year : 0;
}

/** Words and the spaces between them. A date, a number, an address, a mention or inline code is one word. */
export function tokenize(text: string): string[] {
  const tokens = wordsAndSpaces(text);
  const joined: string[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const start = at;
    for (let more; (more = wordsThatFollow(tokens, at)) > 0;) at += more * 2;
    joined.push(at === start ? (tokens[at] ?? '') : tokens.slice(start, at + 1).join(''));
  }
  return joined;
}
