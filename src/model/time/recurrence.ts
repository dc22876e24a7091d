import { lateLibrary } from '../late-library.js';
import { LAST_WALL, wallText } from './event-time.js';

/** The library gives up after so much work. Eight years of days fit: the longest wait for a 29 February. */
const EFFORT = { maxIterations: 3000, maxCandidateEvaluations: 100_000 };
const LARGEST_BATCH = 2048;
/** Only a rule whose times are years apart needs so many, and they then span centuries. */
const MOST_BATCHES = 100;

/** The library works in UTC, which has no daylight saving, so that its results are wall times. */
function libraryRule(pattern: string, start: number) {
  const stamp = wallText(start).replace(/[-:]/g, '').padEnd('20270421T093000'.length, '0');
  const rruleString = `DTSTART:${stamp}Z\nRRULE:${pattern}`;
  return new (lateLibrary('rrule-temporal').RRuleTemporal)({ rruleString, strict: true, ...EFFORT });
}

function unlessGivenUp<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Throws the library's reason if the parts of a pattern do not go together. */
export function checkPattern(pattern: string, start: number): void {
  libraryRule(pattern, start);
}

/** The wall times after `after` of a pattern that begins at `start`. Ends where the next one is out of reach. */
export function* patternWalls(pattern: string, start: number, after: number): Generator<number> {
  let [anchor, last, size, largest] = [start, after, 4, LARGEST_BATCH];
  for (let batches = 0; batches < MOST_BATCHES; batches++) {
    const next = unlessGivenUp(() => libraryRule(pattern, anchor).next(new Date(last))?.epochMilliseconds);
    if (next === undefined || next > LAST_WALL) return;
    yield (last = next);
    // Counting on from a known time is some fifty times as fast as asking for each.
    const batch = size > 1 ? unlessGivenUp(() => libraryRule(`${pattern};COUNT=${size}`, next).all()) : [];
    for (const { epochMilliseconds: wall } of batch ?? []) {
      if (wall > LAST_WALL) return;
      if (wall > last) yield (last = wall);
    }
    if (!batch) largest = size / 4;
    size = Math.min(size * 4, largest);
    anchor = last;
  }
}
