/** MyNotex has no tag for a link. It knows one by its first letters, and paints it blue. */

import { fold } from '../../model/text/fold.js';
import type { StyledRun } from '../writer.js';

const LINK = /((?<=^|[\s([{<])(?:(?:https?|file|mnt):\/\/|www\.|mailto:|#)[^\s<>]+)/;
const BLUE = '#0000ff';
const OPENERS = new Map(['()', '[]', '{}'].map((pair) => [pair.charAt(1), pair.charAt(0)]));
/** Markdown reads such an address to its very end without brackets round it. */
const PLAIN_ADDRESS = /^mnt:\/\/[\p{L}\p{N}_/.-]*[\p{L}\p{N}]$/u;

const NOTE_SCHEME = 'mnt://';

/** Without one mark of punctuation, and then one bracket that the link itself did not open. */
function linkIn(word: string): string {
  const link = word.replace(/[.,;:?!]$/, '');
  const opener = OPENERS.get(link.slice(-1));
  return opener && link.split(opener).length < link.split(link.slice(-1)).length ? link.slice(0, -1) : link;
}

function linkRun(run: StyledRun, text: string): StyledRun {
  const isPainted = run.color === BLUE;
  const plain = {
    ...run,
    text,
    code: false,
    color: isPainted ? undefined : run.color,
    underline: run.underline && (!isPainted || text.startsWith('#')),
  };
  if (text.startsWith('file://') && text.includes('_')) return { ...plain, link: text.replaceAll('_', ' ') };
  const needsBrackets = text.startsWith(NOTE_SCHEME) && !PLAIN_ADDRESS.test(text);
  return needsBrackets ? { ...plain, text: `<${text}>`, verbatim: true } : plain;
}

/** Sets the links in a run apart, without their paint, and adds those that lead to notes to `addresses`. */
export function withLinks(run: StyledRun, addresses: Set<string>): StyledRun[] {
  return run.text.split(LINK).flatMap((text, index) => {
    if (index % 2 === 0 || (text.startsWith('#') && run.color !== BLUE)) return { ...run, text };
    const link = linkIn(text);
    if (link.startsWith(NOTE_SCHEME)) addresses.add(link);
    const painted = linkRun(run, link);
    const rest = { ...run, color: painted.color, underline: painted.underline, text: text.slice(link.length) };
    return [painted, rest];
  });
}

const exactKey = (path: string) => path.normalize('NFC').toLowerCase().replace(/\s/g, '_');
/** Also finds `Why?` and `Ёлка`, whose link lost its last mark or was typed without the dots. */
const looseKey = (path: string) => fold(exactKey(path)).replace(/[.,;:?!/]$/, '');

/** What `mnt://Subject` and `mnt://Subject/Title` lead to. Of several alike, the first that was added counts. */
export class AddressBook {
  private readonly exact = new Map<string, string>();
  private readonly loose = new Map<string, string>();

  add(names: readonly string[], source: string): void {
    const path = names.join('/');
    if (!this.exact.has(exactKey(path))) this.exact.set(exactKey(path), source);
    if (!this.loose.has(looseKey(path))) this.loose.set(looseKey(path), source);
  }

  find(address: string): string | undefined {
    const path = address.slice(NOTE_SCHEME.length);
    return this.exact.get(exactKey(path)) ?? this.loose.get(looseKey(path));
  }
}
