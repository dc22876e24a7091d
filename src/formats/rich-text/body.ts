import type { SyntaxNode } from '@lezer/common';
import type { BlockParser } from '@lezer/markdown';
import { readingParser } from '../../markdown/dialect.js';
import { lettersOf } from '../../markdown/headings.js';
import { Alignments } from '../../markdown/html.js';
import { linkDefinitions, normalLabel } from '../../markdown/links.js';
import { cellsOf, codeLines, columnAlignments, FRONT_MATTER, isEmptyTask } from '../../markdown/nodes.js';
import { Regions } from '../../markdown/regions.js';
import { hasConflictMarks } from '../../model/merge/marks.js';
import { type InlineSetting, readLines } from './inline.js';
import { Paragraphs } from './paragraphs.js';
import { type Block, type List, type NoteSources, plainLine, type Table } from './rich-text.js';

const LONGEST_PARAGRAPH = 4096;

const mayBeTableRow = (line: string) => line.replace(/\[\[[^[\]]*\]\]/g, '').includes('|');

/** The parser reads only so much markup in one paragraph, so a long run of lines is cut, as it is in the view. */
const longParagraph: BlockParser = {
  name: 'LongParagraph',
  endLeaf: (_, { text, indent, baseIndent }, { content }) =>
    content.length > LONGEST_PARAGRAPH && indent === baseIndent && !mayBeTableRow(text),
};

/** The parser would end a comment at a blank line. */
function withoutLongComments(text: string): string {
  let kept = '';
  let at = 0;
  for (const { kind, from, to } of new Regions(text).overlapping(0, text.length)) {
    if (kind !== 'comment') continue;
    kept += `${text.slice(at, from)}\n`;
    at = to;
  }
  return kept + text.slice(at);
}

/** Reads Markdown by the rules of the view. */
export function readBody(body: string, sources: NoteSources): { blocks: Block[]; footnotes: Block[][] } {
  const whole = body.replace(/\r\n?/g, '\n');
  const frontMatter = FRONT_MATTER.exec(whole)?.[0] ?? '';
  const reader = new BodyReader(withoutLongComments(whole.slice(frontMatter.length)), sources);
  const blocks = reader.read();
  if (frontMatter !== '') blocks.unshift({ kind: 'code', lines: frontMatter.split('\n').slice(1, -1) });
  return { blocks, footnotes: reader.footnotes };
}

class BodyReader {
  readonly footnotes: Block[][] = [];
  private readonly numbers = new Map<string, number>();
  private readonly anchors = new Set<string>();
  private readonly paragraphs = new Paragraphs();
  private readonly setting: InlineSetting;

  constructor(
    private readonly text: string,
    sources: NoteSources,
  ) {
    this.setting = {
      text,
      sources,
      alignments: new Alignments(),
      definitions: linkDefinitions([text]),
      footnotes: this.numbers,
      lastClosings: new Map(['p', 'div'].map((name) => [name, text.lastIndexOf(`</${name}>`)])),
    };
  }

  read(): Block[] {
    const tree = readingParser(hasConflictMarks(this.text))
      .configure({ parseBlock: [longParagraph] })
      .parse(this.text);
    // A footnote is referred to before it is defined.
    tree.iterate({
      enter: ({ name, node, type }) => {
        if (name === 'Footnote') this.numberOf(node);
        return type.is('Block');
      },
    });
    return this.children(tree.topNode);
  }

  private source({ from, to }: SyntaxNode): string {
    return this.text.slice(from, to);
  }

  private numberOf(footnote: SyntaxNode): number {
    const label = normalLabel(this.source(footnote.firstChild ?? footnote).slice(2, -2));
    const number = this.numbers.get(label) ?? this.footnotes.push([]);
    this.numbers.set(label, number);
    return number;
  }

  private children(parent: SyntaxNode): Block[] {
    const blocks: Block[][] = [];
    for (let child = parent.firstChild; child; child = child.nextSibling) {
      if (child.type.is('Block')) blocks.push(this.block(child));
    }
    return blocks.flat();
  }

  private block(node: SyntaxNode): Block[] {
    switch (node.name) {
      case 'Paragraph':
      case 'Task':
        return isEmptyTask(node, this.text) ? [] : this.paragraphs.of(readLines(node, this.setting));
      case 'Blockquote':
        return [{ kind: 'quote', blocks: this.children(node) }];
      case 'BulletList':
      case 'OrderedList':
        return [this.list(node)];
      case 'Footnote': {
        const index = this.numberOf(node) - 1;
        const blocks = this.children(node);
        this.footnotes[index] = [...(this.footnotes[index] ?? []), ...blocks];
        return [];
      }
      case 'FencedCode':
      case 'CodeBlock':
        return [{ kind: 'code', lines: codeLines(node, this.text).map(({ text }) => text) }];
      case 'Table':
        return [this.table(node)];
      case 'HorizontalRule':
        return [{ kind: 'rule' }];
      case 'LinkReference':
        return [];
      case 'ConflictMarker':
      case 'TooDeep':
        return [{ kind: 'paragraph', lines: [plainLine(this.source(node))], alignment: 'left' }];
      default:
        return [this.heading(node)];
    }
  }

  private heading(node: SyntaxNode): Block {
    const read = readLines(node, this.setting);
    const letters = lettersOf(this.source(node));
    const anchor = this.anchors.has(letters) ? '' : letters;
    this.anchors.add(letters);
    const lines = read.map(({ runs }) => runs);
    return { kind: 'heading', level: Number(node.name.at(-1)), anchor, lines, alignment: read[0]?.alignment ?? 'left' };
  }

  private list(node: SyntaxNode): List {
    const nodes = node.getChildren('ListItem');
    const mark = this.source(nodes[0]?.getChild('ListMark') ?? node);
    const numbering = node.name === 'OrderedList' ? '1' : null;
    const start = numbering ? parseInt(mark, 10) : 1;
    const items = nodes.map((item, index) => {
      const content = item.firstChild?.nextSibling;
      const isTask = content && (content.name === 'Task' || isEmptyTask(content, this.text));
      return {
        marker: numbering ? `${start + index}${mark.at(-1)}` : '',
        done: isTask ? !this.source(content).startsWith('[ ]') : null,
        blocks: this.children(item),
      };
    });
    return { kind: 'list', numbering, start, items };
  }

  private table(node: SyntaxNode): Table {
    const alignments = columnAlignments(node, this.text);
    const rows = [...node.getChildren('TableHeader'), ...node.getChildren('TableRow')].map((row) => {
      const cells = cellsOf(row, alignments.length).map((cell) => (cell ? readLines(cell, this.setting) : []));
      return alignments.map((_, column) => cells[column]?.map(({ runs }) => runs) ?? []);
    });
    return { kind: 'table', alignments, rows };
  }
}
