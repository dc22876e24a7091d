import type { NoteId } from '../model/note/note.js';
import type { Progress } from '../model/progress.js';
import type { Occurrence } from '../model/time/event-time.js';
import { withEvent, type EventPlan } from '../model/time/event.js';
import type { Document } from '../store/document/document.js';
import { changePreferences } from '../store/document/preferences.js';
import * as store from '../store/edits/events.js';
import { editNote } from '../store/edits/notes.js';
import * as reminders from '../store/queries/event-reminders.js';
import type { Revision } from '../store/records/revisions.js';

export { EventList, type ListedEvent } from '../store/queries/event-lists.js';
export { readReminders, scheduledOf, type Reminder } from './startup/reminders.js';

/** Makes a note an event, changes its event, or with null makes it an ordinary note again. */
export function setEvent(
  document: Document,
  id: NoteId,
  event: EventPlan | null,
  progress: Progress,
): Promise<Revision> {
  return document.write(
    () => editNote(document, id, ({ state }) => (event ? withEvent(state, event) : { event })),
    progress,
  );
}

/** Releases the occurrence that the user saw, or else the earliest open one. Returns what it released. */
export function releaseOne(
  document: Document,
  id: NoteId,
  progress: Progress,
  seen?: Occurrence,
): Promise<Occurrence[]> {
  return document.write(() => store.releaseOne(document, id, seen), progress);
}

/** Releases the earliest open occurrence, and every later one that is overdue. */
export function releaseOverdue(document: Document, id: NoteId, progress: Progress): Promise<Occurrence[]> {
  return document.write(() => store.releaseOverdue(document, id, Date.now()), progress);
}

/** Opens a released occurrence again: the one given, or else the latest. Returns it. */
export function unrelease(
  document: Document,
  id: NoteId,
  progress: Progress,
  occurrence?: Occurrence,
): Promise<Occurrence> {
  return document.write(() => store.unrelease(document, id, occurrence), progress);
}

export function snooze(
  document: Document,
  due: readonly reminders.Reminder[],
  until: number,
  progress: Progress,
): Promise<void> {
  return changePreferences(document, () => reminders.snooze(document, due, until, Date.now()), progress);
}
