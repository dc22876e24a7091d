import { fitColumns } from '../rich-text/columns.js';
import { readRichText } from '../rich-text/note.js';
import type { Block, Line, List, NoteSources, PlainNote, RichText, Sink, Table } from '../rich-text/rich-text.js';
import { escapeLatex } from './escape.js';
import { latexLine } from './inline.js';

const PREAMBLE = String.raw`\documentclass{article}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
\else
  \usepackage{fontspec}
  \IfFontExistsTF{DejaVu Serif}{\setmainfont{DejaVu Serif}\setmonofont{DejaVu Sans Mono}}{}
\fi
\usepackage[margin=2.5cm]{geometry}
\usepackage{amssymb,array,graphicx,longtable,parskip,xcolor}
\usepackage[normalem]{ulem}
\usepackage[colorlinks,urlcolor=blue]{hyperref}
\setlength{\fboxsep}{0pt}
\begin{document}
`;
const HEADINGS = ['section', 'subsection', 'subsubsection'];
const ALIGNMENTS = { left: '', center: '\\centering ', right: '\\raggedleft ', justify: '' };
/** LaTeX refuses lists and quotes that nest deeper. */
const DEEPEST = 4;
/** How many characters fit on a line in each size, and how many of them the rule between two columns takes. */
const LINE_CHARACTERS = { small: 90, scriptsize: 115 };
const COLUMN_GAP = 2;
const MANY_COLUMNS = 6;

/** Writes a note as a whole LaTeX document. */
export async function writeLatex(note: PlainNote, sources: NoteSources, sink: Sink): Promise<void> {
  for (const piece of new LatexDocument(readRichText(note, sources)).pieces()) await sink(piece);
}

function environment(name: string, content: string): string {
  return `\\begin{${name}}\n${content}\\end{${name}}\n\n`;
}

function code(lines: readonly string[]): string {
  const spelled = lines.map((line) => escapeLatex(line.replaceAll('\t', '    ')).replaceAll(' ', '\\ '));
  return `{\\ttfamily\\raggedright\n${spelled.map((line) => `\\mbox{}${line}`).join('\\\\\n')}\\par}\n\n`;
}

function lengthOf(cell: readonly Line[]): number {
  const lengths = cell.map((runs) => runs.reduce((sum, run) => sum + ('text' in run ? run.text.length : 1), 0));
  return lengths.reduce((longest, length) => Math.max(longest, length), 0);
}

class LatexDocument {
  /** The footnotes that have been referred to and are still to be written, and those that are done. */
  private readonly due = new Set<number>();
  private readonly written = new Set<number>();

  constructor(private readonly text: RichText) {}

  *pieces(): Generator<string> {
    const { title, facts, blocks, footnotes } = this.text;
    yield `${PREAMBLE}\n{\\LARGE\\bfseries ${escapeLatex(title)}\\par}\n\n`;
    if (facts !== '') yield `\\textcolor{gray}{${escapeLatex(facts)}}\n\n`;
    for (const block of blocks) yield this.block(block, 0) + this.dueFootnotes();
    footnotes.forEach((_, index) => this.due.add(index + 1));
    yield `${this.dueFootnotes()}\\end{document}\n`;
  }

  /** They follow the block that refers to them, since a heading or a table's head cannot hold one. */
  private dueFootnotes(): string {
    let latex = '';
    for (const number of this.due) {
      if (this.written.has(number)) continue;
      this.written.add(number);
      latex += `\\footnotetext[${number}]{${this.blocks(this.text.footnotes[number - 1] ?? [], 1).trimEnd()}}\n\n`;
    }
    this.due.clear();
    return latex;
  }

  private lines(lines: readonly Line[], between: string): string {
    for (const run of lines.flat()) if (run.kind === 'footnote') this.due.add(run.number);
    return lines.map(latexLine).join(between);
  }

  private blocks(blocks: readonly Block[], depth: number): string {
    return blocks.map((block) => this.block(block, depth)).join('');
  }

  private block(block: Block, depth: number): string {
    switch (block.kind) {
      case 'paragraph': {
        const latex = this.lines(block.lines, '\\\\\n');
        const alignment = ALIGNMENTS[block.alignment];
        return alignment === '' ? `${latex}\n\n` : `{${alignment}${latex}\\par}\n\n`;
      }
      case 'heading': {
        const latex = ALIGNMENTS[block.alignment] + this.lines(block.lines, ' ');
        const command = depth === 0 ? HEADINGS[block.level - 1] : undefined;
        return command ? `\\${command}*{${latex}}\n\n` : `{\\bfseries ${latex}\\par}\n\n`;
      }
      case 'quote': {
        const latex = this.blocks(block.blocks, depth + 1);
        return depth < DEEPEST ? environment('quote', latex) : latex;
      }
      case 'code':
        return code(block.lines);
      case 'rule':
        return '\\noindent\\rule{\\linewidth}{0.4pt}\n\n';
      case 'list':
        return this.list(block, depth);
      case 'table':
        return this.table(block, depth);
    }
  }

  private list({ numbering, items }: List, depth: number): string {
    const written = items.map(({ marker, done, blocks }) => {
      const box = done === null ? '' : done ? '$\\boxtimes$' : '$\\square$';
      const label = [escapeLatex(marker), box].filter(Boolean).join('~');
      const content = this.blocks(blocks, depth + 1).trimEnd();
      if (depth >= DEEPEST) return `${label || '\\textbullet{}'}~${content}\n\n`;
      return `\\item${label && `[${label}]`} ${content}\n`;
    });
    return depth < DEEPEST ? environment(numbering ? 'enumerate' : 'itemize', written.join('')) : written.join('');
  }

  private table({ alignments, rows }: Table, depth: number): string {
    const wanted = alignments.map((_, column) =>
      rows.reduce((longest, cells) => Math.max(longest, lengthOf(cells[column] ?? []) + 1), 0),
    );
    const size = alignments.length > MANY_COLUMNS ? 'scriptsize' : 'small';
    const widths = fitColumns(wanted, LINE_CHARACTERS[size] - COLUMN_GAP * alignments.length);
    const columns = alignments.map((alignment, column) => {
      const share = ((widths[column] ?? 1) / LINE_CHARACTERS[size]).toFixed(3);
      return `>{${ALIGNMENTS[alignment].trim() || '\\raggedright'}\\arraybackslash}p{${share}\\linewidth}`;
    });
    // Only a table that stands in the text itself can go on to another page.
    const name = depth === 0 ? 'longtable' : 'tabular';
    const written = rows.map((cells, index) => {
      const latex = cells.map((lines) => this.lines(lines, '\\newline '));
      if (index > 0) return `${latex.join(' & ')} \\\\ \\hline\n`;
      return `${latex.map((head) => `\\textbf{${head}}`).join(' & ')} \\\\ \\hline${depth === 0 ? '\\endhead' : ''}\n`;
    });
    const start = `\\begin{${name}}${depth === 0 ? '[l]' : ''}{|${columns.join('|')}|}\n\\hline\n`;
    return `{\\${size}\\setlength{\\tabcolsep}{4pt}\n${start}${written.join('')}\\end{${name}}}\n\n`;
  }
}
