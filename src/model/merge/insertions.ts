// Two insertions at one place both stay. Their order comes from their text alone, so it is the same on every device.
import type { Lines } from './hunks.js';
import { isBlank, isFence, isItem } from './lines.js';

/** A list's item, what is indented under one, or a bare entry such as `milk`: no sentence, heading, table or quote. */
function isEntry(line: string): boolean {
  if (isBlank(line) || isFence(line)) return false;
  return (
    isItem(line) ||
    /^[ \t]/.test(line) ||
    !(/^[#|>=<$-]/.test(line) || /[.!?:;,…。！？]/.test(line.trimEnd().slice(-1)))
  );
}

/** Each entry with the lines that are indented under it. */
function entriesOf(lines: Lines): string[][] {
  const entries: string[][] = [];
  let depth = Infinity;
  for (const line of lines) {
    const indent = line.search(/[^ \t]/);
    if (indent > depth) entries.at(-1)?.push(line);
    else entries.push([line]);
    depth = Math.min(depth, indent);
  }
  return entries;
}

function counted(texts: Lines): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

/**
 * Takes the lesser of the next two entries, unless the other side has that one further on. So each side keeps its order
 * where the two allow it, and three sides with no entry in common give one result in any order.
 */
function interleaved(first: Lines, second: Lines): string[] {
  const [one, other] = [entriesOf(first), entriesOf(second)];
  const [keys, otherKeys] = [one.map((entry) => entry.join('\n')), other.map((entry) => entry.join('\n'))];
  const lastPlaces = (texts: Lines) => new Map<string | undefined, number>(texts.map((text, at) => [text, at]));
  const [last, otherLast] = [lastPlaces(keys), lastPlaces(otherKeys)];
  const room = counted(keys);
  for (const [key, count] of counted(otherKeys)) room.set(key, Math.max(count, room.get(key) ?? 0));
  const result: string[][] = [];
  for (let [i, j] = [0, 0]; i < one.length || j < other.length;) {
    const [a, b] = [keys[i], otherKeys[j]];
    const [aWaits, bWaits] = [(otherLast.get(a) ?? -1) > j, (last.get(b) ?? -1) > i];
    const takesB = a === undefined || (b !== undefined && (aWaits === bWaits ? b < a : aWaits));
    const key = (takesB ? b : a) ?? '';
    const left = room.get(key) ?? 0;
    if (left > 0) result.push((key === a ? one[i] : other[j]) ?? []);
    room.set(key, left - 1);
    if (key === a) i++;
    if (key === b) j++;
  }
  return result.flat();
}

function holdsAll(whole: Lines, part: Lines): boolean {
  const counts = counted(whole);
  return [...counted(part)].every(([line, count]) => count <= (counts.get(line) ?? 0));
}

/** What starts a new paragraph or section goes after what continues the text above. */
function rankOf(lines: Lines): number {
  if (isBlank(lines[0]) || lines[0]?.startsWith('#')) return 2;
  return isBlank(lines.at(-1)) ? 0 : 1;
}

/** How many lines both start with, such as today's heading, short of blank ones and of code. */
function sharedStart(first: Lines, second: Lines): number {
  let count = 0;
  while (count < first.length && first[count] === second[count] && !isFence(first[count] ?? '')) count++;
  while (isBlank(first[count - 1])) count--;
  return count;
}

/** Lists are joined entry by entry. Prose and code stay in one piece each. */
export function joinInsertions(first: Lines, second: Lines, isCode: boolean): Lines {
  if (!isCode && first.every(isEntry) && second.every(isEntry)) return interleaved(first, second);
  const order = rankOf(first) - rankOf(second) || (first.join('\n') < second.join('\n') ? -1 : 1);
  const [earlier, later] = order < 0 ? [first, second] : [second, first];
  if (holdsAll(earlier, later)) return earlier;
  if (holdsAll(later, earlier)) return later;
  const shared = isCode ? 0 : sharedStart(earlier, later);
  if (shared === 0) return earlier.concat(later);
  return earlier.slice(0, shared).concat(joinInsertions(earlier.slice(shared), later.slice(shared), isCode));
}
