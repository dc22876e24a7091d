import type { Sql, SqlValue } from '../db/sql.js';

const KEYS_AT_ONCE = 2000;

/** One array comes out of SQLite several times faster than as many rows. */
export function readKeys(sql: Sql, select: string, ...parameters: (SqlValue | Record<string, SqlValue>)[]): number[] {
  return JSON.parse(
    sql.value<string>(`SELECT json_group_array(key) FROM (${select})`, ...parameters) ?? '[]',
  ) as number[];
}

/** A set of notes by their keys, which are small and dense. */
export class KeySet {
  size = 0;
  private readonly members: Uint8Array;

  constructor(readonly lastKey: number) {
    this.members = new Uint8Array(lastKey + 1);
  }

  static upTo(lastKey: number): KeySet {
    const set = new KeySet(lastKey);
    set.members.fill(1, 1);
    set.size = lastKey;
    return set;
  }

  copy(): KeySet {
    const set = new KeySet(this.lastKey);
    set.members.set(this.members);
    set.size = this.size;
    return set;
  }

  has(key: number): boolean {
    return this.members[key] === 1;
  }

  add(keys: readonly number[]): this {
    for (const key of keys) {
      if (this.members[key] !== 0) continue;
      this.members[key] = 1;
      this.size++;
    }
    return this;
  }

  /** Removes keys, and returns those of them that were in it. */
  take(keys: readonly number[]): number[] {
    const taken: number[] = [];
    for (const key of keys) {
      if (this.members[key] !== 1) continue;
      this.members[key] = 0;
      taken.push(key);
    }
    this.size -= taken.length;
    return taken;
  }

  /** Keeps only what is in `other`, or only what is not. */
  narrow(other: KeySet, isNegated: boolean): void {
    const dropped = Number(isNegated);
    for (let key = 1; key <= this.lastKey; key++) {
      if (this.members[key] === 0 || other.members[key] !== dropped) continue;
      this.members[key] = 0;
      this.size--;
    }
  }

  /** In batches: an array of them all would outlive collections, and make V8 stop to grow its heap. */
  *newestFirst(atOnce = KEYS_AT_ONCE): Generator<number[]> {
    for (let key = this.lastKey; key > 0;) {
      const keys: number[] = [];
      for (; key > 0 && keys.length < atOnce; key--) if (this.members[key] === 1) keys.push(key);
      yield keys;
    }
  }
}

/** Work in steps of a few milliseconds at most. A step may bring the keys of notes that were found. */
export type Steps<Result = void> = Generator<readonly number[] | undefined, Result>;

/** Ranges of keys, both ends included, the newest first. */
export function* rangesUpTo(lastKey: number, length: number): Generator<[low: number, high: number]> {
  for (let high = lastKey; high > 0; high -= length) yield [Math.max(1, high - length + 1), high];
}

export function* inBatches(keys: readonly number[], length: number): Generator<number[]> {
  for (let at = 0; at < keys.length; at += length) yield keys.slice(at, at + length);
}

/** Runs `steps`, and keeps to itself what they find. */
export function* collect(steps: Steps, into: KeySet): Steps<KeySet> {
  for (const keys of steps) yield void into.add(keys ?? []);
  return into;
}
