/** In order: what each pattern captures is kept. */
const MARKUP = [
  /^ *(?:```|~~~).*()|^[ |:-]*--[ |:-]*$/gm,
  /^ *(?:> ?)*(?:#{1,6} )?()/gm,
  /\[\[(?:[^\]|\n]*\|)?([^\]\n]+)\]\]/g,
  /!?\[([^[\]\n]*)\]\([^)\n]*\)/g,
  /<\/?(?:u|mark|span|p|div|img)\b[^<>\n]*>()/g,
  /`([^`\n]+)`/g,
  /(?<!\\)\*\*(\S|\S.*?\S)\*\*/g,
  /(?<!\\)~~(\S|\S.*?\S)~~/g,
  /(?<![\p{L}\p{N}\\*])\*([^\s*]|[^\s*][^*\n]*[^\s*])\*/gu,
  /(?<![\p{L}\p{N}\\_])_([^\s_]|[^\s_][^_\n]*[^\s_])_(?![\p{L}\p{N}_])/gu,
  /\\([!-/:-@[-`{-~])/g,
];

/** The words of a short excerpt of Markdown. It may start and end anywhere, so no parser would read it better. */
export function withoutMarkup(excerpt: string): string {
  return MARKUP.reduce((text, pattern) => text.replace(pattern, '$1'), excerpt);
}
