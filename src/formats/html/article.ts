import type { Alignment } from '../../markdown/html.js';
import { readRichText } from '../rich-text/note.js';
import type { Block, Line, List, Marks, NoteSources, Picture, PlainNote, Sink, Table } from '../rich-text/rich-text.js';
import { escapeHtml } from './escape.js';
import { dataAddress } from './pictures.js';

type Pieces = Generator<string, void, void>;

const ELEMENTS = [
  ['bold', 'strong'],
  ['italic', 'em'],
  ['underline', 'u'],
  ['strike', 's'],
  ['code', 'code'],
] as const;
// A style, since word processors do not know `<mark>`.
const HIGHLIGHT = '#fff176';
/** A table with more is set smaller, to fit on paper. */
const MANY_COLUMNS = 8;

/** Writes a note as an `<article>` with this id. The ids inside start with it, so one page can hold many notes. */
export async function writeHtmlArticle(note: PlainNote, sources: NoteSources, sink: Sink, id = 'note'): Promise<void> {
  for (const piece of new Article(sources, escapeHtml(id)).pieces(note)) await sink(piece);
}

function aligned(alignment: Alignment): string {
  return alignment === 'left' ? '' : ` style="text-align: ${alignment}"`;
}

function marked(text: string, marks: Marks): string {
  let html = escapeHtml(text);
  for (const [mark, name] of ELEMENTS) if (marks[mark]) html = `<${name}>${html}</${name}>`;
  const { color, background = marks.highlight && HIGHLIGHT } = marks;
  const style = [color && `color: ${color}`, background && `background-color: ${background}`].filter(Boolean);
  return style.length > 0 ? `<span style="${style.join('; ')}">${html}</span>` : html;
}

/** Every element and attribute is written here. Of a note, only escaped text reaches the output. */
class Article {
  constructor(
    private readonly sources: NoteSources,
    private readonly id: string,
  ) {}

  *pieces(note: PlainNote): Pieces {
    const { title, facts, blocks, footnotes } = readRichText(note, this.sources);
    yield `<article id="${this.id}">\n<h1>${escapeHtml(title)}</h1>\n`;
    if (facts !== '') yield `<p class="facts">${escapeHtml(facts)}</p>\n`;
    yield* this.blocks(blocks);
    if (footnotes.length > 0) yield '<hr>\n<ol class="footnotes">\n';
    for (const [index, footnote] of footnotes.entries()) {
      yield `<li id="${this.id}-footnote-${index + 1}">`;
      yield* this.blocks(footnote);
      yield '</li>\n';
    }
    yield `${footnotes.length > 0 ? '</ol>\n' : ''}</article>\n`;
  }

  private *blocks(blocks: readonly Block[]): Pieces {
    for (const block of blocks) yield* this.block(block);
  }

  private *block(block: Block): Pieces {
    switch (block.kind) {
      case 'paragraph':
        return yield* this.element('p', aligned(block.alignment), this.lines(block.lines));
      case 'heading': {
        const id = block.anchor === '' ? '' : ` id="${this.id}-heading-${block.anchor}"`;
        const name = `h${Math.min(block.level + 1, 6)}`;
        return yield* this.element(name, id + aligned(block.alignment), this.lines(block.lines));
      }
      case 'quote':
        return yield* this.element('blockquote', '', this.blocks(block.blocks));
      case 'code':
        return yield `<pre><code>${escapeHtml(block.lines.join('\n'))}</code></pre>\n`;
      case 'rule':
        return yield '<hr>\n';
      case 'list':
        return yield* this.list(block);
      case 'table':
        return yield* this.table(block);
    }
  }

  private *element(name: string, attributes: string, content: Iterable<string>): Pieces {
    yield `<${name}${attributes}>`;
    yield* content;
    yield `</${name}>\n`;
  }

  private *list({ numbering, start, items }: List): Pieces {
    // LibreOffice shows bullets for a nested list of type 1.
    const type = numbering === '1' ? '' : ` type="${numbering}"`;
    yield numbering ? `<ol${type} start="${start}">\n` : '<ul>\n';
    for (const { done, blocks } of items) {
      const [first] = blocks;
      const isBare = first?.kind === 'paragraph' && first.alignment === 'left';
      yield done === null || numbering ? '<li>' : '<li class="task">';
      if (done !== null) yield done ? '☑ ' : '☐ ';
      if (isBare) yield* this.lines(first.lines);
      yield* this.blocks(blocks.slice(isBare ? 1 : 0));
      yield '</li>\n';
    }
    yield numbering ? '</ol>\n' : '</ul>\n';
  }

  private *table({ alignments, rows }: Table): Pieces {
    // Word processors take borders, alignment and sizes from the old attributes only.
    yield '<table border="1" cellspacing="0" cellpadding="4">\n<thead>\n';
    for (const [index, cells] of rows.entries()) {
      yield '<tr>\n';
      for (const [column, lines] of cells.entries()) {
        const content = this.lines(lines);
        const sized = alignments.length > MANY_COLUMNS ? this.element('font', ' size="1"', content) : content;
        yield* this.element(index === 0 ? 'th' : 'td', ` align="${alignments[column]}"`, sized);
      }
      yield index === 0 ? '</tr>\n</thead>\n<tbody>\n' : '</tr>\n';
    }
    yield '</tbody>\n</table>\n';
  }

  private *lines(lines: readonly Line[]): Pieces {
    for (const [index, runs] of lines.entries()) {
      if (index > 0) yield '<br>\n';
      for (const run of runs) {
        if (run.kind === 'footnote') {
          yield `<sup><a href="#${this.id}-footnote-${run.number}">[${run.number}]</a></sup>`;
          continue;
        }
        const { heading, address = heading && `#${this.id}-heading-${heading}` } = run.marks;
        if (address) yield `<a href="${escapeHtml(address)}">`;
        if (run.kind === 'picture') yield* this.picture(run);
        else yield marked(run.text, run.marks);
        if (address) yield '</a>';
      }
    }
  }

  private *picture(picture: Picture): Pieces {
    const { text, marks, width } = picture;
    const address = dataAddress(picture, this.sources);
    if (!address) return yield marked(`[${text}]`, marks);
    const size = width ? ` width="${width.amount}${width.unit === '%' ? '%' : ''}"` : '';
    yield `<img alt="${escapeHtml(text)}"${size} src="`;
    yield* address;
    yield '">';
  }
}
