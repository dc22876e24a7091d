import { createCipheriv, createHash } from 'node:crypto';

/** The same seed gives the same stream. */
export class Random {
  private readonly stream;

  constructor(seed: string) {
    this.stream = createCipheriv('aes-256-ctr', createHash('sha256').update(seed).digest(), Buffer.alloc(16));
  }

  bytes(count: number): Buffer {
    return this.stream.update(Buffer.alloc(count));
  }

  below(limit: number): number {
    return this.bytes(6).readUIntBE(0, 6) % Math.max(1, limit);
  }

  chance(share: number): boolean {
    return this.below(10_000) < share * 10_000;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** One of the names, each as likely as its weight. */
  weighted(weights: Record<string, number>): string {
    return this.pick(Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name)));
  }
}
