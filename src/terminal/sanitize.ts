/* eslint-disable no-control-regex */

// Controls, line separators and the overrides that reorder text: a terminal would obey them.
const CONTROLS = /[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const TAKES_NO_COLUMN = /^[\p{Mn}\p{Me}\p{Cf}\p{Cs}]/u;

function standIn(control: string): string {
  const code = control.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  return code === 0x7f ? '␡' : '\ufffd';
}

/** ASCII, Cyrillic, and the symbols that frames and marks are drawn with. */
function isCommon(code: number): boolean {
  return (code >= 0x20 && code < 0x7f) || (code >= 0x400 && code < 0x480) || (code >= 0x2100 && code < 0x2c00);
}

/** What one cell shows for a grapheme: itself, or a visible stand-in that no terminal acts on. */
export function cellText(grapheme: string): string {
  if (grapheme.length === 1 && isCommon(grapheme.charCodeAt(0))) return grapheme;
  if (grapheme === '\t') return ' ';
  if (grapheme.search(CONTROLS) >= 0) return standIn(grapheme);
  if (!TAKES_NO_COLUMN.test(grapheme)) return grapheme;
  if (/^\p{M}/u.test(grapheme)) return `◌${grapheme}`;
  return /^\p{Cs}/u.test(grapheme) ? '\ufffd' : ' ';
}

/** Text that is safe to print to a terminal: line feeds and tabs stay, and other controls become visible. */
export function sanitize(text: string): string {
  return text.replace(CONTROLS, (control) => (control === '\n' || control === '\t' ? control : standIn(control)));
}
