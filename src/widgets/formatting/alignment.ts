import type { StateCommand } from '@codemirror/state';
import { type Alignment, Alignments, readTag } from '../../markdown/html.js';
import { type Edit, editCommand } from './edit.js';
import { blockAround, eachOf, Line, type Lines, linesIn } from './lines.js';

const LONGEST_WRAPPER = 32_768;
const OPENER = /^<div\s[^<>]*align[^<>]*>\s*$/i;
const CLOSER = /^<\/div>\s*$/i;
const INLINE_OPENER = /^<(p|div)\s[^<>]*align[^<>]*>/i;

const opens = (line: Line) => OPENER.test(line.head) && !line.isCode;
const closes = (line: Line) => CLOSER.test(line.head) && !line.isCode;
export const isWrapperTag = (line: Line): boolean => opens(line) || closes(line);

/** From the `<div align>` to the `</div>` that a line lies between, or is one of. */
export function wrapperAround(line: Line): Lines | undefined {
  // Few notes have any, and looking for the word is quicker than reading each line.
  if (!/<div/i.test(line.doc.sliceString(Math.max(0, line.from - LONGEST_WRAPPER), line.markerFrom + 4)))
    return undefined;
  const first = opens(line) ? line : line.nearest(-1, isWrapperTag);
  if (!first || !opens(first)) return undefined;
  const last = closes(line) ? line : line.nearest(1, isWrapperTag);
  return last && closes(last) ? { first, last } : undefined;
}

/** The tags of `<p align="right">text</p>`, as other programs write it. */
function inlineTags(line: Line) {
  const [opener = '', name] = INLINE_OPENER.exec(line.head.slice(line.textFrom - line.markerFrom)) ?? [];
  const closer = `</${name}>`;
  const end = line.to - closer.length;
  if (!opener || line.doc.sliceString(end, line.to).toLowerCase() !== closer.toLowerCase() || line.isCode) return [];
  return [
    { from: line.textFrom, to: line.textFrom + opener.length },
    { from: end, to: line.to },
  ];
}

function alignmentOf(line: Line): Alignment {
  const [inline] = inlineTags(line);
  const opener = inline ? line.doc.sliceString(inline.from, inline.to) : wrapperAround(line)?.first.head;
  const alignments = new Alignments();
  if (opener !== undefined) alignments.pass(readTag(opener), true);
  return alignments.current;
}

/** A tag's line, with the blank line on its inner side. */
function withGap(tag: Line) {
  const direction = opens(tag) ? 1 : -1;
  const gap = tag.beside(direction);
  const inner = gap?.isBlank ? gap.beside(direction) : gap;
  if (!inner) return [];
  return direction > 0 ? { from: tag.from, to: inner.from } : { from: inner.to, to: tag.to };
}

/** A list, a quote or a table is aligned as a whole. */
function linesToAlign({ doc, selection }: Edit): Lines {
  const selected = linesIn(doc, selection);
  const grown = (line: Line) => {
    const standsAlone = line.isProse && line.markerTo === line.from;
    return (
      wrapperAround(line) ?? (standsAlone ? { first: line, last: line } : blockAround({ first: line, last: line }))
    );
  };
  return { first: grown(selected.first).first, last: grown(selected.last).last };
}

/** The blank lines round the tags make other programs read the text between them as Markdown. */
export function toggleAlignment(alignment: Alignment): StateCommand {
  return editCommand((edit) => {
    const { first, last } = linesToAlign(edit);
    const present = alignmentOf(first);
    if (first.isCode) return;
    edit.change(eachOf({ first, last }).map((line) => (isWrapperTag(line) ? withGap(line) : inlineTags(line))));
    if (alignment === 'left' || alignment === present) return;

    const [from, to] = [edit.changes.mapPos(first.from, -1), edit.changes.mapPos(last.to, 1)];
    const gap = (offset: number, direction: 1 | -1) =>
      Line.at(edit.doc, offset).beside(direction)?.isBlank === false ? '\n' : '';
    const [opener, closer] = [`${gap(from, -1)}<div align="${alignment}">\n\n`, `\n\n</div>${gap(to, 1)}`];
    const [anchor = from, head = from] = [edit.selection.anchor, edit.selection.head].map((end) => Math.min(end, to));
    edit.change([
      { from, insert: opener },
      { from: to, insert: closer },
    ]);
    edit.select(anchor + opener.length, head + opener.length);
  });
}
