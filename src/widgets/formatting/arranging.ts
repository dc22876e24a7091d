import type { StateCommand } from '@codemirror/state';
import type { Direction } from '../text-area/boundaries.js';
import { isWrapperTag, wrapperAround } from './alignment.js';
import { type Edit, editCommand } from './edit.js';
import { endOfItem, numberOn, ordinalOf, parentOf, siblingOf } from './items.js';
import { blockAround, eachOf, frontMatterLength, keepApart, type Line, type Lines, linesIn } from './lines.js';

const withItsItems = (line: Line): Lines => ({ first: line, last: endOfItem(line) });
const edgeOf = ({ first, last }: Lines, direction: Direction) => (direction < 0 ? first : last);
const isFilled = (line: Line) => !line.isBlank;
const isGap = (line: Line | undefined) => !line || line.isBlank;

/** The selected lines, and all that lies under the items among them. */
function selectedParagraphs({ doc, selection }: Edit): Lines {
  const { first, last } = linesIn(doc, selection);
  let end = endOfItem(first);
  for (const line of eachOf({ first, last })) if (line.number > end.number) end = endOfItem(line);
  return { first, last: end };
}

/** What moves, and what it changes places with: an item, a line of the same block, or else a whole block. */
function tradeOf(own: Lines, direction: Direction): [Lines, Lines] | undefined {
  const edge = edgeOf(own, direction);
  if (own.first.isItem) {
    const next = direction < 0 ? siblingOf(own.first, -1) : own.last.nearest(1, isFilled);
    if (next && siblingOf(next, direction < 0 ? 1 : -1) && Math.abs(next.column - own.first.column) < 2) {
      return [own, withItsItems(next)];
    }
    if (parentOf(own.first)) return undefined;
  }
  const beside = edge.beside(direction);
  const isLoose = (line: Line) => (edge.isCode ? line.isCode && !line.isFence : isFilled(line) && line.isProse);
  const isRow = (line: Line) => line.head.startsWith('|') && !line.isVerbatim;
  if (beside && ((isLoose(edge) && isLoose(beside)) || (isRow(edge) && isRow(beside)))) {
    let other = beside;
    for (let outer = parentOf(other); outer && outer.column >= own.first.column; outer = parentOf(outer)) other = outer;
    if (direction > 0 || endOfItem(other).number < own.first.number) return [own, withItsItems(other)];
    return undefined;
  }
  if (own.first.isBlank && own.last.isBlank) return undefined;

  let block = blockAround(own);
  let next = edgeOf(block, direction).nearest(direction, isFilled);
  const wrapper = wrapperAround(own.first);
  if (wrapper && (isWrapperTag(own.first) || (next && isWrapperTag(next)))) {
    block = wrapper;
    next = edgeOf(block, direction).nearest(direction, isFilled);
  }
  if (!next) return undefined;
  const other = (isWrapperTag(next) && wrapperAround(next)) || blockAround({ first: next, last: next });
  // A block that is too long to see the end of would be torn.
  const isWhole = ({ first, last }: Lines) => isWrapperTag(first) || [first.beside(-1), last.beside(1)].every(isGap);
  return isWhole(block) && isWhole(other) ? [block, other] : undefined;
}

export function moveParagraph(direction: Direction): StateCommand {
  return editCommand((edit) => {
    const [own, other] = tradeOf(selectedParagraphs(edit), direction) ?? [];
    if (!own || !other) return;
    const [upper, lower] = direction < 0 ? [other, own] : [own, other];
    if (upper.last.number >= lower.first.number || upper.first.from < frontMatterLength(edit.doc)) return;
    const { doc, selection } = edit;
    const [start, gapFrom, gapTo, end] = [upper.first.from, upper.last.to, lower.first.from, lower.last.to];
    const gap = doc.sliceString(gapFrom, gapTo);
    // Only the shorter of the two is copied.
    if (gapFrom - start < end - gapTo) {
      edit.change([
        { from: start, to: gapTo },
        { from: end, insert: gap + doc.sliceString(start, gapFrom) },
      ]);
    } else {
      edit.change([
        { from: start, insert: doc.sliceString(gapTo, end) + gap },
        { from: gapFrom, to: end },
      ]);
    }
    const moved = (offset: number) => Math.min(offset, own.last.to) + (direction < 0 ? start - gapTo : end - gapFrom);
    edit.select(moved(selection.anchor), moved(selection.head));

    const areItems = upper.first.isItem && siblingOf(lower.first, -1) !== undefined;
    if (areItems) numberOn(edit, upper.first.number, ordinalOf(upper.first.marker));
    if (!areItems || upper.first.isLettered) {
      const seam = upper.first.number + lower.last.number - upper.last.number;
      for (const number of [lower.last.number + 1, seam, upper.first.number]) keepApart(edit, number, number - 1);
    }
  });
}

/** Takes the line end too, and one of the blank lines if there is one on either side. */
export const deleteParagraph = editCommand((edit) => {
  let { first, last } = selectedParagraphs(edit);
  const [before, after] = [first.nearest(-1, isFilled), last.nearest(1, isFilled)];
  const wrapper = before && after && isWrapperTag(before) && isWrapperTag(after) ? wrapperAround(first) : undefined;
  if (wrapper && isFilled(first)) ({ first, last } = wrapper);
  const isFollowed = after?.isItem && first.isItem && after.column === first.column && siblingOf(after, -1);

  const [above, below] = [first.beside(-1), last.beside(1)];
  const standsApart = isFilled(first) && !first.isCode && isGap(above) && isGap(below);
  const next = standsApart ? below?.beside(1) : below;
  const previous = standsApart ? (above?.beside(-1) ?? above) : above;
  const from = next ? first.from : (previous?.to ?? 0);
  edit.change({ from, to: next?.from ?? (previous ? last.to : edit.doc.length) });
  edit.select(from);
  if (isFollowed && after) {
    numberOn(edit, edit.doc.lineAt(edit.changes.mapPos(after.from, 1)).number, ordinalOf(first.marker));
  }
});
