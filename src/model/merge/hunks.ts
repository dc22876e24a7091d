import { diffArrays } from 'diff';

/** Replaces the lines, or the words, `from`..`to` of the older text. */
export interface Hunk {
  readonly from: number;
  readonly to: number;
  readonly lines: readonly string[];
}

// A difference costs the square of its edits, and in a repetitive text their number times its length.
const MAX_EDITS = 2000;
const MAX_STEPS = 2e8;

/** Past `maxEdits`, all that lies between the equal ends is one hunk. */
export function diffLines(older: readonly string[], newer: readonly string[], maxEdits = MAX_EDITS): Hunk[] {
  const shorter = Math.min(older.length, newer.length);
  let head = 0;
  while (head < shorter && older[head] === newer[head]) head++;
  let tail = 0;
  while (tail < shorter - head && older.at(-1 - tail) === newer.at(-1 - tail)) tail++;
  const [replaced, replacement] = [older.slice(head, older.length - tail), newer.slice(head, newer.length - tail)];
  const maxEditLength = Math.min(maxEdits, Math.floor(MAX_STEPS / (replaced.length + replacement.length + 1)));
  const parts = diffArrays(replaced, replacement, { maxEditLength });
  if (!parts) return [{ from: head, to: older.length - tail, lines: replacement }];

  const hunks: Hunk[] = [];
  let at = head;
  for (const part of parts) {
    const end = part.added ? at : at + part.value.length;
    if (part.added || part.removed) {
      const open = hunks.at(-1)?.to === at ? hunks.pop() : undefined;
      hunks.push({ from: open?.from ?? at, to: end, lines: part.added ? part.value : (open?.lines ?? []) });
    }
    at = end;
  }
  return hunks;
}

export type Lines = readonly string[];

export function sameLines(a: Lines, b: Lines): boolean {
  return a.length === b.length && a.every((line, index) => line === b[index]);
}

/** A stretch of the base, with the hunks by which each side changed it. */
export interface Stretch {
  readonly from: number;
  to: number;
  readonly sides: readonly [Hunk[], Hunk[]];
}

/** `joins` tells whether a hunk is too near to the stretch before it to be taken by itself. */
export function changedStretches(
  first: readonly Hunk[],
  second: readonly Hunk[],
  joins: (stretch: Stretch, hunk: Hunk) => boolean,
): Stretch[] {
  const hunks = [
    ...first.map((hunk) => ({ hunk, side: 0 as const })),
    ...second.map((hunk) => ({ hunk, side: 1 as const })),
  ].sort((a, b) => a.hunk.from - b.hunk.from || a.hunk.to - b.hunk.to);
  const stretches: Stretch[] = [];
  for (const { hunk, side } of hunks) {
    let stretch = stretches.at(-1);
    if (!stretch || !joins(stretch, hunk))
      stretches.push((stretch = { from: hunk.from, to: hunk.to, sides: [[], []] }));
    stretch.to = Math.max(stretch.to, hunk.to);
    stretch.sides[side].push(hunk);
  }
  return stretches;
}

function patched(base: Lines, stretch: Stretch, hunks: readonly Hunk[]): string[] {
  let at = stretch.from;
  const lines = hunks.flatMap((hunk) => {
    const kept = base.slice(at, hunk.from);
    at = hunk.to;
    return kept.concat(hunk.lines);
  });
  return lines.concat(base.slice(at, stretch.to));
}

/** The base with the changes of both sides. `settle` gives a stretch that they changed differently. */
export function applyStretches(
  base: Lines,
  stretches: readonly Stretch[],
  settle: (stretch: Stretch, first: Lines, second: Lines) => Lines,
): string[] {
  const pieces: Lines[] = [];
  let at = 0;
  for (const stretch of stretches) {
    const [firstHunks, secondHunks] = stretch.sides;
    const [first, second] = [patched(base, stretch, firstHunks), patched(base, stretch, secondHunks)];
    pieces.push(base.slice(at, stretch.from));
    at = stretch.to;
    if (firstHunks.length === 0) pieces.push(second);
    else pieces.push(secondHunks.length === 0 || sameLines(first, second) ? first : settle(stretch, first, second));
  }
  pieces.push(base.slice(at));
  return pieces.flat();
}
