import type { Format, ReadOptions, SourcePath } from '../format.js';

async function* readLate(paths: readonly SourcePath[], options: ReadOptions) {
  const { readCalendarFiles } = await import('./import.js');
  yield* readCalendarFiles(paths, options);
}

export const icalFormat: Format = {
  name: 'ical',
  recognizes: ({ given, isFolder }) => !isFolder && /\.(?:ics|ical|icalendar)$/i.test(given),
  open: (paths, options) => ({ count: 0, items: readLate(paths, options) }),
};
