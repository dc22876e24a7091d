/** The links in a file that notex has exported: they lead to files there, and are spelled as before on the way back. */

import { replaceLinks } from '../../markdown/find-links.js';

/** A path as a link's destination. Letters of any script stay readable. */
export function fileUrl(path: string): string {
  return path.replace(/[\s%#?&()<>[\]"'`\\]/g, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

export function attachmentUrl(name: string): string {
  const url = `attachment:${encodeURIComponent(name.toWellFormed())}`;
  // A parenthesis without its pair would end a Markdown link.
  return /[()]/.test(url.replace(/\([^()]*\)/g, '')) ? url.replaceAll('(', '%28').replaceAll(')', '%29') : url;
}

/** From a link to a file to the link to its attachment. `files` has the name and the path of each. */
export function usualSpellings(files: Iterable<readonly [string, string]>): Map<string, string> {
  return new Map(Array.from(files, ([name, path]) => [fileUrl(path), attachmentUrl(name)]));
}

export function restoreLinks(
  text: string,
  files: Iterable<readonly [string, string]>,
  spellings: Iterable<readonly [string, string]>,
): string {
  const originals = new Map([...usualSpellings(files), ...spellings]);
  return originals.size === 0 ? text : replaceLinks(text, (_, written) => originals.get(written));
}
