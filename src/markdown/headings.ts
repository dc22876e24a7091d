import { unescape } from 'node:querystring';
import { fold } from '../model/text/fold.js';

// Tools differ in how they make an anchor of a heading, but all keep its letters and digits.
export const lettersOf = (text: string) => fold(text).replace(/[^\p{L}\p{N}]/gu, '');

/** Where the heading starts that an anchor such as `#getting-started` names. */
export function findHeading(body: string, anchor: string): number | undefined {
  if (!anchor.startsWith('#')) return undefined;
  const wanted = lettersOf(unescape(anchor));
  for (const match of body.matchAll(/^ {0,3}#{1,6} +(.*)/gm))
    if (lettersOf(match[1] ?? '') === wanted) return match.index;
  return undefined;
}
