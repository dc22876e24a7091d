import type { SyntaxNode } from '@lezer/common';
import { unescape } from 'node:querystring';
import { t } from '../../i18n/translate.js';
import { lettersOf } from '../../markdown/headings.js';
import {
  type Alignment,
  type Alignments,
  colorsOf,
  decodeEntity,
  INLINE_TAGS,
  isBlockTag,
  pairedTags,
  readTag,
} from '../../markdown/html.js';
import { destinationOf, mentionText, normalLabel, pictureName, withScheme } from '../../markdown/links.js';
import { HIDDEN_MARKS } from '../../markdown/nodes.js';
import { mentionTarget } from '../../model/note/mentions.js';
import type { Marks, NoteSources, Picture, Run } from './rich-text.js';

export interface InlineSetting {
  readonly text: string;
  readonly sources: NoteSources;
  readonly alignments: Alignments;
  readonly definitions: ReadonlyMap<string, string>;
  /** The number of each footnote, by its label. */
  readonly footnotes: ReadonlyMap<string, number>;
  /** Where the last `</p>` and the last `</div>` are. */
  readonly lastClosings: ReadonlyMap<string, number>;
}

export interface AlignedLine {
  readonly runs: Run[];
  alignment?: Alignment;
}

const EMPHASES = new Map<string, Marks>([
  ['Emphasis', { italic: true }],
  ['StrongEmphasis', { bold: true }],
  ['Strikethrough', { strike: true }],
]);
const SAFE_ADDRESS = /^(?:(?:https?|ftp):\/\/|mailto:|tel:|file:\/\/\/(?![/\\]))[^\p{Cc}]*$/iu;

function readWidth(written: string): Picture['width'] {
  const [, digits, unit] = /^\s*(\d{1,4}(?:\.\d{1,2})?)\s*(%|px)?\s*$/i.exec(written) ?? [];
  const amount = Number(digits);
  if (!(amount > 0)) return undefined;
  return unit === '%' ? { amount: Math.min(amount, 100), unit } : { amount, unit: 'px' };
}

/** The lines that the inline content of a paragraph, heading or cell reads as. Those with only markup are left out. */
export function readLines(leaf: SyntaxNode, setting: InlineSetting): AlignedLine[] {
  return new LineReader(leaf, setting).read();
}

class LineReader {
  private readonly lines: AlignedLine[] = [];
  private line: AlignedLine = { runs: [] };
  private readonly openTags: { readonly name: string; readonly marks: Marks }[] = [];
  private paired: Set<number> | undefined;

  constructor(
    private readonly leaf: SyntaxNode,
    private readonly setting: InlineSetting,
  ) {}

  read(): AlignedLine[] {
    this.children(this.leaf, {});
    this.endLine();
    return this.lines;
  }

  private source(from: number, to: number): string {
    return this.setting.text.slice(from, to);
  }

  private endLine(keepEmpty = false): void {
    const { runs } = this.line;
    const last = runs.at(-1);
    if (last?.kind === 'text' && !last.marks.code) runs[runs.length - 1] = { ...last, text: last.text.trimEnd() };
    if (keepEmpty || runs.length > 0) this.lines.push(this.line);
    this.line = { runs: [] };
  }

  private push(run: Run): void {
    this.line.alignment ??= this.setting.alignments.current;
    this.line.runs.push(run);
  }

  private withTags(marks: Marks): Marks {
    return this.openTags.reduce((all, tag) => ({ ...all, ...tag.marks }), marks);
  }

  private add(written: string, marks: Marks): void {
    const text = this.line.runs.length > 0 ? written : written.replace(/^[ \t]+/, '');
    if (text !== '') this.push({ kind: 'text', text, marks: this.withTags(marks) });
  }

  private plain(from: number, to: number, marks: Marks): void {
    this.source(from, to)
      .split('\n')
      .forEach((text, index) => {
        if (index > 0) this.endLine();
        this.add(text, marks);
      });
  }

  private children(parent: SyntaxNode, marks: Marks, from = parent.from, to = parent.to): void {
    let at = from;
    for (let child = parent.firstChild; child && child.from < to; child = child.nextSibling) {
      if (child.from < at) continue;
      this.plain(at, child.from, marks);
      if (!HIDDEN_MARKS.has(child.name)) this.node(child, marks);
      at = child.to;
    }
    this.plain(at, to, marks);
  }

  private node(node: SyntaxNode, marks: Marks): void {
    const text = this.source(node.from, node.to);
    switch (node.name) {
      case 'Escape':
        return this.add(text.slice(1), marks);
      case 'Entity':
        return this.add(decodeEntity(text), marks);
      case 'InlineCode':
        return this.code(node, { ...marks, code: true });
      case 'Link':
      case 'Image':
        return this.link(node, marks);
      case 'Autolink':
        return this.address(text.slice(1, -1), marks);
      case 'URL':
      case 'Address':
        return this.address(text, marks);
      case 'Wikilink':
        return this.mention(text.slice(text.indexOf('[') + 2, -2), marks);
      case 'HTMLTag':
        return this.tag(node, marks) ? undefined : this.children(node, marks);
      default:
        return this.children(node, { ...marks, ...EMPHASES.get(node.name) });
    }
  }

  private code(node: SyntaxNode, marks: Marks): void {
    const from = node.firstChild?.to ?? node.from;
    const to = node.lastChild?.from ?? node.to;
    const text = this.source(from, to);
    const padding = text.startsWith(' ') && text.endsWith(' ') && text.trim() !== '' ? 1 : 0;
    if (this.leaf.name !== 'TableCell') this.children(node, marks, from + padding, to - padding);
    else this.add(text.slice(padding, text.length - padding).replaceAll('\\|', '|'), marks);
  }

  /** The only way from an address in a note to one in the output. Any other stays text. */
  private leadingTo(address: string): Marks {
    if (SAFE_ADDRESS.test(address)) return { address };
    if (address.startsWith('#')) return { heading: lettersOf(unescape(address)) };
    const mentioned = this.setting.sources.mention(address)?.address;
    return mentioned === undefined ? {} : { address: mentioned };
  }

  private address(text: string, marks: Marks): void {
    this.add(text, { ...this.leadingTo(withScheme(text)), ...marks });
  }

  private mention(inside: string, marks: Marks): void {
    const target = mentionTarget(inside);
    const note = target === '' ? undefined : this.setting.sources.mention(target);
    this.add(mentionText(inside, note?.title ?? null), { address: note?.address, ...marks });
  }

  private picture(description: string, source: string, marks: Marks, width = ''): void {
    const attachment = /^attachment:/i.test(source) ? unescape(source.slice(source.indexOf(':') + 1)) : undefined;
    this.push({
      kind: 'picture',
      text: pictureName(description, attachment === undefined ? source : '') || attachment || t('picture'),
      source,
      attachment,
      width: readWidth(width),
      marks: { ...this.leadingTo(source), ...this.withTags(marks) },
    });
  }

  /** References that follow each other are parsed as one link. */
  private footnotes(references: string, marks: Marks): void {
    for (const reference of references.split(/(?=\[)/)) {
      const number = this.setting.footnotes.get(normalLabel(reference.slice(2, -1)));
      if (number !== undefined && reference.startsWith('[^')) this.push({ kind: 'footnote', number });
      else this.add(reference.replace('[^', '['), marks);
    }
  }

  private link(node: SyntaxNode, marks: Marks): void {
    const [open, close, parenthesis] = node.getChildren('LinkMark');
    if (!open || !close) return;
    const label = this.source(open.to, close.from);
    if (!parenthesis && node.name === 'Link' && /^\^\S+$/.test(label)) {
      return this.footnotes(this.source(node.from, node.to), marks);
    }
    const url = node.getChildren('URL').find(({ from }) => from > close.from);
    const reference = normalLabel(this.source(close.to, node.to).slice(1, -1) || label);
    const written = parenthesis ? this.source(url?.from ?? 0, url?.to ?? 0) : this.setting.definitions.get(reference);
    if (written === undefined) return this.children(node, marks);

    const address = destinationOf(written);
    if (node.name === 'Image') return this.picture(destinationOf(label), address, marks);
    const linked = { ...this.leadingTo(address), ...marks };
    if (label.trim() === '') this.add(address, linked);
    else this.children(node, linked, open.to, close.from);
  }

  /** Obeys a tag, or returns false for one that is only text. */
  private tag(node: SyntaxNode, marks: Marks): boolean {
    const tag = readTag(this.source(node.from, node.to));
    const { name, attributes } = tag;
    const source = name === 'img' ? attributes.get('src') : undefined;
    if (source !== undefined) this.picture(attributes.get('alt') ?? '', source, marks, attributes.get('width'));
    if (name === 'br') this.endLine(true);
    if (source !== undefined || name === 'br') return true;

    const isPaired = (this.paired ??= pairedTags(this.leaf, this.setting.text)).has(node.from);
    if (isBlockTag(tag)) {
      const closedLater = this.line.runs.length === 0 && (this.setting.lastClosings.get(name) ?? -1) >= node.to;
      const isMarkup = this.setting.alignments.pass(tag, closedLater || isPaired);
      if (isMarkup) this.endLine();
      return isMarkup;
    }
    const emphases = INLINE_TAGS.get(name);
    if (!emphases || !isPaired) return false;
    if (tag.closing) this.openTags.splice(this.openTags.map((open) => open.name).lastIndexOf(name), 1);
    else {
      const address = name === 'a' ? attributes.get('href')?.trim() : undefined;
      const emphasised = Object.fromEntries(emphases.map((emphasis) => [emphasis, true]));
      this.openTags.push({ name, marks: { ...emphasised, ...colorsOf(tag), ...(address && this.leadingTo(address)) } });
    }
    return true;
  }
}
