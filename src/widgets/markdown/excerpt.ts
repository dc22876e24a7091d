import { lineEnd } from '../../markdown/regions.js';
import type { Range } from '../../model/text/fold.js';
import type { Chunks } from './chunks.js';

/** A chunk made ready to parse alone. */
export interface Excerpt {
  /** The lead-in and then the chunk, with LF line ends, and long comments turned into blank lines. */
  readonly text: string;
  /** The length of the lead-in, which reopens the list, fence or table that the chunk starts in. It is not shown. */
  readonly start: number;
  readonly range: Range;
  /** Whether the last line, or the last table, goes on in the next chunk. */
  readonly lineGoesOn: boolean;
  readonly tableGoesOn: boolean;
  /** The offset in the body of an offset in `text`. */
  sourceOf(offset: number): number;
}

/** A table in several chunks takes its column widths from the rows that start within this many characters. */
export const TABLE_SAMPLE = 600;
const LOOK_BACK = 8192;
const LONGEST_OPENER = 200;
const ITEM = /^[ \t]*(?:[-+*]|\d{1,9}[.)])[ \t]{1,4}/;
const TABLE_HEAD = /^(?=.*\|).*\r?\n[ \t>]*(?=[|:-])(?=.*\|)(?=.*-)[ \t|:-]+\r?$/m;

function indentOf(line: string): number {
  let columns = 0;
  for (let at = 0; line[at] === ' ' || line[at] === '\t'; at++) columns += line[at] === ' ' ? 1 : 4 - (columns % 4);
  return columns;
}

export class Excerpts {
  /** The last run of lines without a blank one that was searched for a table's head. */
  private run: Range = { from: 0, to: 0 };

  constructor(private readonly chunks: Chunks) {}

  of(chunk: number): Excerpt {
    const { body, regions } = this.chunks;
    const range = this.chunks.range(chunk);
    const { from, to } = range;
    let own = body.slice(from, to);
    for (const region of regions.overlapping(from, to)) {
      if (region.kind !== 'comment') continue;
      const start = Math.max(from, region.from) - from;
      const end = Math.min(to, region.to) - from;
      own = own.slice(0, start) + '\n'.repeat(end - start) + own.slice(end);
    }
    const shortenedAt = Array.from(own.matchAll(/\r\n/g), (match, count) => match.index - count);
    const leadIn = this.leadIn(from).replaceAll('\r\n', '\n');
    const last = to === body.length;
    return {
      text: leadIn + own.replaceAll('\r\n', '\n').replace(/\n$/, ''),
      start: leadIn.length,
      range,
      lineGoesOn: !last && !own.endsWith('\n'),
      tableGoesOn: !last && this.lineFrom(to).includes('|') && !/\n\s*\n$/.test(own.slice(-8)),
      sourceOf(offset) {
        const within = Math.max(0, offset - leadIn.length);
        return from + within + shortenedAt.findLastIndex((at) => at < within) + 1;
      },
    };
  }

  private lineFrom(offset: number): string {
    const text = this.chunks.body.slice(offset, offset + LONGEST_OPENER);
    return text.slice(0, lineEnd(text, 0));
  }

  private leadIn(from: number): string {
    if (from === 0) return '';
    const { body, regions } = this.chunks;
    const midLine = body[from - 1] !== '\n';
    const region = regions.around(from);
    if (region?.kind === 'comment') return '';
    if (region) {
      const opener = this.lineFrom(region.from);
      const margin = midLine ? opener.slice(0, opener.search(/[`~]/)).replace(/[^>\t]/g, ' ') : '';
      return `${this.openItems(region.from)}${opener}\n${margin}`;
    }
    // Any word will do: it keeps the rest of the line from being read as the start of a block.
    if (midLine) return 'x ';
    const blank = /\n([ \t\r>]*\n)$/.exec(body.slice(Math.max(0, from - LONGEST_OPENER), from))?.[1];
    return this.openItems(from) + (blank ?? this.tableHead(from));
  }

  /** Empty items like those that hold the line at `offset`. Each has a heading, which no later line can continue. */
  private openItems(offset: number): string {
    const first = this.lineFrom(offset);
    let indent = indentOf(first);
    if (indent === 0) return '';
    let items = '';
    const lines = this.chunks.body.slice(Math.max(0, offset - LOOK_BACK), offset).split('\n');
    for (const line of lines.slice(offset > LOOK_BACK ? 1 : 0).reverse()) {
      if (indentOf(line) >= indent || line.trim() === '') continue;
      const marker = ITEM.exec(line)?.[0];
      if (marker !== undefined) items = `${marker}#\n${items}`;
      else if (indentOf(line) > 0) continue;
      indent = indentOf(line);
      if (indent === 0) return items;
    }
    // The outer items are too far back to look for, so the indent tells how many there are.
    if (items === '' && !ITEM.test(first)) return '';
    const step = indent % 4 === 0 ? 4 : 2;
    for (indent -= step; indent >= 0; indent -= step) items = `${' '.repeat(indent)}- #\n${items}`;
    return items;
  }

  /** The head and first rows of the table that the line at `offset` belongs to. */
  private tableHead(offset: number): string {
    const { body } = this.chunks;
    if (!this.lineFrom(offset).includes('|')) return '';
    if (offset < this.run.from || offset > this.run.to) {
      const known = offset > this.run.to ? this.run : { from: 0, to: 0 };
      const searchFrom = Math.max(0, known.to - 2);
      const blank = body.slice(searchFrom, offset).lastIndexOf(body[offset - 2] === '\r' ? '\n\r\n' : '\n\n');
      this.run = { from: blank < 0 ? known.from : searchFrom + blank, to: offset };
    }
    const text = body.slice(this.run.from, Math.min(offset, this.run.from + LOOK_BACK));
    const head = TABLE_HEAD.exec(text);
    if (!head) return '';
    const table = text.slice(head.index).replaceAll('\r\n', '\n');
    return `${table.slice(0, lineEnd(table, Math.max(TABLE_SAMPLE, head[0].length - 2))).trimEnd()}\n`;
  }
}
