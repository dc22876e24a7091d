import type { SyntaxNode } from '@lezer/common';
import { cellsOf, columnAlignments } from '../../markdown/nodes.js';
import { TABLE_SAMPLE } from './excerpt.js';
import { type InlineSetting, readInline } from './inline.js';
import type { Look, Margin, PassageWriter, Piece } from './passage.js';

/** The pieces in each column of a table's row. */
function readCells(row: SyntaxNode, columns: number, look: Look, setting: InlineSetting): Piece[][] {
  return cellsOf(row, columns).map((cell) =>
    (cell ? readInline(cell, look, setting) : []).flatMap(({ pieces }, index) =>
      index > 0 ? [{ text: '\n', look }, ...pieces] : pieces,
    ),
  );
}

export function writeTable(
  writer: PassageWriter,
  node: SyntaxNode,
  margin: Margin,
  look: Look,
  setting: InlineSetting,
): void {
  const { excerpt } = setting;
  const alignments = columnAlignments(node, excerpt.text);
  const beganEarlier = node.from < excerpt.start;
  const goesOn = excerpt.tableGoesOn && node.to >= excerpt.text.length;
  // The rows of the lead-in are read too, for their widths.
  const withLeadIn = { ...setting, excerpt: { ...excerpt, start: 0 } };
  const read = [...node.getChildren('TableHeader'), ...node.getChildren('TableRow')].map((row, index) => ({
    offset: row.from,
    cells: readCells(row, alignments.length, index === 0 ? [{ bold: true }] : look, withLeadIn),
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
    alignments,
    rows,
    sample,
    beganEarlier,
    goesOn,
  });
}
