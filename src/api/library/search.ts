import * as v from 'valibot';
import { parseQuery } from '../../model/query/query.js';
import { hitJson } from '../json.js';
import { countTags } from '../notes.js';
import { countHits, DEFAULT_LIMIT, findHits, queryWarnings, readSearchOrder } from '../search.js';
import { OTHER, text, withOthers, type Handle } from './handle.js';
import type { NotexDocument, Search } from './types.js';

const ALSO = { also: v.array(OTHER) };
const FINDING = {
  ...ALSO,
  limit: v.pipe(v.number(), v.integer(), v.minValue(0)),
  sort: v.string(),
  reverse: v.boolean(),
};

export function searchOf(handle: Handle): Search {
  const { document, rules } = handle;
  const prepare = (typed: string, also: readonly NotexDocument[] | undefined) => {
    const [documents, query] = [withOthers(handle, also), parseQuery(text('query', typed), rules.dateOrder)];
    for (const warning of queryWarnings(documents, query)) rules.warn(warning);
    return [documents, query] as const;
  };
  return {
    find: (query, options) =>
      handle.call(
        options,
        FINDING,
        async (progress, { also, limit = DEFAULT_LIMIT, sort = 'relevance', reverse = false }) => {
          const { found } = await findHits(
            ...prepare(query, also),
            readSearchOrder(sort, reverse),
            limit || Infinity,
            progress,
          );
          return found.map((hit) => ({ ...hitJson(hit), document: hit.document.path }));
        },
      ),
    count: (query, options) =>
      handle.call(options, ALSO, (progress, { also }) => countHits(...prepare(query, also), progress)),
    tags: () => handle.read(() => countTags(document)),
  };
}
