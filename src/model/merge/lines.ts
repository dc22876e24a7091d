// What merging knows of Markdown's lines. It is frozen with the merge version, so it cannot ask the parser.
import type { Lines } from './hunks.js';

const ITEM = /^[ \t>]{0,80}(?:[-*+]|\d{1,9}[.)]) (?:\[[ xX]\] )?/;
const BOX = /^([ \t>]{0,80}(?:[-*+]|\d{1,9}[.)]) {1,4}\[)([ xX])\]/;
const FENCE = /^[ \t>]{0,80}(?:(?:[-*+]|\d{1,9}[.)]) )?(`{3,80}(?![^\n]*`)|~{3,80})/;

export const isBlank = (line: string | undefined): boolean => line?.trim() === '';
export const isItem = (line: string): boolean => ITEM.test(line);
export const isFence = (line: string): boolean => FENCE.test(line);
export const withoutBullet = (line: string): string => line.replace(ITEM, '');

/** What a line's checkbox holds, if it has one. */
export const boxOf = (line = ''): string | undefined => BOX.exec(line)?.[2];
export const withBox = (line: string, box: string): string => line.replace(BOX, `$1${box}]`);
export const unticked = (line: string): string => withBox(line, ' ');

/** For each line, and for the end, whether a code fence is open before it. */
export function openFences(lines: Lines): boolean[] {
  let open: string | undefined;
  const after = lines.map((line) => {
    const fence = FENCE.exec(line)?.[1];
    if (open === undefined) open = fence;
    else if (fence?.startsWith(open) && line.trimEnd().endsWith(fence)) open = undefined;
    return open !== undefined;
  });
  return [false].concat(after);
}
