import { describeError } from '../../i18n/describe-error.js';
import { t } from '../../i18n/translate.js';
import type { NoteEvent } from '../../model/note/note.js';
import { DAY, fixedTime, wallDate, wallText } from '../../model/time/event-time.js';
import { checkRepeat, MOST_OCCURRENCES, openOccurrences } from '../../model/time/event.js';
import { cleanRule, parseRule } from '../../model/time/recurrence-rule.js';
import { patternWalls } from '../../model/time/recurrence.js';
import { type Entry, type Moment, timeOf } from './import-entry.js';
import { endingAt, midnightOf, readTime, withoutParts } from './import-values.js';
import { UTC } from './import-zones.js';

const YEARS_LISTED = 50;
/** Extensions, empty parts, and the defaults of RFC 7529 spelled out. */
const IDLE_PARTS = /^X-|=$|^RSCALE=GREGORIAN$|^SKIP=OMIT$/;
const TIME_PARTS = /^BY(?:HOUR|MINUTE|SECOND)=/;

const untilOf = (rule: string) => /(?:^|;)UNTIL=([^;]*)/.exec(rule)?.[1] ?? '';

/** The occurrences of an entry, as wall times on the clock of its start. */
export class Series {
  private rule: string | null = null;
  private readonly except = new Set<number>();
  private readonly also = new Set<number>();

  constructor(
    private readonly entry: Entry,
    private readonly start: Moment,
  ) {}

  /** Takes in the entry's RRULE, RDATE and EXDATE. */
  withRepeats(): this {
    const { component, warnings } = this.entry;
    const listed = (name: string) => component.all(name).flatMap((each) => this.entry.moments(each, this.start));
    const [rule, ...others] = component.values('rrule');
    if (rule !== undefined) this.takeRule(rule);
    for (const other of [...others, ...component.values('exrule')]) {
      warnings.add(t('an event has one repeat rule, so {rule} is not applied.', { rule: other }));
    }
    for (const moment of listed('rdate')) this.also.add(this.wallOf(moment));
    for (const moment of listed('exdate')) this.cancel(moment);
    return this;
  }

  get isRepeating(): boolean {
    return this.rule !== null || this.also.size > 0;
  }

  /** A date cancels all of that day. */
  cancel(moment: Moment): void {
    if (!moment.isDate || this.start.isDate) return void this.except.add(this.wallOf(moment));
    for (const wall of this.wallsBetween(moment.wall, moment.wall + DAY)) this.except.add(wall);
  }

  /** False, with nothing changed, if the moment cannot be an occurrence of its own in this series. */
  add(moment: Moment): boolean {
    const wall = this.wallOf(moment);
    const isExact = moment.isDate || this.start.clock.instant(wall) === timeOf(moment);
    if (moment.isDate !== this.start.isDate || !isExact || this.wallsBetween(wall, wall + 1).length > 0) return false;
    // An exception takes its time out of the extra occurrences too.
    if (!this.except.delete(wall) || this.wallsBetween(wall, wall + 1).length === 0) this.also.add(wall);
    return true;
  }

  /** Hands the occurrences from `first` on to another entry, moved as far as its `start` is from `first`. */
  splitOff(first: Moment, entry: Entry, start: Moment): Series {
    const from = this.wallOf(first);
    const shift = this.wallOf(start) - from;
    const rest = new Series(entry, start);
    for (const wall of this.list(from + 1)) rest.also.add(rest.wallOf({ ...this.start, wall: wall + shift }));
    for (const wall of this.also) if (wall >= from) this.also.delete(wall);
    if (from <= this.start.wall) this.except.add(this.start.wall);
    if (this.rule !== null && !this.walls(from).next().done)
      this.rule = endingAt(this.rule, from - 1000, this.start.isDate);
    return rest;
  }

  event(lead: number): NoteEvent {
    const { wall, isDate, clock } = this.start;
    const zone = isDate ? null : clock.zoneFrom(wall);
    if (zone !== undefined) return { ...this.onZone(zone), repeat: this.storedRule(), lead };
    if (this.rule !== null) {
      const message = t('no known zone keeps the time of "{zone}", so its repeats became a list of times.', {
        zone: clock.name,
      });
      this.entry.warnings.add(message);
    }
    const inUtc = (each: number) => wallText(clock.instant(each));
    const walls = this.list(-Infinity);
    const [except, also] = [walls.includes(wall) ? [] : [wall], walls.filter((each) => each !== wall)];
    return { start: inUtc(wall), zone: 'UTC', repeat: null, lead, except: except.map(inUtc), also: also.map(inUtc) };
  }

  /** RFC 5545 wants the UNTIL of an event with a zone in UTC, and an export writes the rule as it is stored. */
  private storedRule(): string | null {
    const until = readTime(untilOf(this.rule ?? ''));
    if (this.rule === null || !until || until.isDate) return this.rule;
    return `${endingAt(this.rule, this.start.clock.instant(until.wall), false)}Z`;
  }

  private onZone(zone: string | null): NoteEvent {
    const spell = this.start.isDate ? wallDate : wallText;
    const [except = [], also = []] = [this.except, this.also].map((walls) => [...walls].map(spell).sort());
    return { start: spell(this.start.wall), zone, repeat: this.rule, lead: 0, except, also };
  }

  private wallOf(moment: Moment): number {
    const { wall, isDate, clock } = this.start;
    if (moment.isDate) return moment.wall + (wall - midnightOf(wall));
    if (!isDate) return moment.clock === clock ? moment.wall : clock.wall(timeOf(moment));
    // Outlook names a day by the instant at which it begins where the calendar was written.
    const isDayInUtc = [0, DAY - 1000].includes(moment.wall - midnightOf(moment.wall));
    const home = moment.clock === UTC && !isDayInUtc ? this.entry.calendar.zones.home : undefined;
    return midnightOf(home?.wall(moment.wall) ?? moment.wall);
  }

  /** In UTC, where an instant is its own wall time. */
  private *walls(from: number): Generator<number> {
    const event = this.onZone('UTC');
    // Dates are looked for from this machine's midnight.
    for (const occurrence of openOccurrences({ event, released: [] }, this.start.isDate ? from - DAY : from)) {
      if (fixedTime(occurrence) >= from) yield fixedTime(occurrence);
    }
  }

  private wallsBetween(from: number, before: number): number[] {
    const found: number[] = [];
    for (const wall of this.walls(from)) if (wall >= before || found.push(wall) === MOST_OCCURRENCES) break;
    return found;
  }

  /** For what no rule can say. */
  private list(from: number): number[] {
    const walls = this.wallsBetween(from, Math.max(from, this.start.wall) + YEARS_LISTED * 365.25 * DAY);
    const last = walls.at(-1) ?? from;
    if (walls.length > 0 && !this.walls(last + 1).next().done) {
      this.entry.warnings.add(t('its repeats after {date} were left out.', { date: wallDate(last) }));
    }
    return walls;
  }

  private takeRule(written: string): void {
    const { wall, isDate } = this.start;
    try {
      const cleaned = withoutParts(cleanRule(written), IDLE_PARTS);
      const rule = this.withOneEnd(isDate ? withoutParts(cleaned, TIME_PARTS) : cleaned);
      checkRepeat(this.onZone('UTC'), rule);
      this.rule = rule;
      if (patternWalls(parseRule(rule).pattern, wall, wall - 1).next().value === wall) return;
      this.entry.warnings.add(t('its start does not fit its repeat rule, and counts as the first occurrence.'));
    } catch (error) {
      const values = { rule: written.slice(0, 200), cause: describeError(error) };
      this.entry.warnings.add(t('it does not repeat by {rule}. {cause}', values));
    }
  }

  /** UNTIL becomes a wall time. A rule that has a COUNT as well ends by whichever comes first. */
  private withOneEnd(rule: string): string {
    const until = readTime(untilOf(rule));
    if (!until) return rule;
    const clock = until.isUtc ? UTC : this.start.clock;
    const last = until.isDate ? until.wall + DAY - 1000 : this.wallOf({ ...until, clock });
    const counted = new Series(this.entry, this.start);
    counted.rule = withoutParts(rule, /^UNTIL=/);
    const endsByCount = counted.rule.includes('COUNT=') && counted.walls(last + 1).next().done;
    return endsByCount ? counted.rule : endingAt(rule, last, until.isDate || this.start.isDate);
  }
}
