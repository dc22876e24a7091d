import { posix } from 'node:path';
import { type FoundLink, replaceLinks } from '../../markdown/find-links.js';
import { attachmentNameIn } from '../../markdown/links.js';
import { mentionTarget } from '../../model/note/mentions.js';
import { fileUrl, restoreLinks, usualSpellings } from '../markdown/own-links.js';

/** Where the links of a note lead in the export. Paths are from the note's folder. */
export interface Destinations {
  /** By the name of the attachment. */
  readonly files: ReadonlyMap<string, string>;
  /** By target. `wikilink` is a name for the file that is its alone. */
  readonly notes: ReadonlyMap<string, { readonly path: string; readonly wikilink: string; readonly title: string }>;
}

export interface Relinked {
  readonly text: string;
  readonly hasLinks: boolean;
  /** From a link in `text` to its spelling in the note, where that is not the usual one. */
  readonly spellings: ReadonlyMap<string, string>;
}

function isInTableRow(body: string, at: number): boolean {
  const before = body.slice(Math.max(0, at - 1000), at);
  return /^\s*\|/.test(before.slice(before.lastIndexOf('\n') + 1));
}

/** How other programs need a link written; undefined if it is good as it is, or cannot be helped. */
function respell(body: string, link: FoundLink, { files, notes }: Destinations, lead: string): string | undefined {
  const { syntax, target, embed } = link;
  if (syntax !== 'wikilink') {
    const name = attachmentNameIn(target);
    const path = name === undefined ? notes.get(target)?.path : files.get(name);
    return path === undefined ? undefined : lead + fileUrl(path);
  }
  const named = mentionTarget(target);
  const note = notes.get(named);
  if (!note || note.wikilink === named || /[#^[\]]/.test(note.wikilink)) return undefined;
  const rest = target.trimStart().slice(named.length);
  const shown = /[[\]|]/.test(note.title) ? posix.basename(note.wikilink) : note.title;
  const label =
    rest.includes('|') || (shown === note.wikilink && rest === '')
      ? ''
      : `${isInTableRow(body, link.from) ? '\\' : ''}|${shown}`;
  return `${embed ? '!' : ''}[[${note.wikilink}${rest}${label}${lead.replaceAll('./', ' ')}]]`;
}

/** Points a body's links at the files of the export, in a way that an import takes back to the byte. */
export function relink(body: string, destinations: Destinations): Relinked {
  const present = new Set<string>();
  replaceLinks(body, (_, written) => void present.add(written));
  const untouched = { text: body, hasLinks: present.size > 0, spellings: new Map<string, string>() };
  if (present.size === 0) return untouched;

  const originals = new Map<string, string>();
  const text = replaceLinks(body, (link, written) => {
    // Two spellings of one link have to stay apart, so the later one gets a lead that means nothing.
    for (let lead = ''; lead.length < 20; lead += './') {
      const next = respell(body, link, destinations, lead);
      if (next === undefined || next === written) return undefined;
      if (present.has(next) || (originals.get(next) ?? written) !== written) continue;
      originals.set(next, written);
      return next;
    }
    return undefined;
  });
  const usual = usualSpellings(destinations.files);
  // A link that only looks like one of ours is recorded as its own spelling.
  for (const written of present) if (usual.has(written)) originals.set(written, written);
  const spellings = new Map([...originals].filter(([written, original]) => usual.get(written) !== original));
  if (restoreLinks(text, destinations.files, spellings) === body) return { text, hasLinks: true, spellings };
  return { ...untouched, spellings: new Map([...spellings].filter(([written, original]) => written === original)) };
}
