import { posix } from 'node:path';
import { t } from '../../i18n/translate.js';
import { forEachLink, type FoundLink } from '../../markdown/find-links.js';
import { readExtent } from '../extents.js';
import { htmlToMarkdown, rewriteHtml } from '../html/to-markdown.js';
import type { LinkedNote, NoteExtras } from '../note-extras.js';
import { readHtmlTree } from '../xml.js';
import type { Archive } from './archive.js';

const ITEM_ADDRESS = /^(?::\/|joplin:\/\/(?:x-callback-url\/open(?:Note|Folder)\?id=)?)([\da-f]{32})(#\S*)?$/i;
const HTML_ANCHOR = /(<a\s(?:[^<>]*?\s)?href=["'])(:\/[\da-f]{32})/gi;
/** A label with no markup, at the end of the text before a destination. */
const PLAIN_LABEL = /(?<![!\\\]])\[([^[\]*_`<>\\~&|\n]*)\]\($/;
const LONGEST_LABEL = 300;

export const sourceOf = (id: string) => `joplin:${id}`;

/** Turns the `:/id` addresses of one note into mentions and attachments. */
export class ItemLinks {
  /** The addresses of its attachments, by the id of the resource. */
  readonly attached = new Map<string, string>();

  constructor(
    private readonly archive: Archive,
    private readonly extras: NoteExtras,
  ) {}

  async fromHtml(html: string): Promise<string> {
    const tree = rewriteHtml(await readHtmlTree(html), (element) => {
      const { name, attributes, children } = element;
      const href = attributes.src ?? attributes.data;
      // Markdown has no players and frames, so they become links to what they showed.
      if (!href || !/^(?:audio|video|source|embed|object|iframe)$/.test(name)) return element;
      return {
        name: 'span',
        attributes: {},
        children: [{ name: 'a', attributes: { href }, children: [href] }, ...children],
      };
    });
    return this.bind(htmlToMarkdown(tree));
  }

  bind(body: string): string {
    let result = '';
    let copied = 0;
    forEachLink(body, (link) => {
      const edit = link.syntax === 'wikilink' || link.from < copied ? undefined : this.editFor(link, body);
      if (!edit || edit.from < copied) return;
      result += body.slice(copied, edit.from) + edit.text;
      copied = edit.to;
    });
    return (result + body.slice(copied)).replace(
      HTML_ANCHOR,
      (_, start: string, address: string) => start + this.follow(address).replaceAll("'", '%27'),
    );
  }

  private editFor({ syntax, target, from, to }: FoundLink, body: string) {
    const [, id, heading] = ITEM_ADDRESS.exec(target) ?? [];
    if (id === undefined) return undefined;
    const note = this.noteWith(id);
    const before = body.slice(Math.max(0, from - LONGEST_LABEL), from);
    const [opening, label] = (note && body[to] === ')' ? PLAIN_LABEL.exec(before) : null) ?? [];
    const wikilink = note && label !== undefined ? this.extras.wikilink(note, label, heading) : undefined;
    if (opening === undefined || wikilink === undefined) {
      const address = this.follow(target);
      return { from, to, text: syntax === 'html' ? address.replaceAll("'", '%27') : address };
    }
    const line = `${/[^\n]*$/.exec(before)?.[0] ?? ''}${body.slice(to, to + LONGEST_LABEL).split('\n', 1)[0] ?? ''}`;
    // In a row of a table, a bare bar would end the cell.
    return {
      from: from - opening.length,
      to: to + 1,
      text: line.includes('|') ? wikilink.replace('|', '\\|') : wikilink,
    };
  }

  private noteWith(id: string): LinkedNote | undefined {
    const { notes, notebooks } = this.archive;
    const listed = notes.get(id.toLowerCase()) ?? notebooks.get(id.toLowerCase());
    return listed && { title: listed.title, source: sourceOf(listed.id) };
  }

  /** Gives the address to write. One that leads to a note keeps its spelling. */
  private follow(address: string): string {
    const id = ITEM_ADDRESS.exec(address)?.[1]?.toLowerCase() ?? '';
    const { contents, resources, descriptor } = this.archive;
    const content = contents.get(id);
    if (content) {
      const name = resources.get(id) ?? posix.basename(content.name);
      const url = this.attached.get(id) ?? this.extras.attach(name, () => readExtent(descriptor, content)).address;
      this.attached.set(id, url);
      return url;
    }
    const name = resources.get(id);
    if (name !== undefined) this.extras.warn(t('the file {name} is missing from the export.', { name }));
    else {
      // The note may have come with another export, or may yet.
      this.extras.mentions.set(address, sourceOf(id));
      if (!this.noteWith(id)) this.extras.warn(t('{address} leads to something outside this export.', { address }));
    }
    return address;
  }
}
