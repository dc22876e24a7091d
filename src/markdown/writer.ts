/** Styled text from other programs, as the Markdown that notex keeps. */

import type { Alignment } from './html.js';
import { type StyledRun, writeLine } from './write-line.js';

export type { StyledRun, TextStyle } from './write-line.js';

export interface ListItem {
  /** 0 in a list that is under no other. */
  readonly depth: number;
  /** `-`, `3.` or `C.`; empty for a further paragraph of the item above at this depth. */
  readonly marker: string;
  /** Gives the item a checkbox. */
  readonly done?: boolean;
}

export interface Paragraph {
  /** A line feed in a run breaks the line. A code block or a table is one verbatim run. */
  readonly runs: readonly StyledRun[];
  /** From 1 to 6. */
  readonly heading?: number;
  /** How many quotes it is in. */
  readonly quote?: number;
  readonly alignment?: Alignment;
  readonly item?: ListItem;
}

/** Lists and quotes are drawn no deeper than this, and their indents must not outgrow the text. */
const DEEPEST = 12;
const LINE_BREAK = /\r\n?|\n/;

function linesOf(runs: readonly StyledRun[]): string[] {
  const lines: StyledRun[][] = [[]];
  for (const run of runs) {
    run.text.split(LINE_BREAK).forEach((text, index) => {
      if (index > 0) lines.push([]);
      lines.at(-1)?.push({ ...run, text });
    });
  }
  const written = lines.map(writeLine);
  return written.slice(Math.max(0, written.findIndex(Boolean)), written.findLastIndex(Boolean) + 1);
}

/** Runs as Markdown that shows just their text and styles, with no blank line at either end. */
export function writeRuns(runs: readonly StyledRun[]): string {
  return linesOf(runs).join('\n');
}

function headingLines(level: number, runs: readonly StyledRun[]): string[] {
  const text = writeLine(runs.map((run) => ({ ...run, text: run.text.replace(/[\r\n]+/g, ' ') }))).trim();
  return text === '' ? [] : [`${'#'.repeat(Math.min(level, 6))} ${text.replace(/(?<=\s)#+$/, '\\$&')}`];
}

const kindOf = (marker: string) =>
  marker
    .replace(/\d+/, '1')
    .replace(/[a-z]+/, 'a')
    .replace(/[A-Z]+/, 'A');
const isLettered = (marker: string) => /^[a-z]/i.test(marker);

/** Follows the items of a list, to indent each under the text of its parent. */
class ListWriter {
  private markers: string[] = [];

  end(): void {
    this.markers = [];
  }

  /** `isTight` tells that the item needs no blank line before it. */
  write({ depth, marker, done }: ListItem, lines: readonly string[]): { lines: string[]; isTight: boolean } {
    const parents = this.markers.slice(0, Math.min(depth, DEEPEST));
    const sibling = this.markers[parents.length];
    const own = marker || (sibling ?? '');
    const startsSublist = parents.length > 0 && lines.length > 0 && (marker === '-' || marker === '1.');
    const isTight = marker !== '' && (sibling === undefined ? startsSublist : kindOf(sibling) === kindOf(marker));
    this.markers = own === '' ? parents : [...parents, own];

    // Lettered items are lines of a paragraph, under which nothing can be indented.
    const widthOf = (each: string) => (each === '' || isLettered(each) ? 0 : each.length + 1);
    const indent = ' '.repeat(parents.reduce((sum, each) => sum + widthOf(each), 0));
    const hanging = indent + ' '.repeat(widthOf(own));
    const box = done === undefined ? '' : done ? '[x] ' : '[ ] ';
    const [first = '', ...rest] = lines;
    const head = marker === '' ? hanging + first : `${indent}${marker} ${box}${first}`;
    return { lines: [head, ...rest.map((line) => line && hanging + line)], isTight };
  }
}

/** A whole text. Paragraphs that are empty, and are not items, are left out. */
export function writeMarkdown(paragraphs: Iterable<Paragraph>): string {
  const output: string[] = [];
  const list = new ListWriter();
  let above: { quote: number; alignment: Alignment } = { quote: 0, alignment: 'left' };
  for (const { runs, heading, item, quote = 0, alignment = 'left' } of paragraphs) {
    const own = heading ? headingLines(heading, runs) : linesOf(runs);
    if (own.length === 0 && !item?.marker) continue;
    const isRealigned = alignment !== above.alignment;
    if (!item || isRealigned || quote !== above.quote) list.end();
    const { lines, isTight } = item ? list.write(item, own) : { lines: own, isTight: false };
    const quotes = (count: number) => '> '.repeat(Math.min(count, DEEPEST));

    if (output.length > 0 && !isTight) output.push(isRealigned ? '' : quotes(Math.min(quote, above.quote)).trimEnd());
    if (isRealigned && above.alignment !== 'left') output.push('</div>', '');
    if (isRealigned && alignment !== 'left') output.push(`<div align="${alignment}">`, '');
    for (const line of lines) output.push(line === '' ? quotes(quote).trimEnd() : quotes(quote) + line);
    above = { quote, alignment };
  }
  if (above.alignment !== 'left') output.push('', '</div>');
  return output.join('\n');
}
