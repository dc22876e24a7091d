import { findFolded, fold, type Range } from '../../model/text/fold.js';
import type { Link, Passage } from './passage.js';
import { HEADER, type Position, type Rendering } from './rendering.js';

export type Found<Item extends Range> = Item & { readonly chunk: number };

/** In a longer body, only the chunks whose source holds a word of a term are rendered to look for it. */
const SEARCHED_IN_FULL = 65_536;
const MAY_HOLD_LINK = /\]\]|\][([]|\[[^ xX]|#[^\s#]|:\/\/|www\.|\w@|<(?:a|img)\s|\[[xX][^\]]/i;
/** Bounds the wait on a long note that is full of what only looks like links. */
const MOST_CHUNKS_FOR_LINK = 100;

export function startOf({ chunk, from }: Found<Range>): Position {
  return { chunk, offset: from };
}

/** The first item that starts at or after `origin`; or backwards, the last that starts before it. */
function seek<Item extends Range>(
  rendering: Rendering,
  origin: Position,
  direction: 1 | -1,
  isWorthRendering: (source: Range) => boolean,
  itemsOf: (passage: Passage) => readonly Item[],
): Found<Item> | null {
  for (const chunk of rendering.walk(origin.chunk, direction)) {
    if (chunk !== HEADER && !isWorthRendering(rendering.chunks.range(chunk))) continue;
    const items = itemsOf(rendering.passage(chunk));
    const item =
      direction === 1
        ? items.find(({ from }) => chunk !== origin.chunk || from >= origin.offset)
        : items.findLast(({ from }) => chunk !== origin.chunk || from < origin.offset);
    if (item) return { ...item, chunk };
  }
  return null;
}

export function seekLink(rendering: Rendering, origin: Position, direction: 1 | -1): Found<Link> | null {
  const { body, regions } = rendering.chunks;
  let left = MOST_CHUNKS_FOR_LINK;
  const isWorthRendering = ({ from, to }: Range) =>
    left > 0 && (regions.around(from)?.to ?? 0) < to && MAY_HOLD_LINK.test(body.slice(from, to)) && left-- > 0;
  return seek(rendering, origin, direction, isWorthRendering, ({ links }) => links);
}

/** The hits of some folded terms. */
export class Hits {
  private readonly known = new WeakMap<Passage, Range[]>();

  constructor(readonly terms: readonly string[]) {}

  in(passage: Passage): readonly Range[] {
    if (this.terms.length === 0) return [];
    const hits = this.known.get(passage) ?? findFolded(passage.text, this.terms);
    this.known.set(passage, hits);
    return hits;
  }

  /** The next hit, going round at the end of the note. */
  next(rendering: Rendering, origin: Position, direction: 1 | -1): Found<Range> | null {
    if (this.terms.length === 0) return null;
    const { body } = rendering.content;
    const wordLists = this.terms.map((term) => term.match(/[\p{L}\p{N}]+/gu) ?? [term.trim().charAt(0)]);
    const isWorthRendering = ({ from, to }: Range) => {
      if (body.length <= SEARCHED_IN_FULL) return true;
      const source = fold(body.slice(from, to));
      return wordLists.some((words) => words.every((word) => source.includes(word)));
    };
    const from = (position: Position, isInRange: (source: Range) => boolean) =>
      seek(
        rendering,
        position,
        direction,
        (source) => isInRange(source) && isWorthRendering(source),
        (passage) => this.in(passage),
      );
    const searchedFrom = origin.chunk === HEADER ? -1 : rendering.chunks.range(origin.chunk).from;
    return (
      from(origin, () => true) ??
      from(direction === 1 ? rendering.start : rendering.end, (source) => (source.from - searchedFrom) * direction <= 0)
    );
  }
}
