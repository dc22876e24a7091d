import type { NoteState } from '../../model/note/note.js';
import { fixedTime, isDate, type Occurrence } from '../../model/time/event-time.js';
import { earliestOpen, isOccurrence, leadOf } from '../../model/time/event.js';

/** A note's rows in the table `occurrence`. */
export function occurrenceRows(state: NoteState): (string | number)[][] {
  const row = (released: number, name: Occurrence, lead: number) => {
    const at = fixedTime(name);
    return [released, name, Number(isDate(name)), at, at - lead];
  };
  const open = earliestOpen(state);
  const released = Array.isArray(state.released) ? [...new Set(state.released.filter(isOccurrence))].sort() : [];
  return [
    ...(state.event && isOccurrence(open) ? [row(0, open, leadOf(state.event))] : []),
    ...released.map((name) => row(1, name, 0)),
  ];
}
