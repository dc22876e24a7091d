// One side's changes, cut as finely as is safe: the smaller they are, the fewer of them collide.
import { diffLines, type Hunk, type Lines } from './hunks.js';
import { isFence, isItem, unticked, withoutBullet } from './lines.js';

const MOST_PAIRS = 900;
const COMPARED_LENGTH = 300;
const SHORT_LINE = 16;

function fragments(text: string, size: number): Set<string> {
  const padded = ` ${text} `;
  return new Set(Array.from({ length: padded.length - size + 1 }, (_, at) => padded.slice(at, at + size)));
}

/** A line as its runs of two and of three characters. */
function profileOf(line: string) {
  const text = withoutBullet(line.slice(0, COMPARED_LENGTH));
  return { isShort: text.length < SHORT_LINE, twos: fragments(text, 2), threes: fragments(text, 3) };
}

/** Above 0 if one line may well be an edit of the other. */
function likeness(a: ReturnType<typeof profileOf>, b: typeof a): number {
  const [one, other] = a.isShort && b.isShort ? [a.twos, b.twos] : [a.threes, b.threes];
  let shared = 0;
  for (const fragment of one) if (other.has(fragment)) shared++;
  return shared > 0 && shared * 2 >= Math.min(one.size, other.size) ? shared / (one.size + other.size) : 0;
}

/** The old and the new lines that are edits of each other, in order. The likest pair off first. */
function pairsOf(older: Lines, newer: Lines): { old: number; now: number }[] {
  const count = older.length * newer.length;
  if (count === 0 || count > MOST_PAIRS) return [];
  const profiles = newer.map(profileOf);
  const candidates = older
    .map(profileOf)
    .flatMap((profile, old) => profiles.map((other, now) => ({ old, now, score: likeness(profile, other) })));
  const pairs: typeof candidates = [];
  for (const pair of candidates.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score))
    if (pairs.every(({ old, now }) => (old - pair.old) * (now - pair.now) > 0)) pairs.push(pair);
  return pairs.sort((a, b) => a.old - b.old);
}

/** Lines go one by one, and a list's item that gives way to an unlike one was removed, not edited. */
function unpaired(base: Lines, hunk: Hunk): Hunk[] {
  const { from, to, lines } = hunk;
  const older = base.slice(from, to);
  if (lines.length > 0 && !(older.every(isItem) && lines.every(isItem))) return [hunk];
  const removals = older.map((_, index) => ({ from: from + index, to: from + index + 1, lines: [] }));
  return lines.length > 0 ? [...removals, { from: to, to, lines }] : removals;
}

function refined(base: Lines, hunk: Hunk): Hunk[] {
  const { from, to, lines } = hunk;
  const older = base.slice(from, to);
  if (older.some(isFence) || lines.some(isFence) || older.length * lines.length > MOST_PAIRS) return [hunk];
  let [at, next] = [from, 0];
  const hunks = pairsOf(older, lines).flatMap(({ old, now }) => {
    const before = unpaired(base, { from: at, to: from + old, lines: lines.slice(next, now) });
    [at, next] = [from + old + 1, now + 1];
    return [...before, { from: at - 1, to: at, lines: lines.slice(now, next) }];
  });
  return hunks.concat(unpaired(base, { from: at, to, lines: lines.slice(next) }));
}

export function lineChanges(base: Lines, side: Lines): Hunk[] {
  const hunks: Hunk[][] = [];
  let [at, next] = [0, 0];
  const takeTicks = (end: number) => {
    for (; at < end; at++, next++)
      if (base[at] !== side[next]) hunks.push([{ from: at, to: at + 1, lines: side.slice(next, next + 1) }]);
  };
  for (const { from, to, lines } of diffLines(base.map(unticked), side.map(unticked))) {
    takeTicks(from);
    hunks.push(refined(base, { from, to, lines: side.slice(next, next + lines.length) }));
    [at, next] = [to, next + lines.length];
  }
  takeTicks(base.length);
  return hunks.flat();
}
