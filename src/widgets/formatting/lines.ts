import type { Text } from '@codemirror/state';
import { CONFLICT_MARKER } from '../../markdown/dialect.js';
import { FRONT_MATTER } from '../../markdown/nodes.js';
import { NotexError } from '../../model/errors.js';
import type { Range } from '../../model/text/fold.js';
import { type Direction, lineEnd } from '../text-area/boundaries.js';
import { fenceAfterLine, fenceBefore } from '../text-area/fences.js';
import type { Edit } from './edit.js';

/** No command looks further than this many lines from where it starts. */
const REACH = 1000;
const LONGEST_SELECTION = 200_000;
const LONGEST_HEAD = 200;
const LONGEST_FRONT_MATTER = 4096;
const LETTERS_NEARBY = 20;

const QUOTE_AND_INDENT = /^((?:[ \t]*> ?)*)([ \t]*)/;
const MARKER = /^((?:[-+*]|\d{1,9}[.)])[ \t]{1,4})(\[[ xX]\](?: |$))?/;
const LETTER_MARKER = /^([A-Za-z])\1{0,2}[.)] /;
const HEADING = /^#{1,6}(?: +|$)/;
const RULE = /^(?:(?:[-*_][ \t]*){3,}|=+ *|-- *)$/;
const OTHER_MARKUP = /^(?:(?=.*\|)(?=.*-)[ \t|:-]+$|\[[^\]^]+\]: |<\/?div\b[^<>]*>\s*$)/;
const FOOTNOTE = /^\[\^[^\s\]]+\]:[ \t]*/;

export function frontMatterLength(doc: Text): number {
  if (doc.sliceString(0, 3) !== '---') return 0;
  const found = FRONT_MATTER.exec(doc.sliceString(0, LONGEST_FRONT_MATTER).replaceAll('\r\n', '\n'))?.[0];
  return found ? Math.min(doc.length, doc.line(found.split('\n').length).to + 1) : 0;
}

/** A line, as the marks that start it: `> `, blanks, `1. `, `[ ] ` and `## `. Only its start is ever read. */
export class Line implements Range {
  readonly from: number;
  /** Before its LF or CR LF. */
  readonly to: number;
  readonly quote: string;
  readonly indent: string;
  /** The start of what follows the indent. */
  readonly head: string;
  readonly marker: string;
  readonly box: string;
  readonly heading: string;
  private isKnownCode: boolean | undefined;

  constructor(
    readonly doc: Text,
    readonly number: number,
  ) {
    this.from = doc.line(number).from;
    this.to = lineEnd(doc, this.from);
    const text = doc.sliceString(this.from, Math.min(this.to, this.from + LONGEST_HEAD));
    [, this.quote = '', this.indent = ''] = QUOTE_AND_INDENT.exec(text) ?? [];
    this.head = text.slice(this.quote.length + this.indent.length);
    const [, marker, box = ''] = (RULE.test(this.head) ? null : MARKER.exec(this.head)) ?? [];
    this.marker = marker ?? this.letterMarker();
    this.box = box;
    this.heading = HEADING.exec(this.head.slice(this.marker.length + box.length))?.[0] ?? '';
  }

  static at(doc: Text, offset: number): Line {
    return new Line(doc, doc.lineAt(offset).number);
  }

  get indentFrom(): number {
    return this.from + this.quote.length;
  }

  get markerFrom(): number {
    return this.indentFrom + this.indent.length;
  }

  get markerTo(): number {
    return this.markerFrom + this.marker.length;
  }

  get textFrom(): number {
    return this.markerTo + this.box.length + this.heading.length + (FOOTNOTE.exec(this.head)?.[0].length ?? 0);
  }

  get column(): number {
    return this.indent.replace(/ {0,3}\t/g, '    ').length;
  }

  get quoteDepth(): number {
    return this.quote.split('>').length - 1;
  }

  get isBlank(): boolean {
    return this.markerFrom === this.to;
  }

  get isItem(): boolean {
    return this.marker !== '' && !this.isCode;
  }

  /** To Markdown, such an item is a line of a paragraph. */
  get isLettered(): boolean {
    return LETTER_MARKER.test(this.marker);
  }

  get isFence(): boolean {
    const open = fenceBefore(this.doc, this.from);
    return fenceAfterLine(this.doc, this, open) !== open;
  }

  get isCode(): boolean {
    return (this.isKnownCode ??=
      fenceBefore(this.doc, this.from) !== '' ||
      fenceAfterLine(this.doc, this, '') !== '' ||
      this.from < frontMatterLength(this.doc) ||
      this.isIndentedCode());
  }

  /** Whether marks in it would show as they are, or spoil it. */
  get isVerbatim(): boolean {
    const { head } = this;
    return RULE.test(head) || OTHER_MARKUP.test(head) || CONFLICT_MARKER.test(this.quote + head) || this.isCode;
  }

  /** Whether it can be a heading or an item. */
  get isProse(): boolean {
    return !this.head.startsWith('|') && !this.isVerbatim;
  }

  get isPlain(): boolean {
    return !this.isBlank && this.textFrom === this.markerFrom && this.isProse;
  }

  /** Whether Markdown reads it as more of the paragraph in the line above. */
  continues(above: Line): boolean {
    return this.isPlain && !above.isBlank && !above.heading && above.isProse && this.quoteDepth <= above.quoteDepth;
  }

  beside(direction: Direction): Line | undefined {
    const number = this.number + direction;
    return number >= 1 && number <= this.doc.lines ? new Line(this.doc, number) : undefined;
  }

  /** The lines above or below, nearest first. */
  *walk(direction: Direction, reach = REACH): Generator<Line> {
    for (let line = this.beside(direction); line && reach-- > 0; line = line.beside(direction)) yield line;
  }

  /** The last line of the run from this one in which each `belongs` with the one before it. */
  farthest(direction: Direction, belongs: (line: Line, last: Line) => boolean, reach = REACH): Line {
    let last: Line | undefined;
    for (const line of this.walk(direction, reach)) {
      if (!belongs(line, last ?? this)) break;
      last = line;
    }
    return last ?? this;
  }

  nearest(direction: Direction, isWanted: (line: Line) => boolean): Line | undefined {
    for (const line of this.walk(direction)) if (isWanted(line)) return line;
    return undefined;
  }

  /** `J. Smith` starts with an initial, unless other lines nearby start with letters too. */
  private letterMarker(): string {
    const marker = LETTER_MARKER.exec(this.head)?.[0] ?? '';
    if (marker === '' || /^a\W/i.test(marker)) return marker;
    for (let distance = 1; distance <= LETTERS_NEARBY; distance++) {
      for (const number of [this.number - distance, this.number + distance]) {
        if (number < 1 || number > this.doc.lines) continue;
        const { from } = this.doc.line(number);
        const start = this.doc.sliceString(from, from + this.markerFrom - this.from + 6);
        if (LETTER_MARKER.test(start.replace(QUOTE_AND_INDENT, ''))) return marker;
      }
    }
    return '';
  }

  private isIndentedCode(): boolean {
    if (this.column < 4 || this.marker !== '') return false;
    const top = this.farthest(-1, (line) => line.isBlank || (line.column >= 4 && !line.marker), LETTERS_NEARBY);
    const above = top.beside(-1);
    return !above || (top.isBlank && !above.isBlank && above.column === 0 && above.textFrom === above.markerFrom);
  }
}

/** Whole lines, from the first to the last. */
export interface Lines {
  readonly first: Line;
  readonly last: Line;
}

export function eachOf({ first, last }: Lines): Line[] {
  return [first, ...first.walk(1, last.number - first.number)];
}

/** A selection that ends at the start of a line leaves that line out. */
export function linesIn(doc: Text, { from, to }: Range): Lines {
  if (to - from > LONGEST_SELECTION) {
    throw new NotexError('too-large', 'That is too much to format at once. Select at most {count} characters.', {
      count: LONGEST_SELECTION,
    });
  }
  return { first: Line.at(doc, from), last: Line.at(doc, Math.max(from, to - 1)) };
}

/** The selected lines that can be headings or items. A blank one counts only when it is the only one. */
export function selectedProse({ doc, selection }: Edit): Line[] {
  const lines = eachOf(linesIn(doc, selection));
  return lines.filter((line) => line.isProse && (!line.isBlank || lines.length === 1));
}

/** Grows to the blank lines on either side. Those in code do not count. */
export function blockAround({ first, last }: Lines): Lines {
  const isFilled = (line: Line) => !line.isBlank || line.isCode;
  return { first: first.farthest(-1, isFilled), last: last.farthest(1, isFilled) };
}

function runsInto(above: Line, line: Line): boolean {
  if (above.isBlank || above.heading || !above.isProse) return false;
  // Under text, a lone `-` would underline a heading.
  if (line.marker && !line.isLettered) return line.markerTo === line.to && !above.marker && above.column === 0;
  if (!line.isPlain && !line.isLettered) return false;
  const column = above.column + (above.isLettered ? 0 : above.marker.length);
  return line.quoteDepth < above.quoteDepth || (line.quoteDepth === above.quoteDepth && line.column < column);
}

/** Puts a blank line before each of these lines, and the next, that would be read as part of an item or quote above. */
export function keepApart(edit: Edit, firstNumber: number, lastNumber: number): void {
  const start = new Line(edit.doc, Math.max(1, firstNumber - 1));
  let above = start;
  const changes = [];
  for (const line of start.walk(1, lastNumber + 1 - start.number)) {
    if (runsInto(above, line)) changes.push({ from: line.from, insert: `${line.quote.trimEnd()}\n` });
    above = line;
  }
  edit.change(changes);
}
