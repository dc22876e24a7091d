import type { Range } from '../../model/text/fold.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { MouseEvent } from '../../terminal/events.js';
import { wheelRows } from '../overlay.js';
import { paintRow } from './paint.js';
import type { Link, LinkTarget, Run } from './passage.js';
import { compare, HEADER, type Position, Rendering, type ViewContent } from './rendering.js';
import { type Found, Hits, seekLink, startOf } from './seek.js';
import { ends, extended, selectedIn, type Selection, type Stride, wordAt } from './selection.js';
import { Viewport } from './viewport.js';

export type { LinkTarget, ViewContent };

const NOTHING: ViewContent = { header: [], body: '', mentionTitle: () => null };
/** Before the first draw the window is taken to be one row, so that nothing is laid out in vain. */
const UNKNOWN_SIZE = { width: 80, height: 1 };
/** So much of the top line is compared, to find it again after an edit above it. */
const LANDMARK = 80;

/** A note's Markdown as it reads: scrolled, selected, searched, and its links followed. */
export class MarkdownView {
  private viewport = new Viewport(new Rendering(NOTHING), UNKNOWN_SIZE);
  private selection: Selection | null = null;
  private link: Found<Link> | null = null;
  private hits = new Hits([]);
  private hit: Found<Range> | null = null;
  /** Set until the next draw, which may bring another size. */
  private hitIsDue = false;
  private press: { readonly at: Position; link: Found<Link> | null } | null = null;

  constructor(private readonly onFollow: (link: LinkTarget) => void) {}

  /** Shows another note, from its top. */
  show(content: ViewContent): void {
    this.viewport = new Viewport(new Rendering(content), this.viewport.size);
    this.selection = this.link = this.hit = this.press = null;
  }

  /** Shows the same note after a change, at the same place. */
  update(content: ViewContent): void {
    const { place, viewport } = this;
    const { body, header } = viewport.rendering.content;
    if (content.body === body && content.header.length > 0 === header.length > 0) {
      this.viewport = new Viewport(new Rendering(content), viewport.size);
      this.viewport.anchor = viewport.anchor;
      return;
    }
    this.show(content);
    const landmark = body.slice(place, place + LANDMARK);
    const shifted = place + content.body.length - body.length;
    const moved = place > 0 && !content.body.startsWith(landmark, place) && content.body.startsWith(landmark, shifted);
    this.place = moved ? shifted : place;
  }

  draw(canvas: Canvas, focused: boolean): void {
    if (canvas.width < 1 || canvas.height < 1) return;
    const { viewport } = this;
    viewport.size = canvas;
    if (this.hitIsDue && this.hit) viewport.reveal(startOf(this.hit), 'in context');
    this.hitIsDue = false;

    const runs = new Map<number, readonly Run[]>();
    viewport.visibleRows().forEach((address, y) => {
      const { chunk } = address;
      const inChunk = runs.get(chunk) ?? this.runsIn(chunk, focused);
      runs.set(chunk, inChunk);
      paintRow(canvas, y, viewport.rendering.passage(chunk).text, viewport.row(address), inChunk);
    });
  }

  mouse(event: MouseEvent): void {
    if (wheelRows(event) !== 0) this.scroll(wheelRows(event));
    else if (event.action === 'drag') this.drag(event);
    else if (event.action === 'release') this.release();
    else if (event.button === 'left') this.pressAt(event);
  }

  /** `1-20/57` for a short note, and `37%` for a long one. */
  get position(): string {
    return this.viewport.progress;
  }

  /** The offset in the body of the top row. */
  get place(): number {
    const { chunk, source } = this.viewport.anchor;
    return chunk === HEADER ? 0 : source;
  }

  set place(offset: number) {
    const { first, chunks } = this.viewport.rendering;
    const source = Math.min(offset, chunks.body.length);
    this.viewport.anchor = source > 0 ? { chunk: chunks.at(source), source } : { chunk: first, source: 0 };
    this.hitIsDue = false;
  }

  /** Null while the link is outside the window, so that nothing unseen is followed. */
  get focusedLink(): LinkTarget | null {
    return this.visibleLink()?.target ?? null;
  }

  get hasSelection(): boolean {
    return this.selection !== null && compare(this.selection.anchor, this.selection.head) !== 0;
  }

  selectedText(): string {
    return this.selection ? this.viewport.rendering.textBetween(...ends(this.selection)) : '';
  }

  clearSelection(): void {
    this.selection = null;
  }

  /** Marks every hit of these folded terms, in this note and the next ones. */
  highlight(terms: readonly string[]): void {
    const wanted = terms.filter((term) => term !== '');
    if (wanted.join('\n') === this.hits.terms.join('\n')) return;
    this.hits = new Hits(wanted);
    this.hit = null;
  }

  /** Goes to the next hit after the current one, or after the top of the window. False when there is none. */
  findNext(direction: 1 | -1): boolean {
    const { viewport } = this;
    const origin = this.hit ? this.past(this.hit, direction) : viewport.edgeOf(viewport.top, -1);
    this.hit = this.hits.next(viewport.rendering, origin, direction);
    this.hitIsDue = true;
    if (this.hit && viewport.size !== UNKNOWN_SIZE) viewport.reveal(startOf(this.hit), 'in context');
    return this.hit !== null;
  }

  scroll(rows: number): void {
    this.viewport.scroll(rows);
    this.hitIsDue = false;
  }

  scrollPage(direction: 1 | -1): void {
    this.scroll(direction * this.viewport.page);
  }

  scrollToEdge(direction: 1 | -1): void {
    this.viewport.scrollToEdge(direction);
    this.hitIsDue = false;
  }

  /** Moves the end of the selection. A new one starts at the focused link, or at the top of the window. */
  extendSelection(stride: Stride, direction: 1 | -1): void {
    const { viewport } = this;
    const link = this.visibleLink();
    const start = link ? startOf(link) : viewport.edgeOf(viewport.top, -1);
    this.selection = extended(viewport, this.selection ?? { anchor: start, head: start }, stride, direction);
    viewport.reveal(this.selection.head, 'nearest');
  }

  selectAll(): void {
    const { start, end } = this.viewport.rendering;
    this.selection = { anchor: start, head: end };
  }

  /** Focuses the link after or before the focused one; with none, the window's first or last. */
  focusLink(direction: 1 | -1): void {
    const { viewport } = this;
    const current = this.visibleLink();
    const edge = direction === 1 ? viewport.edgeOf(viewport.top, -1) : viewport.edgeOf(viewport.bottom, 1);
    const link = seekLink(viewport.rendering, current ? this.past(current, direction) : edge, direction);
    this.selection = null;
    if (!link) return;
    this.link = link;
    viewport.reveal({ chunk: link.chunk, offset: link.to - 1 }, 'nearest');
    viewport.reveal(startOf(link), 'nearest');
  }

  follow(): void {
    const link = this.focusedLink;
    if (link) this.onFollow(link);
  }

  private past({ chunk, from }: Found<Range>, direction: 1 | -1): Position {
    return { chunk, offset: direction === 1 ? from + 1 : from };
  }

  private visibleLink(): Found<Link> | null {
    return this.link && this.viewport.shows(startOf(this.link)) ? this.link : null;
  }

  private runsIn(chunk: number, focused: boolean): readonly Run[] {
    const { link, hit, selection } = this;
    const passage = this.viewport.rendering.passage(chunk);
    const runs = passage.runs.concat(this.hits.in(passage).map(({ from, to }) => ({ from, to, look: ['hit'] })));
    if (link?.chunk === chunk && focused) runs.push({ ...link, look: ['cursor'] });
    if (hit?.chunk === chunk) runs.push({ ...hit, look: ['currentHit'] });
    if (selection) runs.push({ ...selectedIn(selection, chunk), look: ['selection'] });
    return runs;
  }

  private linkAt(x: number, y: number): Found<Link> | null {
    const { viewport } = this;
    const address = viewport.visibleRows()[y];
    if (!address || !viewport.row(address).segments.some((part) => part.x <= x && x < part.x + part.width)) return null;
    const { chunk, offset } = viewport.positionIn(address, x);
    const link = viewport.rendering.passage(chunk).links.find(({ from, to }) => from <= offset && offset < to);
    return link ? { ...link, chunk } : null;
  }

  private pressAt({ x, y, double, shift }: MouseEvent): void {
    const at = this.viewport.positionAt(x, y);
    this.link = null;
    if (double) {
      this.selection = wordAt(this.viewport.rendering, at);
      this.press = null;
    } else if (shift && this.selection) {
      this.selection = { anchor: this.selection.anchor, head: at };
      this.press = { at: this.selection.anchor, link: null };
    } else {
      this.selection = null;
      this.press = { at, link: this.linkAt(x, y) };
    }
  }

  private drag({ x, y }: MouseEvent): void {
    if (!this.press) return;
    const lastRow = this.viewport.size.height - 1;
    if (y < 0 || y > lastRow) this.scroll(y < 0 ? y : y - lastRow);
    this.selection = { anchor: this.press.at, head: this.viewport.positionAt(x, y) };
    if (this.hasSelection) this.press.link = null;
  }

  private release(): void {
    const link = this.press?.link;
    this.press = null;
    if (!link) return;
    this.link = link;
    this.onFollow(link.target);
  }
}
