import type { Text } from '@codemirror/state';
import type { Range } from '../../model/text/fold.js';
import type { Canvas } from '../../terminal/canvas.js';
import { theme } from '../theme.js';
import { snap, splitGraphemes } from './boundaries.js';
import { hitsIn, isSelectedHit, longestHit } from './find.js';
import { columnsOf, type Row } from './layout.js';
import { liveStyles, type StyleMap } from './live-styles.js';

/** Returns the column after the row. */
function paintRow(canvas: Canvas, y: number, doc: Text, row: Row, styles: StyleMap): number {
  let offset = row.from;
  let column = 0;
  let run = { column, text: '', style: styles.at(offset) };
  let afterTab = false;
  for (const grapheme of splitGraphemes(doc.sliceString(row.from, row.to))) {
    const style = styles.at(offset);
    // A lone mark must not join the spaces that stand for a tab.
    if (style !== run.style || afterTab) {
      canvas.text(run.column, y, run.text, run.style);
      run = { column, text: '', style };
    }
    const columns = columnsOf(grapheme, column);
    afterTab = grapheme === '\t';
    run.text += afterTab ? ' '.repeat(columns) : grapheme;
    column += columns;
    offset += grapheme.length;
  }
  return canvas.text(run.column, y, run.text, run.style);
}

/** Draws `rows` with their Markdown styled, the hits of the folded `term` marked, and the selection over both. */
export function paint(canvas: Canvas, doc: Text, rows: readonly Row[], selection: Range, term: string): void {
  const window = { from: rows[0]?.from ?? 0, to: rows.at(-1)?.to ?? 0 };
  const styles = liveStyles(doc, window);
  let selectionStyle = theme.selection;
  for (const hit of hitsIn(doc, term, snap(doc, window.from - longestHit(term), -1), window.to)) {
    if (isSelectedHit(doc, hit, selection)) selectionStyle = theme.currentHit;
    else styles.add(hit.from, hit.to, theme.hit);
  }
  styles.add(selection.from, selection.to, selectionStyle);

  rows.forEach((row, y) => {
    const column = paintRow(canvas, y, doc, row, styles);
    if (!row.endsLine) return;
    const isSelected = selection.from <= row.to && row.to < selection.to;
    const hasReturn = doc.sliceString(row.to, row.to + 1) === '\r';
    if (isSelected || hasReturn)
      canvas.text(column, y, hasReturn ? '\r' : ' ', isSelected ? selectionStyle : theme.muted);
  });
}
