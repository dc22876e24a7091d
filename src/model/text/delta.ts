// One text in terms of another. The format is stored and synced, so it is frozen; how matches are found is not.
import { isText, isWhole, listOf, type Test } from '../shapes.js';

/** The pieces of a text in order: new words, or a range of the base's bytes in UTF-8. */
export type Delta = readonly (string | readonly [start: number, length: number])[];

const BLOCK = 24;
const STRIDE = 4096;
const MULTIPLIER = 0x01000193;
/** Beyond this many slices, one copy is cheaper than finding the way through them. */
const MOST_SLICES = 512;

const isRange: Test = (value) =>
  Array.isArray(value) && value.length === 2 && value.every((number) => isWhole(number) && number >= 0);

export const isDelta: Test = listOf((piece) => isText(piece) || isRange(piece));

const isInCharacter = (text: Buffer, at: number) => ((text[at] ?? 0) & 0xc0) === 0x80;

/** How many bytes are equal from these places on. */
function equalAfter(a: Buffer, atA: number, b: Buffer, atB: number, most: number): number {
  let count = 0;
  const isStrideEqual = () => a.compare(b, atB + count, atB + count + STRIDE, atA + count, atA + count + STRIDE) === 0;
  while (count + STRIDE <= most && isStrideEqual()) count += STRIDE;
  while (count < most && a[atA + count] === b[atB + count]) count++;
  return count;
}

function equalBefore(a: Buffer, atA: number, b: Buffer, atB: number, most: number): number {
  let count = 0;
  const isStrideEqual = () => a.compare(b, atB - count - STRIDE, atB - count, atA - count - STRIDE, atA - count) === 0;
  while (count + STRIDE <= most && isStrideEqual()) count += STRIDE;
  while (count < most && a[atA - count - 1] === b[atB - count - 1]) count++;
  return count;
}

/** How many bytes two texts have in common at their start, and beyond that at their end. */
export function sharedEnds(a: Buffer, b: Buffer): { head: number; tail: number } {
  const shorter = Math.min(a.length, b.length);
  const head = equalAfter(a, 0, b, 0, shorter);
  return { head, tail: equalBefore(a, a.length, b, b.length, shorter - head) };
}

function hashAt(bytes: Buffer, start: number): number {
  let hash = 0;
  for (let at = start; at < start + BLOCK; at++) hash = (Math.imul(hash, MULTIPLIER) + (bytes[at] ?? 0)) | 0;
  return hash;
}

/** What a byte has added to a hash by the time that it leaves the block. */
const LEAVING = Array.from({ length: BLOCK }).reduce<number>((power) => Math.imul(power, MULTIPLIER), 1);

type Match = readonly [inText: number, inBase: number, length: number];

/** The stretches that two texts share, in the order of `text`, found by a rolling hash of the base's blocks. */
function* matchesOf(base: Buffer, text: Buffer): Generator<Match> {
  if (base.length < BLOCK || text.length < BLOCK) return;
  const bits = 33 - Math.clz32(base.length / BLOCK);
  const slotOf = (hash: number) => Math.imul(hash, 0x9e3779b1) >>> (32 - bits);
  const blocks = new Int32Array(2 ** bits).fill(-1);
  // Backwards, so that of equal blocks the first is kept, which has the longest run after it.
  for (let at = base.length - BLOCK; at >= 0; at -= BLOCK) blocks[slotOf(hashAt(base, at))] = at;
  for (let at = 0, done = 0, hash = hashAt(text, 0); at + BLOCK <= text.length;) {
    const from = blocks[slotOf(hash)] ?? -1;
    const isAlike = from >= 0 && base[from] === text[at] && base[from + BLOCK - 1] === text[at + BLOCK - 1];
    const after = isAlike ? equalAfter(base, from, text, at, Math.min(base.length - from, text.length - at)) : 0;
    if (after < BLOCK) {
      hash = (Math.imul(hash, MULTIPLIER) + (text[at + BLOCK] ?? 0) - Math.imul(text[at] ?? 0, LEAVING)) | 0;
      at++;
      continue;
    }
    const before = equalBefore(base, from, text, at, Math.min(from, at - done));
    yield [at - before, from - before, before + after];
    done = at += after;
    hash = hashAt(text, at);
  }
}

/** `text` must be valid UTF-8. Null if more than `mostNew` of its bytes are not found in the base. */
export function makeDelta(base: Buffer, text: Buffer, mostNew = Infinity): Delta | null {
  const { head, tail } = sharedEnds(base, text);
  const middleOf = (bytes: Buffer) => bytes.subarray(head, bytes.length - tail);
  const delta: Delta[number][] = [];
  let [done, fresh] = [0, 0];
  const copy = (inText: number, inBase: number, length: number): boolean => {
    // New words are strings, so a range must not split a character.
    let [start, end] = [inText, inText + length];
    while (isInCharacter(text, start)) start++;
    while (isInCharacter(text, end)) end--;
    if (end <= start && start < text.length) return true;
    if ((fresh += start - done) > mostNew) return false;
    if (start > done) delta.push(text.toString('utf8', done, start));
    if (end > start) delta.push([inBase + start - inText, end - start]);
    done = Math.max(start, end);
    return true;
  };
  copy(0, 0, head);
  for (const [inText, inBase, length] of matchesOf(middleOf(base), middleOf(text)))
    if (!copy(head + inText, head + inBase, length)) return null;
  return copy(text.length - tail, base.length - tail, tail) ? delta : null;
}

/** The slices of a text, made from those of its base. */
function sliced(base: readonly Buffer[], delta: Delta, mostBytes: number): Buffer[] {
  const slices: Buffer[] = [];
  let size = 0;
  for (const piece of delta) {
    size += typeof piece === 'string' ? piece.length : piece[1];
    if (size > mostBytes) throw new RangeError('A delta makes too long a text');
    if (typeof piece === 'string') {
      slices.push(Buffer.from(piece));
      continue;
    }
    let [start, length] = piece;
    for (const slice of base) {
      if (length === 0) break;
      const taken = Math.min(length, slice.length - start);
      if (taken > 0) slices.push(taken === slice.length ? slice : slice.subarray(start, start + taken));
      length -= Math.max(0, taken);
      start = Math.max(0, start - slice.length);
    }
    if (length > 0) throw new RangeError('A delta reaches beyond its base');
  }
  return slices;
}

/** Applies each delta to the result of the one before, without copying the text at each step. Throws if one does not fit. */
export function applyDeltas(base: Buffer, deltas: readonly Delta[], mostBytes: number): Buffer {
  let slices = [base];
  for (const delta of deltas) {
    if (slices.length > 1 && slices.length * delta.length > MOST_SLICES) slices = [Buffer.concat(slices)];
    slices = sliced(slices, delta, mostBytes);
  }
  return Buffer.concat(slices);
}
