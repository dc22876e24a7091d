import { plural, t } from '../../i18n/translate.js';
import { BY_HAND, SORT_FIELDS, type ListSort, type SortField } from '../../model/note/sort.js';
import type { Progress } from '../../model/progress.js';
import { parseQuery, type Query } from '../../model/query/query.js';
import { findFolded } from '../../model/text/fold.js';
import type { Document } from '../../store/document/document.js';
import type { View } from '../../store/document/view.js';
import { countTags } from '../../store/edits/tags.js';
import { notesNamed } from '../../store/queries/references.js';
import { Search, type Hit } from '../../store/search/hits.js';
import { command, UsageError } from '../command.js';
import { rowJson } from '../note-json.js';
import { asLines, idColumn, warn, type Output } from '../output.js';
import { withProgress } from '../progress.js';
import { settingsWithWarnings } from '../settings.js';

const DEFAULT_LIMIT = 50;

type Found = Hit<View> & { readonly snippet: string };

const sortName = (field: SortField) => (field === 'manual' ? 'relevance' : field);
const SORT_NAMES = SORT_FIELDS.map(sortName).join(', ');

function sortOption(typed: string, descending: boolean): ListSort {
  const by = SORT_FIELDS.find((field) => sortName(field) === typed.toLowerCase());
  if (!by) throw new UsageError('"{typed}" is no order. --sort takes: {names}.', { typed, names: SORT_NAMES });
  return by === 'manual' && !descending ? BY_HAND : { by, descending };
}

function limitOption(typed: string | undefined): number {
  if (typed === undefined) return DEFAULT_LIMIT;
  if (/^\d+$/.test(typed)) return Number(typed) || Infinity;
  throw new UsageError('"{typed}" is no limit. --limit takes a whole number, or 0 for all hits.', { typed });
}

/** A mistyped name would otherwise look like a search with no hits. */
function warnOfUnknownNotes(documents: readonly Document[], query: Query): void {
  for (const condition of query) {
    if (condition.kind !== 'under') continue;
    const { reference } = condition;
    if (documents.some((document) => notesNamed(document, reference).length > 0)) continue;
    warn(t('No note has the id, path or title "{reference}".', { reference }));
  }
}

/** Runs `work` on one unchanging view of each document. */
function readingAll<Value>(
  [first, ...others]: readonly Document[],
  work: (views: View[]) => Promise<Value>,
  views: View[] = [],
): Promise<Value> {
  return first ? first.reading((view) => readingAll(others, work, [...views, view])) : work(views);
}

async function firstHits(search: Search<View>, limit: number, progress: Progress): Promise<Found[]> {
  // One more shows whether the limit cuts the list.
  await search.finish(limit + 1, progress);
  const length = Math.min(limit, search.count);
  const found: Found[] = [];
  progress.begin(length);
  for (let index = 0; index < length; index++) {
    const hit = search.hitAt(index);
    if (hit) found.push({ ...hit, snippet: search.snippetOf(hit) });
    await progress.advance();
  }
  return found;
}

function hitsText(found: readonly Found[], terms: readonly string[], namesDocuments: boolean): Output {
  const { isTTY } = process.stdout;
  const marked = (text: string) => {
    let end = 0;
    const pieces = (isTTY ? findFolded(text, terms) : []).flatMap(({ from, to }) => {
      const before = text.slice(end, from);
      end = to;
      return [before, { highlighted: text.slice(from, to) }];
    });
    return [...pieces, text.slice(end)];
  };
  const nameWidth = found.reduce((widest, { document }) => Math.max(widest, document.name.length), 0);
  return found.flatMap(({ document, note: { id, date, title, tags, conflict }, snippet }) => [
    namesDocuments ? `${document.name.padEnd(nameWidth)}  ` : '',
    `${idColumn(id)}  ${date}  `,
    ...marked(tags.length > 0 ? `${title}  #${tags.join(' #')}` : title),
    conflict ? `  ${t('[conflict]')}` : '',
    ...(snippet === '' ? [] : [isTTY ? '\n    ' : '\t', ...marked(snippet)]),
    '\n',
  ]);
}

const searchCommand = command({
  name: 'search',
  summary: t('Find notes by any part of a word'),
  arguments: {
    query: {
      many: true,
      optional: true,
      help: t('Terms, "a phrase", -without, #hashtag, tag:a,b, title:, text:, file:, in:, date:FROM..TO, is:task'),
    },
  },
  options: {
    all: { help: t('Search every document of the workspace') },
    limit: {
      value: 'N',
      help: t('List at most so many hits: {limit} by default, all with 0', { limit: DEFAULT_LIMIT }),
    },
    count: { help: t('Print only the number of all hits') },
    sort: { value: 'ORDER', help: t('One of: {names}', { names: SORT_NAMES }) },
    reverse: { help: t('Turn the order round') },
  },
  examples: ['notex search budget -draft tag:work', `notex search '"annual report"' --all --sort date`],
  async run({ query: words, all, count, ...options }, context) {
    const limit = limitOption(options.limit);
    const sort = sortOption(options.sort ?? 'relevance', options.reverse);
    const query = parseQuery(words.join(' '), settingsWithWarnings().dateOrder);
    const documents = all ? await context.allDocuments() : [await context.document()];
    warnOfUnknownNotes(documents, query);
    const search = new Search(documents, query, count ? BY_HAND : sort);
    const searching = <Value>(work: (progress: Progress) => Promise<Value>) =>
      readingAll(documents, () => withProgress(t('Searching'), work));

    if (count) {
      await searching((progress) => search.finish(Infinity, progress));
      return { json: () => search.count, text: () => `${search.count}\n` };
    }
    const found = await searching((progress) => firstHits(search, limit, progress));
    const remark = plural(
      limit,
      'There is more than this {count} hit. --limit 0 lists all.',
      'There are more than these {count} hits. --limit 0 lists all.',
    );
    return {
      json: () =>
        found.map(({ document, note, snippet }) => ({
          ...rowJson(note),
          snippet,
          ...(all && { document: document.path }),
        })),
      text: () => hitsText(found, search.terms, all),
      ...(search.count > limit && { remark }),
    };
  },
});

const tagsCommand = command({
  name: 'tags',
  summary: t('List the tags, each with its number of notes'),
  arguments: {},
  options: {},
  examples: ['notex tags'],
  async run(_values, context) {
    const tags = countTags(await context.document());
    const width = tags.reduce((widest, { count }) => Math.max(widest, String(count).length), 0);
    return {
      json: () => tags,
      text: () => asLines(tags.map(({ name, count }) => `${String(count).padStart(width)}  ${name}`)),
    };
  },
});

export const commands = [searchCommand, tagsCommand];
