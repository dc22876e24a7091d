import type { Text } from '@codemirror/state';
import { findFolded, type Range } from '../../model/text/fold.js';
import type { TextChange } from '../../model/text/text-change.js';
import { snap, snapOutward } from './boundaries.js';

const PIECE = 8192;
const MOST_SEPARATE_REPLACEMENTS = 50;

/** A hit is longer than its term by the marks that folding drops. */
export function longestHit(term: string): number {
  return term.length * 4 + 16;
}

/** The hits of the folded `term` that start from `from` and before `to`. Folds no more of the text than is read. */
export function* hitsIn(doc: Text, term: string, from: number, to: number): Generator<Range, undefined> {
  if (term === '') return;
  while (from < to) {
    const start = from;
    const end = Math.min(to, snap(doc, start + PIECE, 1));
    from = end;
    for (const hit of findFolded(doc.sliceString(start, end + longestHit(term)), [term])) {
      if (start + hit.from >= end) break;
      from = Math.max(end, start + hit.to);
      yield { from: start + hit.from, to: start + hit.to };
    }
  }
}

function lastHitIn(doc: Text, term: string, from: number, to: number): Range | undefined {
  while (to > from) {
    const start = Math.max(from, snap(doc, to - PIECE, -1));
    const hit = [...hitsIn(doc, term, start, to)].at(-1);
    if (hit) return hit;
    to = start;
  }
  return undefined;
}

/** The first hit that starts at `offset` or after it, wrapping round. */
export function hitFrom(doc: Text, term: string, offset: number): Range | undefined {
  return hitsIn(doc, term, offset, doc.length).next().value ?? hitsIn(doc, term, 0, offset).next().value;
}

/** The last hit that starts before `offset`, wrapping round. */
export function hitBefore(doc: Text, term: string, offset: number): Range | undefined {
  return lastHitIn(doc, term, 0, offset) ?? lastHitIn(doc, term, offset, doc.length);
}

/** A selection covers whole graphemes, and a hit may be part of one. */
export function isSelectedHit(doc: Text, hit: Range, selection: Range): boolean {
  if (hit.from < selection.from || hit.to > selection.to) return false;
  const { from, to } = snapOutward(doc, hit);
  return from === selection.from && to === selection.to;
}

/** Each change copies its whole line, so when there are many, those of one line become one. */
export function replacements(doc: Text, hits: readonly Range[], insert: string): TextChange[] {
  const changes: { from: number; to: number; insert: string }[] = [];
  let endOfLine = -1;
  for (const { from, to } of hits) {
    const last = changes.at(-1);
    if (last && from <= endOfLine && hits.length > MOST_SEPARATE_REPLACEMENTS) {
      last.insert += doc.sliceString(last.to, from) + insert;
      last.to = to;
    } else {
      changes.push({ from, to, insert });
      endOfLine = doc.lineAt(to).to;
    }
  }
  return changes;
}
