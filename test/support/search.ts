import { parseQuery } from '../../src/model/query.js';
import { Search } from '../../src/store/search/hits.js';

/** Every hit, in order. */
export function titlesFound(document, query: string, sort?): string[] {
  const search = new Search([document], parseQuery(query), sort);
  search.advance(Infinity);
  return Array.from({ length: search.count }, (_, index) => search.hitAt(index).note.title);
}
