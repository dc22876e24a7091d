import { mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, MARKER } from './files.js';
import type { Random } from './random.js';

const MOST_REMEMBERED = 12;
const same = (a?: Buffer, b?: Buffer) => (a && b ? a.equals(b) : a === b);

/** Carries files between the devices' copies of a folder, as badly as it can while still getting there in the end. */
export class Courier {
  /** What every copy will hold once all has arrived. */
  private readonly final = new Map<string, Buffer>();
  /** Files that were written lately, whether or not they have been deleted since. */
  private recent: [string, Buffer][] = [];
  private copies = 0;

  constructor(private readonly random: Random) {}

  /** Takes up what `work` does to one copy. */
  async watch<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
    const before = filesIn(folder);
    try {
      return await work();
    } finally {
      const after = filesIn(folder);
      for (const name of before.keys()) if (!after.has(name)) this.final.delete(name);
      const written = [...after].filter(([name, bytes]) => !same(bytes, before.get(name)));
      for (const [name, bytes] of written) this.final.set(name, bytes);
      this.recent = [...this.recent, ...written].slice(-MOST_REMEMBERED);
    }
  }

  deliverSome(folder: string): void {
    const { random } = this;
    const share = random.pick([0, 0.3, 0.7, 1]);
    for (const name of this.dueAt(folder)) {
      const bytes = this.final.get(name);
      if (!random.chance(share)) continue;
      this.put(folder, name, random.chance(0.1) ? bytes?.subarray(0, random.below(bytes.length)) : bytes);
    }
    if (this.recent.length === 0 || !random.chance(0.15)) return;
    const [name, bytes] = random.pick(this.recent);
    if (random.chance(0.5)) this.put(folder, name, bytes);
    else if (name === MARKER) this.final.set(name, bytes);
    else this.final.set(name.replace('.', ` (conflicted copy ${++this.copies}).`), bytes);
  }

  deliverAll(folder: string): void {
    for (const name of this.dueAt(folder)) this.put(folder, name, this.final.get(name));
  }

  private dueAt(folder: string): string[] {
    const there = filesIn(folder);
    const names = new Set([...this.final.keys(), ...there.keys()]);
    return [...names].filter((name) => !same(this.final.get(name), there.get(name)));
  }

  private put(folder: string, name: string, bytes?: Buffer): void {
    const path = join(folder, name);
    if (!bytes) return rmSync(path);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, bytes);
    const seconds = this.random.below(2 ** 30);
    utimesSync(path, seconds, seconds);
  }
}
