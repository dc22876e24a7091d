/** MyNotex's markup looks like HTML but is not well formed: each tag only switches one attribute on or off. */

import { type Alignment, Alignments, decodeEntity, readTag } from '../html.js';
import type { TextStyle } from '../writer.js';

export interface Look extends TextStyle {
  readonly size?: number;
  readonly face?: string;
}

export interface Span {
  readonly look: Look;
  /** For a picture, the name of its file. */
  readonly text: string;
  readonly isPicture?: boolean;
}

export interface MarkupLine {
  readonly spans: Span[];
  /** As it is at the first visible character. A blank line has none. */
  layout?: { readonly alignment: Alignment; readonly isIndented: boolean };
}

// MyNotex cuts the end off a text that has emoji, which can leave half a tag there.
const TAG_OR_BREAK = /(<\/?(?:font|b|i|u|strike|span|p|blockquote|img)(?:[^\S\n][^<>\n]*)?(?:>|$)|\r\n?|\n)/i;
const XML_ENTITY = /&(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);/g;
const SWITCHES = new Map([
  ['b', 'bold'],
  ['i', 'italic'],
  ['u', 'underline'],
  ['strike', 'strike'],
]);

/** A text that came through MyNotex's Tomboy import, and was never edited, still has XML's entities, as has its title. */
export function hasEntities(markup: string): boolean {
  return markup !== '' && !/<p\s/i.test(markup) && !markup.trimEnd().endsWith('</font>');
}

export function withoutEntities(text: string): string {
  return text.replace(XML_ENTITY, decodeEntity);
}

function colorIn(value: string | undefined, usual: string): string | undefined {
  const color = /#[\da-f]{6}/i.exec(value ?? '')?.[0].toLowerCase();
  return color === usual ? undefined : color;
}

class MarkupReader {
  readonly lines: MarkupLine[] = [{ spans: [] }];
  private look: Look = {};
  private readonly alignments = new Alignments();
  private isIndented = false;

  add(text: string, isPicture = false): void {
    const line = this.lines.at(-1);
    if (!line || text === '') return;
    if (text.trim() !== '') line.layout ??= { alignment: this.alignments.current, isIndented: this.isIndented };
    line.spans.push({ look: this.look, text, isPicture });
  }

  obey(source: string): void {
    const tag = readTag(source);
    const { name, closing, attributes } = tag;
    const style = SWITCHES.get(name);
    if (style) this.look = { ...this.look, [style]: !closing };
    else if (name === 'blockquote') this.isIndented = !closing;
    else if (name === 'img') this.add(attributes.get('src') ?? '', true);
    else if (name === 'span') this.look = { ...this.look, background: colorIn(attributes.get('style'), '#ffffff') };
    else if (name === 'font') {
      const size = Number(attributes.get('size')) || undefined;
      const color = colorIn(attributes.get('color'), '#000000');
      this.look = { ...this.look, color, size, face: attributes.get('face') };
    } else if (!closing) this.alignments.pass(tag, true);
  }
}

export function readMarkup(markup: string): MarkupLine[] {
  const reader = new MarkupReader();
  const decodes = hasEntities(markup);
  markup.split(TAG_OR_BREAK).forEach((part, index) => {
    if (index % 2 === 0) {
      const text = part.replaceAll('\x05', '<').replaceAll('\x06', '>').replaceAll('\0', '');
      reader.add(decodes ? withoutEntities(text) : text);
    } else if (!part.startsWith('<')) reader.lines.push({ spans: [] });
    else if (part.endsWith('>')) reader.obey(part);
  });
  return reader.lines;
}
