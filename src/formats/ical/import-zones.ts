import { localZone, readZone } from '../../model/time/event-time.js';
import { type Clock, DefinedClock, namedClock } from './import-clocks.js';
import { type CalendarText, type Component, readComponent } from './import-components.js';
import { readOffset } from './import-values.js';

export const UTC = namedClock('UTC');
const LONGEST_NAME = 80;

function zoneNamed(name: string): Clock | undefined {
  try {
    return namedClock(readZone(name));
  } catch {
    return undefined;
  }
}

/** Also after a prefix, as in `/mozilla.org/20050126_1/Europe/Berlin`. An abbreviation such as `BST` says too little. */
function zoneInName(name: string): Clock | undefined {
  const end = name.slice(-LONGEST_NAME);
  for (const { index } of end.matchAll(/(?<![a-z])[a-z]/gi)) {
    const rest = end.slice(index);
    const clock = rest.includes('/') || (index === 0 && rest.includes(' ')) ? zoneNamed(rest) : undefined;
    if (clock) return clock;
  }
  return undefined;
}

/** As in `GMT+03:00` or `(UTC-03:00) Brasília`. */
function offsetInName(name: string): Clock | undefined {
  const offset = readOffset(/(?:GMT|UTC) ?([+-][\d:]+)/i.exec(name)?.[1] ?? '');
  return Number.isNaN(offset) ? undefined : DefinedClock.fixed(name, offset);
}

/** The zones of one calendar. */
export class Zones {
  /** For times that name no zone. */
  readonly floating: Clock;
  /** Where the calendar was written, if it tells. */
  readonly home: Clock | undefined;
  private readonly definitions = new Map<string, Component>();
  private readonly clocks = new Map<string, Clock | undefined>();

  constructor({ head, parts }: CalendarText) {
    for (const definition of parts.filter(({ name }) => name === 'vtimezone').map(readComponent)) {
      this.definitions.set(definition.value('tzid').toLowerCase(), definition);
    }
    const stated = this.find(head.value('x-wr-timezone'));
    const [only, ...others] = this.definitions.values();
    this.floating = stated ?? namedClock(localZone());
    this.home = stated ?? (only && others.length === 0 ? this.find(only.value('tzid')) : undefined);
  }

  find(name: string): Clock | undefined {
    if (!this.clocks.has(name)) this.clocks.set(name, this.identify(name.trim()));
    return this.clocks.get(name);
  }

  /** A full name wins over the definition, which often holds only the rules of the year in which it was written. */
  private identify(name: string): Clock | undefined {
    if (name === '') return undefined;
    if (/^(?:.*\/)?(?:UTC|Z)$/i.test(name)) return UTC;
    const definition = this.definitions.get(name.toLowerCase());
    const defined = () =>
      definition && (zoneInName(definition.value('x-lic-location')) ?? DefinedClock.of(name, definition));
    return zoneInName(name) ?? defined() ?? zoneNamed(name) ?? offsetInName(name);
  }
}
