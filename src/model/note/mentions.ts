import { unescape } from 'node:querystring';

// Code is matched too, only to be passed over: brackets in it are an example, not a mention.
const CODE_OR_WIKILINK = /^ {0,3}(```|~~~)[^]*?(?:^ {0,3}\1|(?![^]))|`[^`\n]+`|\[\[([^[\]\n]{1,1100})\]\]/gm;

/** The note that the inside of a wikilink names: `Plan` in `Plan#Costs|the plan`. Empty for `#Costs` alone. */
export function mentionTarget(inside: string): string {
  return (inside.split(/\\?\|/, 1)[0] ?? '').replace(/(?<!\s)#\S.*$/, '').trim();
}

/** The distinct targets of all `[[…]]` in a body. */
export function mentionTargets(body: string): Set<string> {
  const targets = new Set<string>();
  if (!body.includes('[[')) return targets;
  for (const match of body.matchAll(CODE_OR_WIKILINK)) targets.add(mentionTarget(match[2] ?? ''));
  targets.delete('');
  return targets;
}

/** The `mnt://` addresses in a body, without the punctuation that ends their sentence. */
export function noteAddresses(body: string): string[] {
  if (!body.includes('mnt://')) return [];
  return Array.from(body.matchAll(/mnt:\/\/[^\s<>[\]]+/g), ([address]) => address.replace(/[.,;:?!)]+$/, ''));
}

export function isNoteAddress(target: string): boolean {
  return /^mnt:\/\//i.test(target);
}

/** `mnt://Subject` or `mnt://Subject/Title`, each as the titles that it could be: an underscore may stand for a space. */
export function readNoteAddress(address: string): { subjects: string[]; titles: string[] } {
  const [subject = '', ...rest] = address.slice('mnt://'.length).replace(/\/$/, '').split('/');
  const readings = (name: string) => [name, name.replaceAll('_', ' '), unescape(name)];
  return { subjects: readings(subject), titles: rest.length === 0 ? [] : readings(rest.join('/')) };
}

/** The titles that the note meant by a target could have. */
export function titlesMeant(target: string): string[] {
  if (!isNoteAddress(target)) return [target];
  const { subjects, titles } = readNoteAddress(target);
  return titles.length > 0 ? titles : subjects;
}
