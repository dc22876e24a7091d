import type { SyntaxNode } from '@lezer/common';
import type { Alignment } from './html.js';

export const FRONT_MATTER = /^---\n[\w-]+:.*\n(?:(?:[\w-]+:.*|[ \t#-].*|)\n)*?---(?=\n|$)/;

/** Inline nodes that are markup only. */
export const HIDDEN_MARKS = new Set([
  ...['CodeMark', 'EmphasisMark', 'HeaderMark', 'QuoteMark', 'StrikethroughMark'],
  ...['Comment', 'HardBreak', 'TaskMarker'],
]);

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The parser wants a space after the box, which a task without text may lack. */
export function isEmptyTask(node: SyntaxNode, text: string): boolean {
  const isBox = node.name === 'Paragraph' && /^\[[ xX]\]$/.test(text.slice(node.from, node.to));
  return isBox && node.prevSibling?.name === 'ListMark';
}

/** The lines of a code block, without the indentation of its fence. */
export function codeLines(node: SyntaxNode, source: string): { offset: number; text: string }[] {
  const fenceColumn = node.name === 'FencedCode' ? node.from - lineStart(source, node.from) : 0;
  const lines = [{ offset: node.from, text: '' }];
  const parts = node.getChildren('CodeText');
  for (const part of parts) {
    let offset = part.from;
    for (const text of source.slice(part.from, part.to).split('\n')) {
      const excess = Math.min(fenceColumn - (offset - lineStart(source, offset)), text.search(/[^ ]|$/));
      const line = { offset, text: text.slice(Math.max(0, excess)) };
      // A part goes on with the line that the part before it began.
      if (offset > part.from) lines.push(line);
      else if (text !== '') lines[lines.length - 1] = line;
      offset += text.length + 1;
    }
  }
  return parts.length > 0 ? lines : [];
}

export function columnAlignments(table: SyntaxNode, text: string): Alignment[] {
  const { from, to } = table.getChild('TableDelimiter') ?? table;
  return (text.slice(from, to).match(/:?-+:?/g) ?? []).map((delimiter) => {
    if (!delimiter.endsWith(':')) return 'left';
    return delimiter.startsWith(':') ? 'center' : 'right';
  });
}

/** The cells of a table's row by column. An empty cell has no node, so the delimiters tell the column. */
export function cellsOf(row: SyntaxNode, columns: number): (SyntaxNode | null)[] {
  const cells: (SyntaxNode | null)[] = [null];
  for (let child = row.firstChild; child; child = child.nextSibling) {
    if (child.name === 'TableDelimiter' && child.from > row.from) cells.push(null);
    if (child.name === 'TableCell') cells[cells.length - 1] = child;
  }
  return cells.slice(0, columns);
}
