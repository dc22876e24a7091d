import { t } from '../i18n/translate.js';
import { writeRuns } from '../markdown/writer.js';
import { NotexError } from '../model/errors.js';
import type { ImportItem, IncomingNote } from '../model/note/incoming.js';
import { readDate } from '../model/time/dates.js';
import { derivedId } from '../store/db/ids.js';
import { guessWarning } from '../system/text/decode.js';
import type { Format, ReadOptions, SourcePath } from './format.js';
import { htmlToMarkdown } from './html/to-markdown.js';
import { readInPieces } from './markdown/disk.js';
import { readEach } from './one-by-one.js';
import { readHtmlTree, readXml, textOf, type XmlAttributes } from './xml.js';

// The text of an outline may be HTML. Only a tag that is closed again is taken for it, so `<script>` or `a<b` stay text.
const MARKUP = /<(a|b|i|u|s|em|strong|code|span|font|mark|del|sub|sup)\b[^<>]*>.*<\/\1>/is;

async function contentOf(attributes: XmlAttributes): Promise<Pick<IncomingNote, 'title' | 'body'>> {
  const { text = attributes.title ?? '', _note: note = attributes.note ?? attributes.description ?? '' } = attributes;
  const html = MARKUP.test(text) ? await readHtmlTree(text) : undefined;
  const addresses = [attributes.url, attributes.htmlUrl, attributes.xmlUrl].filter(
    (address) => address !== undefined && address !== '',
  );
  // A title is plain, so one with a link is kept whole in the text.
  const parts = [
    html && /<a\s/i.test(text) ? htmlToMarkdown(html) : '',
    note.replace(/\r\n?/g, '\n'),
    ...addresses.map((link = '') => writeRuns([{ text: link, link }])),
  ];
  return { title: html ? textOf(html) : text, body: parts.filter((part) => part !== '').join('\n\n') };
}

interface Level {
  readonly source: string;
  /** How often each text has been seen among its children. */
  readonly seen: Map<string, number>;
}

async function* readOutlines(
  { given, real }: SourcePath,
  { encoding, dateOrder }: ReadOptions,
): AsyncGenerator<ImportItem> {
  const guesses = new Set<string>();
  const events = () => readXml(readInPieces(real), { encoding, onGuess: (guess) => guesses.add(guess) });
  // A first reading refuses a file that is cut short or too deep, before any of it is taken in.
  let count = 0;
  let root: string | undefined;
  for (const event of await events()) {
    if (event.kind !== 'open') continue;
    root ??= event.name.toLowerCase();
    count += Number(event.name === 'outline');
  }
  if (root !== 'opml') throw new NotexError('unreadable', 'It is not OPML.');
  yield { kind: 'total', count };
  for (const guess of guesses) yield { kind: 'warning', message: guessWarning(given, guess) };

  const levels: Level[] = [{ source: `opml:${real}`, seen: new Map() }];
  for (const event of await events()) {
    const above = levels.at(-1);
    if (event.kind === 'close' && event.name === 'outline') levels.pop();
    if (event.kind !== 'open' || event.name !== 'outline' || !above) continue;
    const { attributes } = event;
    const content = await contentOf(attributes);
    // Outlines have no ids. One is known again by its text and those above it.
    const earlier = above.seen.get(content.title) ?? 0;
    above.seen.set(content.title, earlier + 1);
    const source = `opml:${derivedId(above.source, content.title, String(earlier))}`;
    const created = readDate(attributes.created ?? '', dateOrder);
    const tags = (attributes.category ?? '').split(',').map((category) => category.trim().replace(/^\//, ''));
    yield {
      kind: 'note',
      note: { ...content, source, parents: levels.length > 1 ? [above.source] : [], created: created?.time, tags },
    };
    if (attributes.type === 'include') {
      yield {
        kind: 'warning',
        message: t('{path}: "{title}" includes another outline, which is only linked.', {
          path: given,
          title: content.title,
        }),
      };
    }
    levels.push({ source, seen: new Map() });
  }
}

export const opmlFormat: Format = {
  name: 'opml',
  recognizes: ({ given, isFolder }) => !isFolder && /\.opml$/i.test(given),
  open: (paths, options) => ({ count: 0, items: readEach(paths, (path) => readOutlines(path, options)) }),
};
