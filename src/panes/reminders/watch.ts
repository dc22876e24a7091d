import { readReminders, scheduledOf, type Reminder } from '../../api/startup/reminders.js';
import type { Document } from '../../api/workspace.js';
import { MINUTE, startOf } from '../../model/time/event-time.js';
import { leadOf, openOccurrences } from '../../model/time/event.js';

/** Timers stand still while the machine sleeps, and know nothing of a clock that is set. So none runs for longer. */
const LONGEST_WAIT_MS = 10_000;

export interface WatchOwner {
  documents(): readonly Document[];
  alarm(): number | null;
  /** Changes when `documents` or `alarm` would give something else. It reads no note. */
  fingerprint(): string;
  /** Calls `update`, at a moment when the documents can be read. */
  wake(): void;
}

export const nameOf = ({ document, note }: Reminder) => `${note} ${document.path}`;

/** Knows what is due and what comes next, and waits for that on one timer. It reads notes only when it must. */
export class Watch {
  /** Earliest first. */
  due: readonly Reminder[] = [];
  next: Reminder | undefined;
  alarm: number | null = null;
  isAlarmDue = false;
  /** The notes that have rung and are still due, each with the time at which it is to ring once more. */
  private rung = new Map<string, number>();
  private rungAlarm: number | null = null;
  private known: { readonly fingerprint: string; readonly from: number; readonly until: number } | null = null;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly owner: WatchOwner) {}

  /** A document has changed. */
  forget(): void {
    this.known = null;
  }

  /** Catches up with the time `now`, and sets the timer. Returns what is to ring. */
  update(now: number): { readonly reminders: readonly Reminder[]; readonly alarm: boolean } {
    const { known, owner } = this;
    const isKnown = known && now >= known.from && now < known.until && known.fingerprint === owner.fingerprint();
    const reminders = isKnown ? [] : this.read(now);
    this.isAlarmDue = this.alarm !== null && this.alarm <= now;
    const alarm = this.isAlarmDue && this.rungAlarm !== this.alarm;
    this.rungAlarm = this.isAlarmDue ? this.alarm : null;

    // A countdown moves on at each whole minute before its end.
    const end = this.alarm ?? this.next?.at ?? now;
    const tick = end > now ? (end - now) % MINUTE || MINUTE : Infinity;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => owner.wake(), Math.min(LONGEST_WAIT_MS, tick, (this.known?.until ?? Infinity) - now));
    return { reminders, alarm };
  }

  /** The user has seen these and left them open. Each rings again at its event's next occurrence. */
  putOff(reminders: readonly Reminder[], now: number): void {
    for (const reminder of reminders) {
      const scheduled = scheduledOf(reminder.document, reminder.note);
      const lead = scheduled.event ? leadOf(scheduled.event) : 0;
      // However often it repeats, it leaves the user alone for a minute.
      const from = Math.max(now + lead + MINUTE, startOf(reminder.occurrence) + 1);
      const [later] = openOccurrences(scheduled, from);
      this.rung.set(nameOf(reminder), later ? startOf(later) - lead : Infinity);
    }
    this.forget();
  }

  private read(now: number): Reminder[] {
    const all = this.owner.documents().flatMap((document) => {
      try {
        return readReminders(document, now);
      } catch {
        // A damaged document must not silence the others. The schedule says what is wrong with it.
        return [];
      }
    });
    all.sort((a, b) => a.at - b.at);
    this.due = all.filter(({ at }) => at <= now);
    this.next = all[this.due.length];
    this.alarm = this.owner.alarm();

    // By note, since a release that uncovers one more missed occurrence is no news.
    const earlier = this.rung;
    const ringing: Reminder[] = [];
    let until = this.next?.at ?? Infinity;
    this.rung = new Map();
    for (const reminder of this.due) {
      const again = earlier.get(nameOf(reminder)) ?? now;
      if (again <= now) ringing.push(reminder);
      else until = Math.min(until, again);
      this.rung.set(nameOf(reminder), again <= now ? Infinity : again);
    }
    this.known = { fingerprint: this.owner.fingerprint(), from: now, until };
    return ringing;
  }
}
