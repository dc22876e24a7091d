import { basename, extname } from 'node:path';
import { t } from '../../i18n/translate.js';
import { markdownLink } from '../../markdown/escape.js';
import { NotexError } from '../../model/errors.js';
import type { ImportItem, IncomingAttachment } from '../../model/note/incoming.js';
import { readDate } from '../../model/time/dates.js';
import { guessWarning } from '../../system/text/decode.js';
import { readArchive } from '../archive.js';
import type { Format, ReadOptions, SourcePath } from '../format.js';
import { htmlElement, htmlToMarkdown, markdownNode } from '../html/to-markdown.js';
import { readEach } from '../one-by-one.js';
import { childElement, childElements, readXmlTree, textOf, type XmlElement, type XmlNode } from '../xml.js';
import { OdtStyles } from './styles.js';
import { OdtReader } from './to-html.js';

/** Each line of code is a paragraph of its own there, and would be a block of its own here. */
function joinCode(nodes: readonly XmlNode[]): XmlNode[] {
  const joined: XmlNode[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    if (typeof node === 'object' && typeof last === 'object' && node.name === 'pre' && last.name === 'pre')
      last.children.push('\n', ...node.children);
    else joined.push(node);
  }
  return joined;
}

async function* readDocument({ given, real }: SourcePath, { encoding }: ReadOptions): AsyncGenerator<ImportItem> {
  const entries = readArchive(real);
  if (entries.get('META-INF/manifest.xml')?.read().includes('encryption-data'))
    throw new NotexError('unreadable', 'It is protected by a password.');
  const warnings: string[] = [];
  const part = async (name: string) => {
    const entry = entries.get(name);
    const onGuess = (guess: string) => warnings.push(guessWarning(`${given}, ${name}`, guess));
    return entry ? readXmlTree(entry.read(), { encoding, onGuess }) : htmlElement('', {});
  };
  const content = await part('content.xml');
  const text = childElement(childElement(content, 'office:body'), 'office:text');
  if (!text) throw new NotexError('unreadable', 'It is not an OpenDocument text.');

  const attachments = new Map<string, IncomingAttachment>();
  const embed = (frame: XmlElement): XmlNode[] => {
    const addresses = childElements(frame).flatMap(({ attributes }) => attributes['xlink:href'] ?? []);
    const entry = childElements(frame, 'draw:image')
      .map(({ attributes }) => entries.get(attributes['xlink:href']?.replace(/^\.\//, '') ?? ''))
      .find(Boolean);
    if (!entry) {
      warnings.push(
        t('{path}: the picture or object {name} is not in the file, and was left out.', {
          path: given,
          name: addresses[0] ?? '',
        }),
      );
      return [];
    }
    const name = entry.name.replace(/^Pictures\//, '').replaceAll('/', '-');
    attachments.set(name, { name, read: () => entry.pieces() });
    return [markdownNode(`!${markdownLink(textOf(childElement(frame, 'svg:title')), 'attachment', name)}`)];
  };
  const reader = new OdtReader(new OdtStyles([await part('styles.xml'), content]), embed);
  const write = (element: XmlElement) =>
    htmlToMarkdown({ name: '', attributes: {}, children: joinCode(reader.contentOf(element)) });
  const parts = [write(text)];
  for (const [index, note] of reader.notes.entries())
    parts.push(`[^${index + 1}]: ${write(note).replaceAll('\n', '\n    ')}`);

  const meta = childElement(await part('meta.xml'), 'office:meta');
  const timeOf = (name: string) => readDate(textOf(childElement(meta, name)), 'ymd')?.time;
  for (const message of warnings) yield { kind: 'warning', message };
  const note = {
    source: `odt:${real}`,
    parents: [],
    title: textOf(childElement(meta, 'dc:title')).trim() || basename(real, extname(real)),
    body: parts.join('\n\n'),
    created: timeOf('meta:creation-date'),
    modified: timeOf('dc:date'),
    tags: childElements(meta, 'meta:keyword').map(textOf),
    attachments: [...attachments.values()],
  };
  yield { kind: 'note', note };
}

export const odtFormat: Format = {
  name: 'odt',
  recognizes: ({ given, isFolder }) => !isFolder && /\.o[dt]t$/i.test(given),
  open: (paths, options) => ({ count: paths.length, items: readEach(paths, (path) => readDocument(path, options)) }),
};
