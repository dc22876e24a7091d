/**
 * Folding makes text comparable: case and diacritics go, `ё` becomes `е`, and `й` stays a letter of its own.
 * It works one code point at a time, so a fragment folds the same alone as inside its word.
 */

const SHORT_I = /([иИ])\u0306/g;
// Accents of alphabets, and selectors that only choose a glyph. Marks that spell (Indic vowels, kana voicing) stay.
// eslint-disable-next-line no-misleading-character-class
const IGNORED = /[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\ufe00-\ufe0f\u00ad]/g;
// Text of only these characters is folded by `toLowerCase` alone.
const NEEDS_CARE = /[^\0-\x7fА-я\u4e00-\u9fff]/gu;
const NOT_ONE_FOR_ONE = new RegExp(`${SHORT_I.source}|${NEEDS_CARE.source}`, 'gu');
const UNDECOMPOSED: Readonly<Record<string, string>> = {
  ß: 'ss',
  ς: 'σ',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  æ: 'ae',
  œ: 'oe',
  '‘': "'",
  '’': "'",
};

const folded = new Map<string, string>();

function foldCharacter(character: string): string {
  let result = folded.get(character);
  if (result === undefined) {
    const bare = character.normalize('NFKD').toLowerCase().replace(IGNORED, '');
    result = Array.from(bare, (part) => UNDECOMPOSED[part] ?? part).join('');
    // Hangul stays in syllables, or a syllable would match inside every longer one.
    if (/^[\uac00-\ud7a3]$/.test(character)) result = character;
    folded.set(character, result);
  }
  return result;
}

export function fold(text: string): string {
  const composed = text.includes('\u0306') ? text.replace(SHORT_I, 'й') : text;
  return composed.replace(NEEDS_CARE, foldCharacter).toLowerCase();
}

export interface Range {
  readonly from: number;
  readonly to: number;
}

/** For each unit of `fold(text)`, the offset in `text` of the character that it came from; then the text's length. */
function originsOf(text: string): number[] {
  const origins: number[] = [];
  let at = 0;
  for (const { 0: character, index } of text.matchAll(NOT_ONE_FOR_ONE)) {
    while (at < index) origins.push(at++);
    for (let left = fold(character).length; left > 0; left--) origins.push(index);
    at += character.length;
  }
  while (at <= text.length) origins.push(at++);
  return origins;
}

/** Where the already folded `terms` occur in `text`: sorted, merged, and covering whole characters of `text`. */
export function findFolded(text: string, terms: readonly string[]): Range[] {
  const haystack = fold(text);
  const hits: Range[] = [];
  for (const term of terms) {
    if (term === '') continue;
    for (let at = haystack.indexOf(term); at >= 0; at = haystack.indexOf(term, at + term.length)) {
      hits.push({ from: at, to: at + term.length });
    }
  }
  if (hits.length === 0) return hits;

  const origins = text.search(NEEDS_CARE) < 0 ? null : originsOf(text);
  const ranges: Range[] = [];
  for (const hit of hits.sort((a, b) => a.from - b.from)) {
    let end = hit.to;
    while (origins && origins[end] === origins[hit.to - 1]) end++;
    const from = origins?.[hit.from] ?? hit.from;
    const to = origins?.[end] ?? end;
    const last = ranges.at(-1);
    if (last && from < last.to) ranges[ranges.length - 1] = { from: last.from, to: Math.max(last.to, to) };
    else ranges.push({ from, to });
  }
  return ranges;
}
