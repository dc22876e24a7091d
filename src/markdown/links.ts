import { unescape } from 'node:querystring';
import { mentionTarget } from '../model/note/mentions.js';
import { decodeEntities } from './html.js';

const DEFINITION = /^[ \t>]*\[([^[\]\n]{1,999})\]:[ \t]*(?:\r?\n[ \t]*)?(<[^<>\n]*>|\S+)(?:[ \t]+["'(].*|[ \t]*)$/gm;

export function destinationOf(written: string): string {
  return decodeEntities(written.replace(/^<(.*)>$/, '$1').replace(/\\([!-/:-@[-`{-~])/g, '$1'));
}

export function withScheme(address: string): string {
  if (address.startsWith('www.')) return `http://${address}`;
  return /^[^:/]+@/.test(address) ? `mailto:${address}` : address;
}

export function normalLabel(label: string): string {
  return label.trim().replace(/\s+/g, ' ').toLowerCase();
}

/** The destinations of reference links as written, by `normalLabel`. The first of a label counts. */
export function linkDefinitions(texts: readonly string[]): Map<string, string> {
  const definitions = new Map<string, string>();
  for (const text of texts.filter((part) => part.includes(']:'))) {
    for (const [, label = '', destination = ''] of text.matchAll(DEFINITION)) {
      if (!definitions.has(normalLabel(label))) definitions.set(normalLabel(label), destination);
    }
  }
  return definitions;
}

/** The name in `attachment:NAME`; undefined for any other address. */
export function attachmentNameIn(address: string): string | undefined {
  const [, written] = /^attachment:(.*)$/is.exec(address) ?? [];
  return written === undefined ? undefined : unescape(written);
}

/** A picture's description, or else the name of its file. It may be empty. */
export function pictureName(description: string, address: string): string {
  const file = address.startsWith('data:') ? '' : /[^/]*$/.exec(address.split(/[?#]/, 1)[0]?.slice(-200) ?? '')?.[0];
  return description.replace(/\s+/g, ' ').trim() || (attachmentNameIn(address) ?? file ?? '');
}

/** What a wikilink reads as, given the present title of the note that it leads to. */
export function mentionText(inside: string, title: string | null): string {
  const [named = '', ...labels] = inside.split(/\\?\|/);
  const heading = /#(\S.*)$/.exec(named)?.[1]?.trim();
  const place = [title || mentionTarget(inside), heading].filter(Boolean).join(' » ');
  return labels.join('|').trim() || place || `[[${inside}]]`;
}
