import { seeded } from './random.js';

/** A line of about `length` characters that compresses badly, the same for the same seed. */
export function prose(seed: number, length = 280): string {
  const { below } = seeded(seed * 7919 + 1);
  return `${Array.from({ length: length / 7 }, () => below(36 ** 6).toString(36)).join(' ')}\n`;
}
