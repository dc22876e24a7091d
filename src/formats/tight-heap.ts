// V8 would let garbage grow to several times what is in use, past what an import or an export may take.
import { setFlagsFromString } from 'node:v8';
import type { ImportItem, ImportStream } from '../model/note/incoming.js';
import { ownsProcess } from '../system/process.js';

/** Returns the way back. */
function tighten(): () => void {
  if (!ownsProcess()) return () => undefined;
  setFlagsFromString('--heap-growing-percent=30');
  return () => setFlagsFromString('--heap-growing-percent=0');
}

export function withTightHeap<Result>(work: () => Promise<Result>): Promise<Result> {
  const loosen = tighten();
  return work().finally(loosen);
}

/** For a reader that holds much. */
export async function* inTightHeap(items: ImportStream): AsyncGenerator<ImportItem> {
  const loosen = tighten();
  try {
    yield* items;
  } finally {
    loosen();
  }
}
