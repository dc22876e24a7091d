import { escapeMarkdown } from '../../markdown/escape.js';
import type { Alignment } from '../../markdown/html.js';
import {
  type ListItem,
  type Paragraph,
  type StyledRun,
  type TextStyle,
  writeMarkdown,
  writeRuns,
} from '../../markdown/writer.js';
import { childElement, textOf, type XmlElement, type XmlNode } from '../xml.js';
import { alignmentOf, cssValue, styleInside } from './styles.js';
import { isGrid, outsideCells, writeTable } from './tables.js';

/** What an element hands down to its content. */
export interface Setting {
  readonly style: TextStyle;
  readonly quote: number;
  readonly alignment: Alignment;
  readonly heading?: number;
  readonly keepsSpaces?: boolean;
  /** The innermost list, and the number of its next item if it counts them. */
  readonly list?: { readonly depth: number; next: number | undefined };
}

const VERBATIM = '#markdown';
const UNSEEN = /^(?:head|title|script|style|template|svg|select)$/;
const LINES =
  /^(?:div|section|article|header|footer|main|nav|aside|address|center|form|fieldset|details|summary|fig\w+|caption|t[rdh]|d[td])$/;
const PARAGRAPHS = /^(?:p|h[1-6]|blockquote|[uod]l|li|table|pre|hr)$/;
export const TOP: Setting = { style: {}, quote: 0, alignment: 'left' };

export function htmlElement(name: string, attributes: XmlElement['attributes'], ...children: XmlNode[]): XmlElement {
  return { name, attributes, children };
}

/** A node that is written just as it is, such as a mention. */
export function markdownNode(markdown: string): XmlElement {
  return htmlElement(VERBATIM, {}, markdown);
}

/** Lets `change` replace every element of a tree, the innermost first. It works in place, to spare memory. */
export function rewriteHtml(root: XmlElement, change: (element: XmlElement) => XmlNode): XmlElement {
  root.children.forEach((child, at) => {
    if (typeof child !== 'string') root.children[at] = change(rewriteHtml(child, change));
  });
  return root;
}

export function isUnseen(element: XmlElement): boolean {
  return UNSEEN.test(element.name) || cssValue(element, 'display')?.startsWith('none') === true;
}

/** The text of a code block, in which some editors make each line a `<div>`. */
function codeOf(block: XmlElement): string {
  const parts: string[] = [];
  const endLine = () => parts.length > 0 && !parts.at(-1)?.endsWith('\n') && parts.push('\n');
  const visit = (node: XmlNode): unknown => {
    if (typeof node === 'string') return node !== '' && parts.push(node);
    if (node.name === 'br') return parts.push('\n');
    const isLine = LINES.test(node.name) || PARAGRAPHS.test(node.name);
    if (isLine) endLine();
    node.children.forEach(visit);
    return isLine && endLine();
  };
  visit(block);
  return parts.join('').replaceAll('\u00a0', ' ').replace(/^\n+/, '').trimEnd();
}

function fencedCode(block: XmlElement): string {
  const code = codeOf(block);
  const classes = `${block.attributes.class ?? ''} ${childElement(block, 'code')?.attributes.class ?? ''}`;
  const language = /\blanguage-([\w+#-]+)/.exec(classes)?.[1] ?? '';
  const fence = '`'.repeat((code.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2) + 1);
  return code === '' ? '' : `${fence}${language}\n${code}\n${fence}`;
}

function picture({ attributes: { src = '', alt = '' } }: XmlElement): string {
  const address = src
    .trim()
    .replace(/[\s<>|\\]/g, encodeURIComponent)
    .replace(/[()]/g, '\\$&');
  return address === '' ? escapeMarkdown(alt) : `![${escapeMarkdown(alt)}](${address})`;
}

export class Converter {
  private readonly paragraphs: Paragraph[] = [];
  private runs: StyledRun[] = [];
  /** Where the runs of the last line begin. */
  private lineStart = 0;
  /** Where the paragraph's first text stood. */
  private setting = TOP;
  /** The item that the next text starts. */
  private item: ListItem | undefined;
  /** A checkbox outside a list makes an item of its own line alone. */
  private endsWithLine = false;
  private last: 'break' | 'space' | 'word' = 'break';

  /** A table cell has no blocks, so its headings and alignments are left out. */
  constructor(private readonly isCell: boolean) {}

  convert(root: XmlElement): string {
    for (const child of root.children) this.visit(child, TOP);
    return this.finish();
  }

  finish(): string {
    this.endParagraph();
    return writeMarkdown(this.paragraphs);
  }

  private endParagraph(): void {
    const { quote, alignment, heading, list } = this.setting;
    if (this.runs.length > 0) {
      const item = this.item ?? (list && { depth: list.depth, marker: '' });
      const runs = heading ? this.runs : [{ text: writeRuns(this.runs), verbatim: true }];
      this.paragraphs.push({ runs, quote, heading, item, alignment: item ? 'left' : alignment });
    }
    if (this.runs.length > 0 || this.endsWithLine) this.item = undefined;
    this.runs = [];
    this.lineStart = 0;
    this.endsWithLine = false;
    this.last = 'break';
  }

  private breakLine(): void {
    if (this.endsWithLine) return this.endParagraph();
    if (this.runs.length > 0) {
      // A finished line takes far less memory as Markdown than as runs.
      const line = this.setting.heading ? '' : writeRuns(this.runs.splice(this.lineStart));
      this.lineStart = this.runs.push({ text: `${line}\n`, verbatim: true });
    }
    this.last = 'break';
  }

  private endLine(): void {
    if (this.last !== 'break') this.breakLine();
  }

  private add(run: StyledRun, setting: Setting): void {
    if (this.last === 'break' && setting.alignment !== this.setting.alignment && this.runs.length > 0) {
      this.endParagraph();
    }
    if (this.runs.length === 0) this.setting = setting;
    this.runs.push(run);
    this.last = run.text.endsWith('\n') ? 'break' : 'word';
  }

  private addText(written: string, setting: Setting): void {
    let text = setting.keepsSpaces ? written : written.replace(/[ \t\n\r\f]+/g, ' ');
    if (!setting.keepsSpaces && this.last !== 'word' && text.startsWith(' ')) text = text.slice(1);
    if (text === '' || (this.runs.length === 0 && text.trim() === '')) return;
    this.add({ ...setting.style, text: text.replaceAll('\u00a0', ' ') }, setting);
    if (text.endsWith(' ')) this.last = 'space';
  }

  private addBlock(text: string, setting: Setting): void {
    this.endParagraph();
    if (text !== '') this.add({ text, verbatim: true }, { ...setting, heading: undefined, alignment: 'left' });
    this.endParagraph();
  }

  private addCheckbox(done: boolean, setting: Setting): void {
    if (this.isCell || this.last !== 'break') return this.addText(done ? '☑ ' : '☐ ', setting);
    this.endParagraph();
    this.endsWithLine = !this.item;
    this.item = { depth: setting.list ? setting.list.depth + 1 : 0, marker: '-', ...this.item, done };
  }

  visit(node: XmlNode, setting: Setting): void {
    if (typeof node === 'string') return this.addText(node, setting);
    const { name, attributes } = node;
    if (isUnseen(node)) return;
    if (name === 'br') return this.breakLine();
    if (name === 'hr') return this.addBlock('***', setting);
    if (name === 'pre') return this.addBlock(fencedCode(node), setting);
    if (name === 'table' && isGrid(node)) {
      this.visit(outsideCells(node), setting);
      return this.addBlock(
        writeTable(node, (cell) => new Converter(true).convert(cell)),
        setting,
      );
    }
    if (name === 'input' && attributes.type?.toLowerCase() === 'checkbox') {
      return this.addCheckbox(attributes.checked !== undefined, setting);
    }
    if (name !== 'img' && name !== VERBATIM) return this.visitInside(node, setting);
    const text = name === 'img' ? picture(node) : textOf(node);
    const style = name === 'img' ? { link: setting.style.link } : setting.style;
    if (text !== '') this.add({ ...style, text, verbatim: true }, setting);
  }

  private visitInside(element: XmlElement, outer: Setting): void {
    const setting = this.enter(element, outer);
    for (const child of element.children) this.visit(child, setting);
    this.leave(element);
  }

  /** Starts an element that only sets how its content is written. */
  enter(element: XmlElement, outer: Setting): Setting {
    const { name } = element;
    const isParagraph = PARAGRAPHS.test(name);
    const isLine = LINES.test(name);
    const setting = this.settingInside(element, outer, isParagraph || isLine);
    if (isParagraph) this.endParagraph();
    else if (isLine) this.endLine();
    if (name === 'li') this.item = nextItem(outer);
    return setting;
  }

  leave({ name }: XmlElement): void {
    if (PARAGRAPHS.test(name)) this.endParagraph();
    else if (LINES.test(name)) this.endLine();
    if (name === 'li') this.item = undefined;
  }

  private settingInside(element: XmlElement, outer: Setting, isBlock: boolean): Setting {
    const { name, attributes } = element;
    const setting = { ...outer, style: styleInside(element, outer.style, isBlock) };
    const spaces = cssValue(element, 'white-space');
    if (spaces) setting.keepsSpaces = spaces.startsWith('pre');
    const link = name === 'a' ? attributes.href?.trim() : undefined;
    if (link && !/^javascript:/i.test(link)) setting.style = { ...setting.style, link };
    if (name === 'ul' || name === 'ol') {
      const start = /^\d{1,8}$/.test(attributes.start ?? '') ? Number(attributes.start) : 1;
      setting.list = { depth: outer.list ? outer.list.depth + 1 : 0, next: name === 'ol' ? start : undefined };
    }
    if (this.isCell || !isBlock) return setting;
    if (name === 'blockquote') setting.quote++;
    if (/^h\d$/.test(name)) setting.heading = Number(name[1]);
    if (name !== 'table') setting.alignment = alignmentOf(element) ?? outer.alignment;
    return setting;
  }
}

function nextItem({ list }: Setting): ListItem {
  return { depth: list?.depth ?? 0, marker: list?.next === undefined ? '-' : `${list.next++}.` };
}

/** The content of `root` as the Markdown that notex keeps. A `<div>` is a line, and a `<p>` a paragraph. */
export function htmlToMarkdown(root: XmlElement): string {
  return new Converter(false).convert(root);
}
