import type { EditorState, StateCommand } from '@codemirror/state';
import { type Edit, editCommand } from './edit.js';
import { outdentItems } from './indent.js';
import {
  endOfItem,
  FIRST_MARKERS,
  listOf,
  type ListStyle,
  markerFor,
  numberAfterSibling,
  numberOn,
  ordinalOf,
  parentOf,
  remarked,
  siblingOf,
  styleOf,
} from './items.js';
import { eachOf, keepApart, Line, selectedProse } from './lines.js';
import { breakLine } from './styles.js';

const CYCLE: readonly ListStyle[] = ['bullet', 'number', 'capital', 'small', 'none'];
/** Only these can have checkboxes. */
const MARKDOWN_STYLES: readonly ListStyle[] = ['bullet', 'number'];
const OPEN_BOX = '[ ] ';
const DONE_BOX = '[x] ';

/** The item that a line is, or is more text of. */
function itemAt(line: Line): Line {
  return line.isItem || line.isBlank ? line : (parentOf(line) ?? line);
}

/** The selected lines, less those that lie under another; or the list or the run of plain lines at the cursor. */
function listLines(edit: Edit): Line[] {
  const selected = selectedProse(edit);
  const [line] = selected;
  if (line && edit.selection.empty) {
    const item = itemAt(line);
    if (item.isItem) return listOf(item);
    if (!line.isPlain) return [line];
    const belongs = (other: Line) => other.isPlain && other.quote === line.quote && !itemAt(other).isItem;
    return eachOf({ first: line.farthest(-1, belongs), last: line.farthest(1, belongs) });
  }
  let covered = 0;
  return selected.filter((one) => one.number > covered && (covered = endOfItem(one).number));
}

function restyleList(choose: (lines: readonly Line[], present: ListStyle) => ListStyle): StateCommand {
  return editCommand((edit) => {
    const lines = listLines(edit);
    const [first, last] = [lines[0], lines.at(-1)];
    if (!first || !last) return;
    const present = styleOf(first.marker);
    const style = choose(lines, lines.every(({ marker }) => styleOf(marker) === present) ? present : 'none');
    const end = endOfItem(last).number;
    const boxOf = (line: Line) => (MARKDOWN_STYLES.includes(style) ? line.box : '');
    edit.change(lines.map((line, index) => remarked(line, markerFor(FIRST_MARKERS[style], index + 1), boxOf(line))));
    numberAfterSibling(edit, first.number);
    keepApart(edit, first.number, end);
  });
}

/** A list with checkboxes has only the styles that keep them. */
export const cycleList = restyleList((lines, present) => {
  const cycle = lines.some(({ box }) => box !== '') ? MARKDOWN_STYLES : CYCLE;
  return cycle[(cycle.indexOf(present) + 1) % cycle.length] ?? 'none';
});

export function toggleList(style: ListStyle): StateCommand {
  return restyleList((_, present) => (present === style ? 'none' : style));
}

export const renumberLists = editCommand((edit) => {
  const items = selectedProse(edit).map(itemAt);
  const done = new Set<number>();
  for (const { number } of items.filter(({ isItem }) => isItem)) {
    if (done.has(number)) continue;
    const list = listOf(new Line(edit.doc, number));
    for (const item of list) done.add(item.number);
    numberAfterSibling(edit, list[0]?.number ?? number);
  }
});

function setBoxes(choose: (lines: readonly Line[]) => string): StateCommand {
  return editCommand((edit) => {
    const lines = [...new Map(selectedProse(edit).map((line) => [itemAt(line).number, itemAt(line)])).values()];
    const box = choose(lines);
    edit.change(
      lines.map((line) => {
        const marker = line.marker && !line.isLettered ? line.marker : FIRST_MARKERS.bullet;
        return {
          from: line.markerFrom,
          to: line.markerTo + line.box.length + line.heading.length,
          insert: marker + box,
        };
      }),
    );
    const last = lines.at(-1);
    if (last && !last.marker) keepApart(edit, last.number + 1, last.number);
  });
}

const isOpen = ({ box }: Line) => box.startsWith('[ ]');
const isDone = (line: Line) => line.box !== '' && !isOpen(line);

/** Gives open checkboxes, or takes them away where all are open. */
export const toggleCheckbox = setBoxes((lines) => (lines.every(isOpen) ? '' : OPEN_BOX));
export const toggleDone = setBoxes((lines) => (lines.every(isDone) ? OPEN_BOX : DONE_BOX));

export function isInItemText({ doc, selection }: EditorState): boolean {
  const line = Line.at(doc, selection.main.head);
  return selection.main.empty && selection.main.head >= line.textFrom && line.isItem;
}

function endList(edit: Edit, item: Line): void {
  if (parentOf(item)) return outdentItems(edit, item, item);
  // Without a blank line, the text to come would be more of the last item.
  const gap = item.beside(-1)?.isBlank === false ? `${item.quote.trimEnd()}\n` : '';
  const insert = gap + item.quote;
  edit.change({ from: item.from, to: item.to, insert });
  edit.select(item.from + insert.length);
}

/** For Enter in an item: starts the next, or on an empty one goes out a level or ends the list. */
export const continueList = editCommand((edit) => {
  const { head } = edit.selection;
  const item = Line.at(edit.doc, head);
  if (item.to - item.textFrom < 100 && edit.doc.sliceString(item.textFrom, item.to).trim() === '') {
    return endList(edit, item);
  }
  const ordinal = ordinalOf(item.marker);
  // Some write `1.` before every item, and leave the counting to Markdown.
  const counts = siblingOf(item, 1)?.marker !== item.marker && siblingOf(item, -1)?.marker !== item.marker;
  const prefix = (marker: string) => item.quote + item.indent + marker + (item.box && OPEN_BOX);
  if (head === item.textFrom) edit.change({ from: item.from, insert: `${prefix(item.marker)}\n` });
  else {
    const blanks = /^[ \t]*/.exec(edit.doc.sliceString(head, head + 100))?.[0] ?? '';
    edit.change({ from: head, to: head + blanks.length });
    breakLine(edit, prefix(item.marker));
  }
  if (counts) numberOn(edit, item.number + 1, ordinal + 1);
});
