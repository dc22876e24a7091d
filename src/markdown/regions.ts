import type { Range } from '../model/text/fold.js';

/** A stretch of the body in which blank lines and Markdown mean nothing. It starts at the start of a line. */
export interface Region extends Range {
  readonly kind: 'fence' | 'comment';
}

const OPENERS = ['```', '~~~', '<!--'];
const LONGEST_PREFIX = 80;
const FENCE_LINE = /([ \t>]*(?:(?:[-+*]|\d{1,9}[.)])[ \t]+)*)(`{3,}(?=[^`]*$)|~{3,})/y;
const LEAVES_QUOTE = /\n[ \t]*[^ \t>]/;
const LEAVES_ITEM = /\n\S/;

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

/** Finds code fences and comments of several lines without parsing, and only as far as it is asked. */
export class Regions {
  private readonly found: Region[] = [];
  private scanned = 0;
  private commentsClose = true;

  constructor(private readonly body: string) {}

  /** The region that a cut at `offset` would split. */
  around(offset: number): Region | undefined {
    return this.overlapping(offset, offset)[0];
  }

  overlapping(from: number, to: number): Region[] {
    this.scan(to + LONGEST_PREFIX);
    return this.found.slice(
      this.countWhile((region) => region.to <= from),
      this.countWhile((region) => region.from < to),
    );
  }

  private countWhile(holds: (region: Region) => boolean): number {
    let low = 0;
    for (let high = this.found.length; low < high;) {
      const middle = (low + high) >> 1;
      const region = this.found[middle];
      if (region && holds(region)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private scan(limit: number): void {
    if (this.scanned >= limit) return;
    const text = this.body.slice(0, limit + 4);
    const openers = OPENERS.map((mark) => ({ mark, at: -1 }));
    for (;;) {
      let first = limit;
      for (const opener of openers) {
        if (opener.at < this.scanned) opener.at = text.indexOf(opener.mark, this.scanned);
        if (opener.at < 0) opener.at = Infinity;
        first = Math.min(first, opener.at);
      }
      if (first >= limit) break;
      const region = text[first] === '<' ? this.commentAt(first) : this.fenceAt(first);
      if (region) this.found.push(region);
      this.scanned = region?.to ?? lineEnd(this.body, first);
    }
    this.scanned = Math.max(this.scanned, limit);
  }

  /** The start of the line, or -1 when it is too far back for `offset` to be the line's first mark. */
  private nearLineStart(offset: number): number {
    for (let at = offset; at > offset - LONGEST_PREFIX; at--) {
      if (at === 0 || this.body.charCodeAt(at - 1) === 10) return at;
    }
    return -1;
  }

  private commentAt(offset: number): Region | null {
    const from = this.nearLineStart(offset);
    if (!this.commentsClose || from < 0 || !/^ {0,3}$/.test(this.body.slice(from, offset))) return null;
    const close = this.body.indexOf('-->', offset + 2);
    this.commentsClose = close >= 0;
    return close > lineEnd(this.body, offset) ? { kind: 'comment', from, to: close + 3 } : null;
  }

  private fenceAt(offset: number): Region | null {
    const { body } = this;
    const from = this.nearLineStart(offset);
    if (from < 0) return null;
    const content = lineEnd(body, offset);
    FENCE_LINE.lastIndex = 0;
    const [, prefix = '', mark] = FENCE_LINE.exec(body.slice(from, content)) ?? [];
    if (mark === undefined) return null;

    const quoted = prefix.includes('>');
    const leaves = quoted ? LEAVES_QUOTE : /^ {0,3}$/.test(prefix) ? null : LEAVES_ITEM;
    for (let searched = content; ;) {
      const next = body.indexOf(mark, searched);
      const left = leaves ? body.slice(searched, next < 0 ? undefined : next + 1).search(leaves) : -1;
      if (left >= 0) return { kind: 'fence', from, to: searched + left };
      if (next < 0) return { kind: 'fence', from, to: body.length };
      searched = lineEnd(body, next);
      const start = this.nearLineStart(next);
      const closer = quoted ? /^[ \t>]*(?:`+|~+)\s*$/ : /^[ \t]*(?:`+|~+)\s*$/;
      if (start >= 0 && next - start < prefix.length + 4 && closer.test(body.slice(start, searched))) {
        return { kind: 'fence', from, to: searched };
      }
    }
  }
}
