import { t } from '../../i18n/translate.js';
import { oneLine } from '../../model/note/note.js';
import { DAY, LAST_WALL, MINUTE, wallDate, wallText } from '../../model/time/event-time.js';
import type { Clock } from './import-clocks.js';
import { type Component, type Part, type Property, readComponent } from './import-components.js';
import { type Duration, readDuration, readTime } from './import-values.js';
import { UTC, type Zones } from './import-zones.js';

export interface Calendar {
  readonly head: Component;
  readonly zones: Zones;
}

export interface Moment {
  readonly wall: number;
  readonly isDate: boolean;
  readonly clock: Clock;
}

export function timeOf({ wall, clock }: Moment): number {
  return clock.instant(wall);
}

export function formatTime({ wall, isDate, clock }: Moment): string {
  return isDate ? wallDate(wall) : `${wallText(wall).replace('T', ' ')} ${clock.name}`;
}

/** Undefined if it is beyond the calendar's end. */
function later(moment: Moment, { days, exact }: Duration): Moment | undefined {
  const { clock, isDate } = moment;
  const day = moment.wall + days * DAY;
  if (!(Math.abs(day) + Math.abs(exact) < LAST_WALL)) return undefined;
  return { ...moment, wall: isDate ? day + exact : clock.wall(clock.instant(day) + exact) };
}

/** An event, a to-do or a journal entry, with the warnings that reading it gives. */
export class Entry {
  readonly component: Component;
  readonly warnings = new Set<string>();
  readonly start: Moment | undefined;
  /** When an event ends, or a to-do is due. */
  readonly end: Moment | undefined;

  constructor(
    readonly part: Part,
    readonly calendar: Calendar,
  ) {
    this.component = readComponent(part);
    this.start = this.moment('dtstart');
    this.end = this.moment(part.name === 'vtodo' ? 'due' : 'dtend', this.start) ?? this.endByDuration();
  }

  get summary(): string {
    return oneLine(this.component.value('summary'));
  }

  get isCancelled(): boolean {
    return /^CANCELL?ED$/.test(this.component.keyword('status')) || this.calendar.head.keyword('method') === 'CANCEL';
  }

  /** Milliseconds from start to end. */
  get length(): number | undefined {
    const { start, end } = this;
    if (!start || !end) return undefined;
    return start.isDate ? end.wall - start.wall : timeOf(end) - timeOf(start);
  }

  leaveOut(name: string, value: string): void {
    const shown = { name: name.toUpperCase(), value: value.slice(0, 100) };
    this.warnings.add(t('{name} "{value}" cannot be read, and was left out.', shown));
  }

  /** A time that names no zone is on the clock of `beside`. */
  moments(property: Property, beside?: Moment): Moment[] {
    return property.values.filter(Boolean).flatMap((value) => {
      const [first = '', periodEnd] = property.name === 'rdate' ? value.split('/') : [value];
      const time = readTime(first);
      if (!time) this.leaveOut(property.name, value);
      else if (periodEnd) this.warnings.add(t('the extra occurrence {value} keeps only its start.', { value }));
      if (!time) return [];
      const usual = beside?.clock ?? this.calendar.zones.floating;
      const clock = time.isUtc ? UTC : this.clockOf(time.isDate ? '' : (property.parameters.tzid ?? ''), usual);
      return { wall: time.wall, isDate: time.isDate, clock };
    });
  }

  moment(name: string, beside?: Moment): Moment | undefined {
    const [property] = this.component.all(name);
    return property && this.moments(property, beside)[0];
  }

  /** Minutes by which the earliest alarm comes before `anchor`. Undefined if there is none. */
  leadBefore(anchor: Moment): number | undefined {
    const leads = this.component.children
      // Apple writes an alarm that does nothing in place of none.
      .filter((child) => child.name === 'valarm' && child.keyword('action') !== 'NONE')
      .flatMap((alarm) => alarm.all('trigger'))
      .flatMap((trigger) => this.leadOf(trigger, anchor) ?? []);
    if (leads.length === 0) return undefined;
    const earliest = leads.reduce((most, lead) => Math.max(most, lead));
    if (new Set(leads).size > 1) this.warnings.add(t('of its alarms, only the earliest was kept.'));
    if (earliest < 0) this.warnings.add(t('its alarm came after the start, and now rings at the start.'));
    return Math.max(0, earliest);
  }

  private leadOf(trigger: Property, anchor: Moment): number | undefined {
    const duration = readDuration(trigger.values.join());
    const fromEnd = trigger.parameters.related?.toUpperCase() === 'END';
    const base = duration ? ((fromEnd ? this.end : this.start) ?? anchor) : this.moments(trigger, anchor)[0];
    const shift = duration ? duration.days * DAY + duration.exact : 0;
    return base && Math.ceil((timeOf(anchor) - timeOf(base) - shift) / MINUTE);
  }

  private clockOf(zone: string, usual: Clock): Clock {
    const clock = zone === '' ? usual : this.calendar.zones.find(zone);
    if (!clock)
      this.warnings.add(t('the zone "{zone}" is not known, so {usual} was taken.', { zone, usual: usual.name }));
    return clock ?? usual;
  }

  private endByDuration(): Moment | undefined {
    const written = this.component.value('duration');
    if (written === '') return undefined;
    const duration = readDuration(written);
    const end = this.start && duration && later(this.start, duration);
    if (!end) this.leaveOut('duration', written);
    return end;
  }
}
