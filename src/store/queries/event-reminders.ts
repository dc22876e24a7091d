import type { NoteId } from '../../model/note/note.js';
import { localWall, startOf, type Occurrence } from '../../model/time/event-time.js';
import type { Document } from '../document/document.js';
import { readPreference, writePreference } from '../document/preferences.js';
import type { View } from '../document/view.js';

export interface Reminder {
  readonly document: Document;
  readonly note: NoteId;
  readonly occurrence: Occurrence;
  /** When it rings, or rang. */
  readonly at: number;
}

/** A snooze belongs to this copy of the document, and holds for one occurrence. */
type Snoozes = Readonly<Record<NoteId, readonly [occurrence: Occurrence, until: number]>>;

const snoozesOf = (document: View) => readPreference<Snoozes>(document, 'snoozes', {});

/** Each reminder whose time has come and that is not snoozed, and at least the next of those still to come. */
export function readReminders(document: Document, now: number): Reminder[] {
  const snoozes = snoozesOf(document);
  const select = `
    SELECT note.id AS note, name AS occurrence, at - remind AS lead
    FROM occurrence CROSS JOIN note ON note.key = occurrence.note WHERE released = 0 AND all_day = ?`;
  const rows = [now, localWall(now)].flatMap((time, allDay) =>
    // Enough of the later ones that one of them is not snoozed.
    document.sql.rows<{ note: NoteId; occurrence: Occurrence; lead: number }>(
      `${select} AND remind <= ? UNION ALL SELECT * FROM (${select} AND remind > ? ORDER BY remind LIMIT ?)`,
      ...[allDay, time, allDay, time, Object.keys(snoozes).length + 1],
    ),
  );
  return rows.map(({ note, occurrence, lead }) => {
    const [snoozed, until = 0] = snoozes[note] ?? [];
    // The lead of a date is counted on the wall clock, as the query counts it.
    const own = occurrence.endsWith('Z')
      ? startOf(occurrence) - lead
      : Date.parse(new Date(Date.parse(occurrence) - lead).toISOString().slice(0, -1));
    return { document, note, occurrence, at: snoozed === occurrence ? Math.max(own, until) : own };
  });
}

export function snooze(document: View, reminders: readonly Reminder[], until: number, now: number): void {
  const running = Object.entries(snoozesOf(document)).filter(([, [, end]]) => end > now);
  const added = reminders.map(({ note, occurrence }) => [note, [occurrence, until]]);
  writePreference(document, 'snoozes', Object.fromEntries([...running, ...added]));
}
