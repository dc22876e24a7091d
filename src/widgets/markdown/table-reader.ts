import type { SyntaxNode } from '@lezer/common';
import { TABLE_SAMPLE } from './excerpt.js';
import { type InlineSetting, readInline } from './inline.js';
import type { Alignment, Look, Margin, PassageWriter, Piece } from './passage.js';

function alignmentOf(delimiter: string): Alignment {
  if (!delimiter.endsWith(':')) return 'left';
  return delimiter.startsWith(':') ? 'center' : 'right';
}

/** The pieces in each column of a table's row. An empty cell has no node, so the delimiters tell the column. */
function readCells(row: SyntaxNode, columns: number, look: Look, setting: InlineSetting): Piece[][] {
  const cells: Piece[][] = [[]];
  for (let child = row.firstChild; child; child = child.nextSibling) {
    if (child.name === 'TableDelimiter' && child.from > row.from) cells.push([]);
    if (child.name !== 'TableCell') continue;
    const lines = readInline(child, look, setting);
    cells[cells.length - 1] = lines.flatMap(({ pieces }, index) =>
      index > 0 ? [{ text: '\n', look }, ...pieces] : pieces,
    );
  }
  return cells.slice(0, columns);
}

export function writeTable(
  writer: PassageWriter,
  node: SyntaxNode,
  margin: Margin,
  look: Look,
  setting: InlineSetting,
): void {
  const { excerpt } = setting;
  const underline = node.getChild('TableDelimiter') ?? node;
  const delimiters = excerpt.text.slice(underline.from, underline.to).match(/:?-+:?/g) ?? [];
  const beganEarlier = node.from < excerpt.start;
  const goesOn = excerpt.tableGoesOn && node.to >= excerpt.text.length;
  // The rows of the lead-in are read too, for their widths.
  const withLeadIn = { ...setting, excerpt: { ...excerpt, start: 0 } };
  const read = [...node.getChildren('TableHeader'), ...node.getChildren('TableRow')].map((row, index) => ({
    offset: row.from,
    cells: readCells(row, delimiters.length, index === 0 ? [{ bold: true }] : look, withLeadIn),
  }));
  const sample = read
    .filter(({ offset }) => !(beganEarlier || goesOn) || offset - node.from < TABLE_SAMPLE)
    .map(({ cells }) => cells.map((pieces) => pieces.map(({ text }) => text).join('')));

  const from = writer.text.length;
  const rows = read
    .filter(({ offset }) => offset >= excerpt.start)
    .map(({ offset, cells }) => {
      const start = writer.text.length;
      const ranges = cells.map((pieces, column) => {
        if (column > 0) writer.text += '\t';
        return writer.write(pieces);
      });
      writer.text += '\n';
      return { source: excerpt.sourceOf(offset), from: start, to: writer.text.length - 1, cells: ranges };
    });
  const place = { source: excerpt.sourceOf(node.from), from, to: writer.text.length - 1, margin };
  writer.blocks.push({
    kind: 'table',
    ...place,
    alignments: delimiters.map(alignmentOf),
    rows,
    sample,
    beganEarlier,
    goesOn,
  });
}
