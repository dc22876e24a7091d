import { setFlagsFromString } from 'node:v8';
import type { ImportItem, ImportStream } from '../model/incoming.js';

/** For a reader that holds much: V8 would let garbage grow to several times that, past what an import may take. */
export async function* inTightHeap(items: ImportStream): AsyncGenerator<ImportItem> {
  setFlagsFromString('--heap-growing-percent=30');
  try {
    yield* items;
  } finally {
    setFlagsFromString('--heap-growing-percent=0');
  }
}
