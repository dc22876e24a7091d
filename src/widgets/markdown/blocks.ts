import { formatMark } from '../../i18n/authors.js';
import type { SyntaxNode } from '@lezer/common';
import { CONFLICT_MARKER, readingParser } from '../../markdown/dialect.js';
import { codeLines, FRONT_MATTER, isEmptyTask, lineStart } from '../../markdown/nodes.js';
import { textWidth } from '../../terminal/width.js';
import type { Excerpt } from './excerpt.js';
import { type InlineLine, type InlineSetting, readInline } from './inline.js';
import {
  type Alignment,
  type Look,
  type Margin,
  NO_MARGIN,
  type Passage,
  PassageWriter,
  type Piece,
} from './passage.js';
import { spacing } from './spacing.js';
import type { Surroundings } from './surroundings.js';
import { writeTable } from './table-reader.js';

/** A quote, list item or footnote around the block being read. */
interface Container {
  readonly x: number;
  readonly width: number;
  /** Null for a quote. */
  readonly marker: readonly Piece[] | null;
  /** Whether a line of it has been written. */
  begun: boolean;
}

const BULLETS = ['•', '◦', '▪'];
const HEADINGS: readonly Look[] = [['heading1'], ['heading2'], ['heading3']];
const MINOR_HEADING: Look = ['heading3', { italic: true }];

export function readPassage(
  excerpt: Excerpt,
  surroundings: Surroundings,
  mentionTitle: (target: string) => string | null,
): Passage {
  const writer = new PassageWriter();
  if (excerpt.text.trim() !== '') new BlockReader(excerpt, surroundings, mentionTitle, writer).read();
  // With a row for every chunk, filling a screen never takes more chunks than it has rows.
  if (writer.blocks.length === 0) writer.line([], excerpt.range.from, NO_MARGIN);
  if (excerpt.lineGoesOn) writer.text = writer.text.slice(0, -1);
  return writer;
}

class BlockReader {
  private readonly containers: Container[] = [];
  private readonly setting: InlineSetting;
  private readonly inConflict: boolean;
  private gapIsDue = false;
  private listDepth = 0;

  constructor(
    private readonly excerpt: Excerpt,
    surroundings: Surroundings,
    mentionTitle: (target: string) => string | null,
    private readonly writer: PassageWriter,
  ) {
    this.inConflict = /^[<=>|]{7}/m.test(excerpt.text) && surroundings.inConflict();
    this.setting = {
      excerpt,
      alignments: surroundings.alignments(),
      definitionOf: (label) => surroundings.definitionOf(label),
      mentionTitle,
    };
  }

  read(): void {
    const { text, range } = this.excerpt;
    const frontMatter = (range.from === 0 && FRONT_MATTER.exec(text)?.[0]) || '';
    if (frontMatter !== '') this.verbatim(4, frontMatter.length - 4, ['muted']);
    const rest = '\n'.repeat(frontMatter.length) + text.slice(frontMatter.length);
    this.children(readingParser(this.inConflict).parse(rest).topNode, []);
  }

  private source({ from, to }: SyntaxNode): string {
    return this.excerpt.text.slice(from, to);
  }

  private children(parent: SyntaxNode, look: Look): void {
    for (let child = parent.firstChild; child; child = child.nextSibling) {
      if (!child.type.is('Block') || child.to < this.excerpt.start) continue;
      this.noteGapBefore(child);
      this.block(child, look);
    }
  }

  /** Blocks are set apart where the writer set them apart. */
  private noteGapBefore({ from }: SyntaxNode): void {
    const start = lineStart(this.excerpt.text, from);
    if (start === 0 || start < this.excerpt.start) return;
    this.gapIsDue ||= /^[ \t>]*$/.test(this.excerpt.text.slice(lineStart(this.excerpt.text, start - 1), start - 1));
  }

  private block(node: SyntaxNode, look: Look): void {
    switch (node.name) {
      case 'Paragraph':
      case 'Task':
        return this.lines(isEmptyTask(node, this.excerpt.text) ? [] : readInline(node, look, this.setting));
      case 'Blockquote':
        return this.inside(node, null, [...look, 'quote']);
      case 'BulletList':
      case 'OrderedList':
        return this.list(node, look);
      case 'Footnote': {
        const label = this.source(node.firstChild ?? node).slice(2, -1);
        return this.inside(node, [{ text: `[${label} `, look: ['muted'] }], [...look, 'muted']);
      }
      case 'FencedCode':
      case 'CodeBlock':
        return this.code(node);
      case 'Table':
        return writeTable(this.writer, node, this.beginLine(node.from), look, this.setting);
      case 'HorizontalRule':
        return this.line([], node.from, 'rule');
      case 'LinkReference':
        return this.verbatim(node.from, (node.getChild('URL') ?? node).to, ['muted']);
      case 'ConflictMarker':
        return this.line([{ text: formatMark(this.source(node)), look: ['warning'] }], node.from);
      case 'TooDeep':
        return this.verbatim(node.from, node.to, look);
      default:
        this.gapIsDue ||= this.containers.length === 0;
        return this.lines(readInline(node, HEADINGS[Number(node.name.at(-1)) - 1] ?? MINOR_HEADING, this.setting));
    }
  }

  private inside(node: SyntaxNode, marker: readonly Piece[] | null, look: Look): void {
    const width = marker ? marker.reduce((sum, { text }) => sum + textWidth(text), 0) : 2;
    const container = { x: this.indent(), width, marker, begun: node.from < this.excerpt.start };
    this.containers.push(container);
    this.children(node, look);
    if (!container.begun) this.line([], node.from);
    this.containers.pop();
  }

  private list(node: SyntaxNode, look: Look): void {
    const items = node.getChildren('ListItem');
    const mark = this.source(items[0]?.getChild('ListMark') ?? node);
    const first = parseInt(mark, 10);
    const digits = String(first + items.length - 1).length;
    const bullet = BULLETS[this.listDepth++ % BULLETS.length];
    items.forEach((item, index) => {
      const content = item.firstChild?.nextSibling;
      const task = content && (content.name === 'Task' || isEmptyTask(content, this.excerpt.text));
      const done = task && !this.source(content).startsWith('[ ]');
      const marker: Piece[] = [];
      if (node.name === 'OrderedList') {
        marker.push({ text: `${String(first + index).padStart(digits)}${mark.at(-1)} `, look: ['accent'] });
      } else if (!task) marker.push({ text: `${bullet} `, look: ['accent'] });
      if (task) marker.push(done ? { text: '☑ ', look: ['good'] } : { text: '☐ ', look: ['accent'] });
      this.noteGapBefore(item);
      this.inside(item, marker, look);
    });
    this.listDepth--;
  }

  private code(node: SyntaxNode): void {
    for (const { offset, text } of codeLines(node, this.excerpt.text)) {
      const role = this.inConflict && CONFLICT_MARKER.test(text) ? 'warning' : 'code';
      this.line([{ text: role === 'code' ? text : formatMark(text), look: [role] }], offset, 'code');
    }
  }

  private verbatim(from: number, to: number, look: Look): void {
    let offset = from;
    for (const text of this.excerpt.text.slice(from, to).split('\n')) {
      this.line([{ text, look }], offset);
      offset += text.length + 1;
    }
  }

  private lines(lines: readonly InlineLine[]): void {
    for (const { pieces, offset, alignment } of lines) this.line(pieces, offset, 'line', alignment);
  }

  private line(pieces: readonly Piece[], offset: number, kind?: 'line' | 'code' | 'rule', alignment?: Alignment): void {
    this.writer.line(pieces, this.excerpt.sourceOf(offset), this.beginLine(offset), kind, alignment);
  }

  private indent(): number {
    const inner = this.containers.at(-1);
    return inner ? inner.x + inner.width : 0;
  }

  /** Writes what goes before a line's own text: the blank line that is due, then indentation and markers. */
  private beginLine(offset: number): Margin {
    const { excerpt, writer } = this;
    const width = this.indent();
    const quotes = this.containers.filter(({ marker }) => !marker);
    if (this.gapIsDue && (writer.blocks.length > 0 || excerpt.range.from > 0)) {
      for (let left = spacing.paragraph; left > 0; left--) {
        const bars = quotes.filter(({ begun }) => begun).map(({ x }) => x);
        writer.line([], excerpt.sourceOf(offset - 1), { width, bars, markers: [] });
      }
    }
    this.gapIsDue = false;
    const markers = [];
    for (const container of this.containers) {
      if (container.marker && container.begun) writer.text += ' '.repeat(container.width);
      else if (container.marker) markers.push({ x: container.x, ...writer.write(container.marker) });
      container.begun = true;
    }
    return { width, bars: quotes.map(({ x }) => x), markers };
  }
}
