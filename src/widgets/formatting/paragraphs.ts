import type { StateCommand } from '@codemirror/state';
import { editCommand } from './edit.js';
import { blockAround, eachOf, frontMatterLength, keepApart, Line, linesIn, selectedProse } from './lines.js';

const LONGEST_ENDING = 100;

/** Where what `pattern` matches at the end of a line starts. */
function endingOf(line: Line, pattern: RegExp): number {
  const end = line.doc.sliceString(Math.max(line.textFrom, line.to - LONGEST_ENDING), line.to);
  return line.to - (pattern.exec(end)?.[0].length ?? 0);
}

/** The `===` or `---` that makes a heading of the line above it. */
function underlineOf(line: Line): Line | undefined {
  const below = line.beside(1);
  return line.isPlain && below && /^(?:=+|--+) *$/.test(below.head) ? below : undefined;
}

function levelOf(line: Line): number {
  const underline = underlineOf(line);
  return underline ? (underline.head.startsWith('=') ? 1 : 2) : line.heading.trim().length;
}

/** Level 0 is plain text, which a heading also becomes when it is given its own level. */
export function toggleHeading(level: number): StateCommand {
  return editCommand((edit) => {
    const lines = selectedProse(edit);
    const insert = level === 0 || lines.every((line) => levelOf(line) === level) ? '' : `${'#'.repeat(level)} `;
    const changed = lines.filter((line) => insert !== '' || levelOf(line) > 0);
    edit.change(
      changed.map((line) => [
        // A letter becomes part of the heading, and a checkbox gives way to it.
        line.isLettered && !line.heading
          ? { from: line.markerFrom, insert }
          : { from: line.markerTo, to: line.markerTo + line.box.length + line.heading.length, insert },
        { from: line.heading ? endingOf(line, / +#+ *$/) : line.to, to: underlineOf(line)?.to ?? line.to },
      ]),
    );
    const [first, last] = [changed[0], changed.at(-1)];
    if (first && last && insert === '') keepApart(edit, first.number, last.number - 1);
  });
}

/** Joins the selected lines, or those between the blank lines round the cursor. Items and headings stay apart. */
export const joinLines = editCommand((edit) => {
  const selected = linesIn(edit.doc, edit.selection);
  const isOneLine = selected.first.number === selected.last.number;
  if (isOneLine && selected.first.isBlank) return;
  const lines = eachOf(isOneLine ? blockAround(selected) : selected);
  edit.change(
    lines.map((line, index) => {
      const above = lines[index - 1];
      if (!above || !line.continues(above)) return [];
      return { from: endingOf(above, /[ \t]*(?<!\\)\\?$/), to: line.textFrom, insert: ' ' };
    }),
  );
});

/** Starts the text with the title as a heading, or takes that heading away. */
export function toggleTitleHeading(title: string): StateCommand {
  return editCommand((edit) => {
    const heading = `# ${title.replace(/[\\`*~<[\]]|(?<![\p{L}\p{N}])[_#]|_(?![\p{L}\p{N}])|&(?=#?\w+;)/gu, '\\$&')}`;
    const line = Line.at(edit.doc, frontMatterLength(edit.doc));
    const below = line.beside(1);
    if (line.to - line.from === heading.length && edit.doc.sliceString(line.from, line.to) === heading) {
      const next = below?.isBlank ? below.beside(1) : below;
      edit.change({ from: line.from, to: next?.from ?? edit.doc.length });
    } else if (line.from < frontMatterLength(edit.doc)) edit.change({ from: line.to, insert: `\n${heading}\n\n` });
    else edit.change({ from: line.from, insert: `${heading}\n\n` });
  });
}
