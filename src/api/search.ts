import { t } from '../i18n/translate.js';
import { NotexError } from '../model/errors.js';
import { BY_HAND, SORT_FIELDS, type ListSort, type SortField } from '../model/note/sort.js';
import type { Progress } from '../model/progress.js';
import type { Query } from '../model/query/query.js';
import type { Document } from '../store/document/document.js';
import type { View } from '../store/document/view.js';
import { notesNamed } from '../store/queries/references.js';
import { Search, type Hit } from '../store/search/hits.js';

export { Search, type Hit } from '../store/search/hits.js';

export const DEFAULT_LIMIT = 50;

export type FoundNote = Hit<View> & { readonly snippet: string };

const sortName = (field: SortField) => (field === 'manual' ? 'relevance' : field);
export const SORT_NAMES: readonly string[] = SORT_FIELDS.map(sortName);

/** The order of hits that one of `SORT_NAMES` stands for. */
export function readSearchOrder(typed: string, descending: boolean): ListSort {
  const by = SORT_FIELDS.find((field) => sortName(field) === typed.toLowerCase());
  if (by) return by === 'manual' && !descending ? BY_HAND : { by, descending };
  throw new NotexError('invalid', '"{typed}" is no order. The orders are: {names}.', {
    typed,
    names: SORT_NAMES.join(', '),
  });
}

/** Tells of references that name no note. A mistyped one would otherwise look like a search with no hits. */
export function queryWarnings(views: readonly View[], query: Query): string[] {
  return query
    .flatMap((condition) => (condition.kind === 'under' ? condition.reference : []))
    .filter((reference) => views.every((view) => notesNamed(view, reference).length === 0))
    .map((reference) => t('No note has the id, path or title "{reference}".', { reference }));
}

/** Runs `work` on one unchanging view of each document. */
function readingAll<Value>(
  [first, ...others]: readonly Document[],
  work: (views: View[]) => Promise<Value>,
): Promise<Value> {
  return first ? first.reading((view) => readingAll(others, (views) => work([view, ...views]))) : work([]);
}

export function countHits(documents: readonly Document[], query: Query, progress: Progress): Promise<number> {
  return readingAll(documents, async (views) => {
    const search = new Search(views, query);
    await search.finish(Infinity, progress);
    return search.count;
  });
}

/** The first `limit` hits with their snippets, and whether there are more. */
export function findHits(
  documents: readonly Document[],
  query: Query,
  sort: ListSort,
  limit: number,
  progress: Progress,
): Promise<{ found: FoundNote[]; hasMore: boolean }> {
  return readingAll(documents, async (views) => {
    const search = new Search(views, query, sort);
    await search.finish(limit + 1, progress);
    const length = Math.min(limit, search.count);
    const found: FoundNote[] = [];
    progress.begin(length);
    for (let index = 0; index < length; index++) {
      const hit = search.hitAt(index);
      if (hit) found.push({ ...hit, snippet: search.snippetOf(hit) });
      await progress.advance();
    }
    return { found, hasMore: search.count > limit };
  });
}
