import type { SyntaxNode } from '@lezer/common';
import { t } from '../../i18n/translate.js';
import { type Alignments, decodeEntity, isBlockTag, pairedTags, readTag } from '../../markdown/html.js';
import { destinationOf, mentionText, pictureName, withScheme } from '../../markdown/links.js';
import { HIDDEN_MARKS } from '../../markdown/nodes.js';
import { mentionTarget } from '../../model/note/mentions.js';
import type { Excerpt } from './excerpt.js';
import { lookOf } from './looks.js';
import type { Alignment, LinkTarget, Look, Piece } from './passage.js';

export interface InlineSetting {
  readonly excerpt: Excerpt;
  readonly alignments: Alignments;
  definitionOf(label: string): string | undefined;
  mentionTitle(target: string): string | null;
}

export interface InlineLine {
  /** In the excerpt. */
  readonly offset: number;
  readonly pieces: Piece[];
  alignment?: Alignment;
}

type Pen = Omit<Piece, 'text'>;

const EMPHASES = new Map<string, Look>([
  ['Emphasis', [{ italic: true }]],
  ['StrongEmphasis', [{ bold: true }]],
  ['Strikethrough', [{ strike: true }]],
]);

function pictureLabel(description: string, address: string): string {
  return `▣\u00a0${pictureName(description, address) || t('picture')}`;
}

function linked(pen: Pen, link: LinkTarget, role: 'link' | 'brokenLink' | 'tag' = 'link'): Pen {
  return pen.link ? pen : { look: [...pen.look, role], link };
}

/** The lines that the inline content of a paragraph, heading or cell reads as. Those with only markup are left out. */
export function readInline(leaf: SyntaxNode, look: Look, setting: InlineSetting): InlineLine[] {
  return new InlineReader(leaf, setting).read(look);
}

class InlineReader {
  private readonly lines: InlineLine[] = [];
  private line: InlineLine;
  private readonly openTags: (Pen & { readonly name: string })[] = [];
  private paired: Set<number> | undefined;

  constructor(
    private readonly leaf: SyntaxNode,
    private readonly setting: InlineSetting,
  ) {
    this.line = { offset: leaf.from, pieces: [] };
  }

  read(look: Look): InlineLine[] {
    this.children(this.leaf, { look });
    this.endLine(this.leaf.to);
    return this.lines;
  }

  private source(from: number, to: number): string {
    return this.setting.excerpt.text.slice(from, to);
  }

  private endLine(next: number, keepEmpty = false): void {
    if (keepEmpty || this.line.pieces.length > 0) this.lines.push(this.line);
    this.line = { offset: next, pieces: [] };
  }

  private add(written: string, pen: Pen): void {
    const text = this.line.pieces.length > 0 ? written : written.replace(/^[ \t]+/, '');
    if (text === '') return;
    this.line.alignment ??= this.setting.alignments.current;
    let { look, link } = pen;
    for (const tag of this.openTags) {
      look = [...look, ...tag.look];
      link = tag.link ?? link;
    }
    this.line.pieces.push({ text, look, link, picture: pen.picture });
  }

  private plain(from: number, to: number, pen: Pen): void {
    let at = Math.max(from, this.setting.excerpt.start);
    this.source(at, to)
      .split('\n')
      .forEach((text, index) => {
        if (index > 0) this.endLine(at);
        this.add(text, pen);
        at += text.length + 1;
      });
  }

  private children(parent: SyntaxNode, pen: Pen, from = parent.from, to = parent.to): void {
    let at = from;
    for (let child = parent.firstChild; child && child.from < to; child = child.nextSibling) {
      if (child.from < at) continue;
      if (child.from > at) this.plain(at, child.from, pen);
      if (!HIDDEN_MARKS.has(child.name)) this.node(child, pen);
      at = child.to;
    }
    if (to > at) this.plain(at, to, pen);
  }

  private node(node: SyntaxNode, pen: Pen): void {
    const text = this.source(node.from, node.to);
    switch (node.name) {
      case 'Escape':
        return this.add(text.slice(1), pen);
      case 'Entity':
        return this.add(decodeEntity(text), pen);
      case 'InlineCode':
        return this.code(node, { ...pen, look: [...pen.look, 'code'] });
      case 'Link':
      case 'Image':
        return this.link(node, pen);
      case 'Autolink':
        return this.address(text.slice(1, -1), pen);
      case 'URL':
      case 'Address':
        return this.address(text, pen);
      case 'Wikilink':
        return this.mention(text.slice(text.indexOf('[') + 2, -2), pen);
      case 'Hashtag':
        return this.add(text, linked(pen, { kind: 'hashtag', tag: text.slice(1) }, 'tag'));
      case 'HTMLTag':
        return this.tag(node, pen) ? undefined : this.children(node, pen);
      default:
        return this.children(node, { ...pen, look: [...pen.look, ...(EMPHASES.get(node.name) ?? [])] });
    }
  }

  private code(node: SyntaxNode, pen: Pen): void {
    const from = node.firstChild?.to ?? node.from;
    const to = node.lastChild?.from ?? node.to;
    const text = this.source(from, to);
    const padding = text.startsWith(' ') && text.endsWith(' ') && text.trim() !== '' ? 1 : 0;
    if (this.leaf.name !== 'TableCell') this.children(node, pen, from + padding, to - padding);
    else this.add(text.slice(padding, text.length - padding).replaceAll('\\|', '|'), pen);
  }

  private address(text: string, pen: Pen): void {
    this.add(text, linked(pen, { kind: 'address', address: withScheme(text) }));
  }

  private mention(inside: string, pen: Pen): void {
    const target = mentionTarget(inside);
    const title = target === '' ? null : this.setting.mentionTitle(target);
    const text = mentionText(inside, title);
    if (target === '') this.add(text, pen);
    else this.add(text, linked(pen, { kind: 'mention', target }, title === null ? 'brokenLink' : 'link'));
  }

  private link(node: SyntaxNode, pen: Pen): void {
    const [open, close, parenthesis] = node.getChildren('LinkMark');
    if (!open || !close) return;
    const label = this.source(open.to, close.from);
    if (!parenthesis && node.name === 'Link' && /^\^\S+$/.test(label)) {
      const notes = this.source(node.from, node.to).replaceAll('[^', '[');
      return this.add(notes, { ...pen, look: [...pen.look, 'muted'] });
    }
    const url = node.getChildren('URL').find(({ from }) => from > close.from);
    const reference = this.source(close.to, node.to).slice(1, -1) || label;
    const written = parenthesis ? this.source(url?.from ?? 0, url?.to ?? 0) : this.setting.definitionOf(reference);
    if (written === undefined) return this.children(node, pen);

    const address = destinationOf(written);
    const linkPen = linked(pen, { kind: 'address', address });
    if (node.name === 'Image')
      this.add(pictureLabel(destinationOf(label), address), { ...linkPen, picture: { address } });
    else if (label.trim() === '') this.add(address, linkPen);
    else this.children(node, linkPen, open.to, close.from);
  }

  /** Obeys a tag, or returns false for one that is only text. */
  private tag(node: SyntaxNode, pen: Pen): boolean {
    const tag = readTag(this.source(node.from, node.to));
    const picture = tag.name === 'img' ? tag.attributes.get('src') : undefined;
    if (picture !== undefined) {
      const label = pictureLabel(tag.attributes.get('alt') ?? '', picture);
      const width = tag.attributes.get('width');
      this.add(label, { ...linked(pen, { kind: 'address', address: picture }), picture: { address: picture, width } });
      return true;
    }
    if (tag.name === 'br') {
      this.endLine(node.to, true);
      return true;
    }
    this.paired ??= pairedTags(this.leaf, this.setting.excerpt.text);
    if (isBlockTag(tag)) {
      const { text } = this.setting.excerpt;
      const closedLater = this.line.pieces.length === 0 && text.includes(`</${tag.name}>`, node.to);
      const isMarkup = this.setting.alignments.pass(tag, closedLater || this.paired.has(node.from));
      if (isMarkup) this.endLine(node.to);
      return isMarkup;
    }
    const look = lookOf(tag);
    if (!look || !this.paired.has(node.from)) return false;
    const { name } = tag;
    const address = name === 'a' ? tag.attributes.get('href') : undefined;
    if (tag.closing) this.openTags.splice(this.openTags.map((open) => open.name).lastIndexOf(name), 1);
    else this.openTags.push({ name, ...(address ? linked({ look }, { kind: 'address', address }) : { look }) });
    return true;
  }
}
