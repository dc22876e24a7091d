import type { Format, ReadOptions, SourcePath } from '../format.js';
import { inTightHeap } from '../tight-heap.js';

async function* readLate(paths: readonly SourcePath[], options: ReadOptions) {
  const { readExports } = await import('./import.js');
  yield* inTightHeap(readExports(paths, options));
}

export const enexFormat: Format = {
  name: 'enex',
  recognizes: ({ given, isFolder }) => !isFolder && /\.enex$/i.test(given),
  open: (paths, options) => ({ count: 0, items: readLate(paths, options) }),
};
