import { parseQuery } from '../../src/model/query/query.js';
import { createNote } from '../../src/store/edits/notes.js';
import { Search } from '../../src/store/search/hits.js';
import { documentWith } from './documents.js';

/** Every hit in order, each with its snippet at hand. */
export function hitsOf(documents, query: string, sort?) {
  const search = new Search(documents, parseQuery(query), sort);
  search.advance(Infinity);
  return Array.from({ length: search.count }, (_, index) => {
    const hit = search.hitAt(index);
    return { ...hit, snippet: () => search.snippetOf(hit) };
  });
}

export function titlesFound(document, query: string, sort?): string[] {
  return hitsOf([document], query, sort).map(({ note }) => note.title);
}

/** A document with these notes in its root, the oldest first. */
export async function documentOf(notes) {
  const document = await documentWith();
  document.transact(null, (tx) => notes.forEach((note) => createNote(tx, { parent: 'root' }, note)));
  return document;
}
