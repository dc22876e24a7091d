import type { Format, ReadOptions, SourcePath } from '../format.js';

async function* readLate(paths: readonly SourcePath[], options: ReadOptions) {
  const { readArchives } = await import('./import.js');
  yield* readArchives(paths, options);
}

export const jexFormat: Format = {
  name: 'jex',
  recognizes: ({ given, isFolder }) => !isFolder && /\.jex$/i.test(given),
  open: (paths, options) => ({ count: 0, items: readLate(paths, options) }),
};
