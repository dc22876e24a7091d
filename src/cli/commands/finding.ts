import { hitJson } from '../../api/json.js';
import { countTags } from '../../api/notes.js';
import {
  countHits,
  DEFAULT_LIMIT,
  findHits,
  queryWarnings,
  readSearchOrder,
  SORT_NAMES,
  type FoundNote,
} from '../../api/search.js';
import { plural, t } from '../../i18n/translate.js';
import { parseQuery, termsOf } from '../../model/query/query.js';
import { findFolded } from '../../model/text/fold.js';
import { asUsage, command, UsageError } from '../command.js';
import { asLines, idColumn, warn, type Output } from '../output.js';
import { withProgress } from '../progress.js';
import { settingsWithWarnings } from '../settings.js';

function limitOption(typed: string | undefined): number {
  if (typed === undefined) return DEFAULT_LIMIT;
  if (/^\d+$/.test(typed)) return Number(typed) || Infinity;
  throw new UsageError('"{typed}" is no limit. --limit takes a whole number, or 0 for all hits.', { typed });
}

function hitsText(found: readonly FoundNote[], terms: readonly string[], namesDocuments: boolean): Output {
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
    sort: { value: 'ORDER', help: t('One of: {names}', { names: SORT_NAMES.join(', ') }) },
    reverse: { help: t('Turn the order round') },
  },
  examples: ['notex search budget -draft tag:work', `notex search '"annual report"' --all --sort date`],
  async run({ query: words, all, count, ...options }, context) {
    const limit = limitOption(options.limit);
    const sort = asUsage(() => readSearchOrder(options.sort ?? 'relevance', options.reverse));
    const query = parseQuery(words.join(' '), settingsWithWarnings().dateOrder);
    const documents = all ? await context.allDocuments() : [await context.document()];
    queryWarnings(documents, query).forEach(warn);
    if (count) {
      const hits = await withProgress(t('Searching'), (progress) => countHits(documents, query, progress));
      return { json: () => hits, text: () => `${hits}\n` };
    }
    const { found, hasMore } = await withProgress(t('Searching'), (progress) =>
      findHits(documents, query, sort, limit, progress),
    );
    const remark = plural(
      limit,
      'There is more than this {count} hit. --limit 0 lists all.',
      'There are more than these {count} hits. --limit 0 lists all.',
    );
    return {
      json: () => found.map((hit) => ({ ...hitJson(hit), ...(all && { document: hit.document.path }) })),
      text: () => hitsText(found, termsOf(query), all),
      ...(hasMore && { remark }),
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
