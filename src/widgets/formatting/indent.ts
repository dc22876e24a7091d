import { type Edit, editCommand } from './edit.js';
import {
  endOfItem,
  FIRST_MARKERS,
  numberAfterSibling,
  numberOn,
  ordinalOf,
  parentOf,
  remarked,
  shifted,
  siblingsOf,
} from './items.js';
import { eachOf, keepApart, Line, linesIn } from './lines.js';

const CODE_INDENT = 2;

/** Moves items of one list to another column, where they take markers like `model`. Returns their last line. */
function moveItems(edit: Edit, first: Line, last: Line, column: number, model: string): number {
  const later = first === last ? [] : [...siblingsOf(first, 1)].filter(({ number }) => number <= last.number);
  const end = endOfItem(later.at(-1) ?? first).number;
  // Letters cannot have checkboxes.
  const markerOf = ({ box, marker }: Line) => (box && /^[a-z]/i.test(model) ? marker : model);
  edit.change([first, ...later].map((item) => remarked(item, markerOf(item))));
  const lines = eachOf({ first: new Line(edit.doc, first.number), last: new Line(edit.doc, end) });
  edit.change(shifted(lines, column - first.column));
  numberAfterSibling(edit, first.number);
  return end;
}

function indentItems(edit: Edit, first: Line, last: Line): void {
  const above = first.nearest(-1, (line) => !line.isBlank && line.column <= first.column + 1);
  if (!above?.isItem || above.column < first.column - 1 || above.quoteDepth !== first.quoteDepth) return;
  const column = above.column + above.marker.length;
  const child = eachOf({ first: above, last: endOfItem(above) }).findLast(
    (line) => line.isItem && line.number > above.number && line.column < column + 2,
  );
  // Letters under letters would be lines of one paragraph.
  const model = child?.marker ?? (first.isLettered && above.isLettered ? FIRST_MARKERS.bullet : first.marker);
  const end = moveItems(edit, first, last, child?.column ?? column, model);
  numberOn(edit, above.number, ordinalOf(above.marker));
  keepApart(edit, first.number, end);
}

export function outdentItems(edit: Edit, first: Line, last: Line): void {
  const parent = parentOf(first);
  if (!parent) return;
  const end = moveItems(edit, first, last, parent.column, parent.marker);
  // The items that came after them are now under the last.
  const next = new Line(edit.doc, end).nearest(1, (line) => !line.isBlank);
  if (next?.isItem && next.column > parent.column + 1) {
    const owner = parentOf(next) ?? parent;
    const rest = [...siblingsOf(next, 1)].at(-1);
    const lines = eachOf({ first: next, last: endOfItem(rest ?? next) });
    edit.change(shifted(lines, owner.column + owner.marker.length - next.column));
    numberAfterSibling(edit, next.number);
  }
  keepApart(edit, first.number, end);
}

const isWithinCode = (line: Line) => line.isCode && !line.isFence;

/** An item goes under the one before it, and code gets blanks. Other text is quoted, as blanks would make code of it. */
export const indent = editCommand((edit) => {
  const { first, last } = linesIn(edit.doc, edit.selection);
  const lines = eachOf({ first, last });
  if (first.isItem) return indentItems(edit, first, last);
  if (lines.every(isWithinCode)) return edit.change(shifted(lines, CODE_INDENT));
  const isWithinItem = !first.isBlank && parentOf(first) !== undefined;
  edit.change(lines.map((line) => ({ from: isWithinItem ? line.markerFrom : line.from, insert: '> ' })));
  keepApart(edit, last.number + 1, last.number);
});

export const outdent = editCommand((edit) => {
  const { first, last } = linesIn(edit.doc, edit.selection);
  const lines = eachOf({ first, last });
  if (first.isItem && parentOf(first)) return outdentItems(edit, first, last);
  if (lines.every(isWithinCode)) return edit.change(shifted(lines, -CODE_INDENT));
  if (lines.some(({ quote }) => quote !== '')) {
    edit.change(
      lines.map(({ from, quote }) => (quote ? { from: from + quote.lastIndexOf('>'), to: from + quote.length } : [])),
    );
  } else edit.change(shifted(lines, -first.column));
  keepApart(edit, first.number, last.number);
});
