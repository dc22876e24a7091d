import { diffArrays } from 'diff';

/** Replaces the lines `from`..`to` of the older text. */
export interface Hunk {
  readonly from: number;
  readonly to: number;
  readonly lines: readonly string[];
}

// The difference costs the square of this. Past it, all that lies between the equal ends is one hunk.
const MAX_EDITS = 2000;

export function diffLines(older: readonly string[], newer: readonly string[]): Hunk[] {
  const shorter = Math.min(older.length, newer.length);
  let head = 0;
  while (head < shorter && older[head] === newer[head]) head++;
  let tail = 0;
  while (tail < shorter - head && older.at(-1 - tail) === newer.at(-1 - tail)) tail++;
  const replacement = newer.slice(head, newer.length - tail);
  const parts = diffArrays(older.slice(head, older.length - tail), replacement, { maxEditLength: MAX_EDITS });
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

const OPENING = '<<<<<<< one version';
const DIVIDER = '=======';
const CLOSING = '>>>>>>> another version';

export function hasConflictMarks(text: string): boolean {
  return text.includes(OPENING) && text.includes(CLOSING);
}

/** A stretch of the base, with the hunks by which each side changed it. */
interface Stretch {
  readonly from: number;
  to: number;
  readonly sides: readonly [Hunk[], Hunk[]];
}

function changedStretches(first: readonly Hunk[], second: readonly Hunk[]): Stretch[] {
  const hunks = [
    ...first.map((hunk) => ({ hunk, side: 0 as const })),
    ...second.map((hunk) => ({ hunk, side: 1 as const })),
  ].sort((a, b) => a.hunk.from - b.hunk.from || a.hunk.to - b.hunk.to);
  const stretches: Stretch[] = [];
  for (const { hunk, side } of hunks) {
    let stretch = stretches.at(-1);
    // Changes to neighbouring lines are independent, but two insertions at one place have no known order.
    const joins = stretch && (hunk.from < stretch.to || hunk.to === stretch.from);
    if (!stretch || !joins) stretches.push((stretch = { from: hunk.from, to: hunk.to, sides: [[], []] }));
    stretch.to = Math.max(stretch.to, hunk.to);
    stretch.sides[side].push(hunk);
  }
  return stretches;
}

function patched(base: readonly string[], stretch: Stretch, hunks: readonly Hunk[]): string[] {
  let at = stretch.from;
  const lines = hunks.flatMap((hunk) => {
    const kept = base.slice(at, hunk.from);
    at = hunk.to;
    return kept.concat(hunk.lines);
  });
  return lines.concat(base.slice(at, stretch.to));
}

export interface MergedText {
  readonly text: string;
  readonly collided: boolean;
}

/** Merges line by line. Where both sides changed the same lines, the text holds both between marks. */
export function mergeText(baseText: string | null, firstText: string, secondText: string): MergedText {
  if (baseText === null) return { text: [OPENING, firstText, DIVIDER, secondText, CLOSING].join('\n'), collided: true };
  const base = baseText.split('\n');
  const stretches = changedStretches(diffLines(base, firstText.split('\n')), diffLines(base, secondText.split('\n')));
  const pieces: (readonly string[])[] = [];
  let collided = false;
  let at = 0;
  for (const stretch of stretches) {
    const [firstHunks, secondHunks] = stretch.sides;
    const first = patched(base, stretch, firstHunks);
    const second = patched(base, stretch, secondHunks);
    pieces.push(base.slice(at, stretch.from));
    at = stretch.to;
    if (firstHunks.length === 0) pieces.push(second);
    else if (secondHunks.length === 0 || first.join('\n') === second.join('\n')) pieces.push(first);
    else {
      pieces.push([OPENING], first, [DIVIDER], second, [CLOSING]);
      collided = true;
    }
  }
  pieces.push(base.slice(at));
  return { text: pieces.flat().join('\n'), collided };
}

/** A text with marks, without them: with one side of each collision, or with both. Marks within marks stay. */
export function chooseSide(text: string, side: 'first' | 'second' | 'both'): string {
  let depth = 0;
  let within: 'first' | 'second' = 'first';
  const keeps = (line: string) => {
    if (line === OPENING && ++depth === 1) within = 'first';
    else if (line === DIVIDER && depth === 1 && within === 'first') within = 'second';
    else if (line !== CLOSING || depth === 0 || --depth > 0) return depth === 0 || side === 'both' || side === within;
    return false;
  };
  return text.split('\n').filter(keeps).join('\n');
}
