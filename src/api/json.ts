// Scripts rely on these fields. Add to them freely, but never rename one.
import { fieldsJson } from '../model/note/json.js';
import { ROOT, type NoteId } from '../model/note/note.js';
import type { Attachment } from '../model/note/values.js';
import { isoInstant } from '../model/time/dates.js';
import { isDate, startOf } from '../model/time/event-time.js';
import { parentsOf } from '../store/derived/graph.js';
import type { View } from '../store/document/view.js';
import { mentionedBy } from '../store/edits/mentions.js';
import { readNote } from '../store/edits/notes.js';
import { isLocked } from '../store/encryption/seal.js';
import { findRow, type NoteRow } from '../store/queries/lists.js';
import { deviceOf } from '../store/records/authors.js';
import type { Revision } from '../store/records/revisions.js';
import type { TrashRow } from '../store/tree/trash.js';
import type { AgendaEntry } from './agenda.js';
import type { Findings } from './maintenance.js';
import type { FoundNote } from './search.js';

export function rowJson({ id, title, date, tags, children, encrypted, conflict }: NoteRow) {
  return { id, title, date, tags, children, encrypted, conflict };
}

/** With an earlier `version`, the lists, children and mentions are still today's: they are no part of a version. */
export function noteJson(view: View, id: NoteId, version = readNote(view, id)) {
  const { state, body, time } = version;
  const { title, date, tags } = state;
  const row = findRow(view, id);
  if (!row) throw new Error(`The note ${id} has no row`);
  const { number, function: totalFunction, ...fields } = fieldsJson(state);
  const note = {
    ...rowJson({ ...row, title, date, tags, encrypted: state.encrypted, conflict: state.conflict !== null }),
    body: isLocked(version) ? null : body.text(),
    parents: parentsOf(view.sql, id),
    mentionedBy: mentionedBy(view, id),
    created: isoInstant(row.created),
    modified: isoInstant(time),
    number,
    function: totalFunction,
    total: row.total,
    ...fields,
  };
  // The root stands for the document, and has no title or dates of its own.
  return id === ROOT ? { ...note, title: view.name, date: null, created: null, modified: null } : note;
}

export type NoteJson = ReturnType<typeof noteJson>;

export const attachmentJson = ({ name, size }: Attachment) => ({ name, size });

export const trashRowJson = (row: TrashRow) => ({ ...rowJson(row), deleted: isoInstant(row.deleted) });

export const versionJson = ({ sql }: View, { id, time, state }: Revision) => ({
  revision: id,
  modified: isoInstant(time),
  title: state.title,
  device: deviceOf(sql, id),
});

export const hitJson = ({ note, snippet }: FoundNote) => ({ ...rowJson(note), snippet });

export function entryJson({ kind, note, title, when }: AgendaEntry) {
  return { kind, note, title, when: isDate(when) ? when : isoInstant(startOf(when)) };
}

export function findingsJson({ notes, problems, repaired, losses, kept }: Findings) {
  return { sound: problems.length === 0, notes, problems, repaired, losses, kept };
}
