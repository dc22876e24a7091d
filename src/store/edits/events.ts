import { NotexError } from '../../model/errors.js';
import type { NoteId, NoteState } from '../../model/note/note.js';
import { DAY, isOverdue, startOf, type Occurrence } from '../../model/time/event-time.js';
import {
  earliestOpen,
  MOST_OCCURRENCES,
  occurrencesBetween,
  openOccurrences,
  type Scheduled,
} from '../../model/time/event.js';
import type { Document } from '../document/document.js';
import { readHead } from '../document/heads.js';
import type { View } from '../document/view.js';
import { editNote } from './notes.js';

/** Reads no body, so a locked note gives it too. */
export function scheduledOf(view: View, id: NoteId): Scheduled {
  return readHead(view.sql, id).state;
}

function requireOpen(state: NoteState): Occurrence {
  const { title, event } = state;
  const open = earliestOpen(state);
  if (open !== null) return open;
  throw event
    ? new NotexError('no-occurrence', '"{title}" has no occurrence left to release.', { title })
    : new NotexError('no-occurrence', '"{title}" is not an event.', { title });
}

function release(document: Document, id: NoteId, choose: (state: NoteState) => Occurrence[]): Occurrence[] {
  let chosen: Occurrence[] = [];
  editNote(document, id, ({ state }) => {
    chosen = choose(state);
    return { released: [...new Set([...state.released, ...chosen])] };
  });
  return chosen;
}

/** Releases the occurrence that the user saw, or else the earliest open one. Returns what it released. */
export function releaseOne(document: Document, id: NoteId, seen?: Occurrence): Occurrence[] {
  return release(document, id, (state) => [seen ?? requireOpen(state)]);
}

/** Releases the earliest open occurrence, and every later one that is overdue. */
export function releaseOverdue(document: Document, id: NoteId, now: number): Occurrence[] {
  return release(document, id, (state) => {
    const overdue = occurrencesBetween(state, -Infinity, now + 1).filter((each) => isOverdue(each, now));
    return overdue.length > 0 ? overdue : [requireOpen(state)];
  });
}

/** Opens a released occurrence again: the one given, or else the latest. Returns it. */
export function unrelease(document: Document, id: NoteId, occurrence?: Occurrence): Occurrence {
  let chosen = '';
  editNote(document, id, ({ state: { title, released } }) => {
    const latest = released.toSorted((a, b) => startOf(a) - startOf(b)).at(-1);
    if (latest === undefined)
      throw new NotexError('no-occurrence', 'Nothing of "{title}" has been released.', { title });
    chosen = occurrence ?? latest;
    return { released: released.filter((other) => other !== chosen) };
  });
  return chosen;
}

export interface AgendaEvent {
  readonly note: NoteId;
  readonly title: string;
  readonly occurrences: readonly Occurrence[];
  /** True if the span may have more than are listed. */
  readonly isCut: boolean;
}

/** Instants. Either may be infinite. */
export interface Span {
  readonly from: number;
  readonly before: number;
}

/** Each event's open occurrences within a span. Of those from `horizon` on, only an event's first is given. */
export function openBetween(view: View, { from, before }: Span, horizon = before): AgendaEvent[] {
  const rows = view.sql.rows<{ note: NoteId; title: string }>(
    `SELECT note.id AS note, title FROM occurrence CROSS JOIN note ON note.key = occurrence.note
     WHERE released = 0 AND at < ? ORDER BY note.key`,
    before + DAY,
  );
  return rows.map((row) => {
    const scheduled = scheduledOf(view, row.note);
    const near = occurrencesBetween(scheduled, from, horizon);
    const [first] = near.length === 0 && horizon < before ? openOccurrences(scheduled, from) : [];
    return { ...row, occurrences: first === undefined ? near : [first], isCut: near.length === MOST_OCCURRENCES };
  });
}

export function releasedBetween(view: View, { from, before }: Span): AgendaEvent[] {
  const rows = view.sql.rows<{ note: NoteId; title: string; name: Occurrence }>(
    `SELECT note.id AS note, title, name FROM occurrence CROSS JOIN note ON note.key = occurrence.note
     WHERE released = 1 AND at BETWEEN ? AND ? ORDER BY note.key`,
    from - DAY,
    before + DAY,
  );
  return rows
    .filter(({ name }) => startOf(name) >= from && startOf(name) < before)
    .map(({ note, title, name }) => ({ note, title, occurrences: [name], isCut: false }));
}
