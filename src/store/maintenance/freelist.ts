import type { Progress } from '../../model/progress.js';
import { cellsOf, POINTER_BYTES } from './cells.js';
import { nextOf, type Pages } from './pages.js';

const LIST_AT = 2 * POINTER_BYTES;

/** The free pages that a trunk of the freelist names. Null if it is no trunk. */
function leavesOf(bytes: Buffer): number[] | null {
  if (bytes.length < LIST_AT || nextOf(bytes) === null) return null;
  const length = bytes.readUInt32BE(POINTER_BYTES);
  if (LIST_AT + length * POINTER_BYTES > bytes.length) return null;
  const leaves = Array.from({ length }, (_, index) => nextOf(bytes.subarray(LIST_AT + index * POINTER_BYTES)) ?? 0);
  return leaves.every((leaf) => leaf > 1) && new Set(leaves).size === length ? leaves : null;
}

/** Pages of the shape of a trunk that nothing leads to. A part of an attachment can have that shape too. */
async function strayTrunks(pages: Pages, progress: Progress): Promise<number[]> {
  const trunks: number[] = [];
  const ledTo = new Set<number | null>();
  for (const number of pages.numbers) {
    const { bytes } = pages.read(number);
    if (leavesOf(bytes)) trunks.push(number);
    ledTo.add(nextOf(bytes));
    for (const { overflow } of cellsOf(number, bytes, pages.usable)) ledTo.add(overflow);
    await progress.advance(0);
  }
  return trunks.filter((number) => number > 1 && !ledTo.has(number));
}

/** The pages whose content has been deleted. notex zeroes them, but another program may not have. */
export async function freePages(pages: Pages, progress: Progress): Promise<Set<number>> {
  const free = new Set<number>();
  const follow = async (first: number) => {
    for (let trunk = first; trunk > 1 && !free.has(trunk); await progress.advance(0)) {
      const { bytes } = pages.read(trunk);
      const leaves = leavesOf(bytes);
      if (!leaves) return;
      for (const number of [trunk, ...leaves]) if (number <= (pages.numbers.at(-1) ?? 0)) free.add(number);
      trunk = nextOf(bytes) ?? 0;
    }
  };
  await follow(pages.stated('firstTrunk') ?? 0);
  if (free.size !== pages.stated('freePages'))
    for (const trunk of await strayTrunks(pages, progress)) await follow(trunk);
  return free;
}
