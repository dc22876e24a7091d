// Scripts rely on these fields. Add to them freely, but never rename one.
import { tasksJson } from '../formats/task-json.js';
import { isoInstant } from '../model/dates.js';
import { ROOT, type NoteId } from '../model/note.js';
import type { Document } from '../store/document.js';
import { isLocked } from '../store/encryption/opening.js';
import { parentsOf } from '../store/graph.js';
import { findRow, type NoteRow } from '../store/lists.js';
import { mentionedBy } from '../store/mentions.js';
import { readNote } from '../store/notes.js';

export function rowJson({ id, title, date, tags, children, encrypted, conflict }: NoteRow) {
  return { id, title, date, tags, children, encrypted, conflict };
}

/** With an earlier `version`, the lists, children and mentions are still today's: they are no part of a version. */
export function noteJson(document: Document, id: NoteId, version = readNote(document, id)) {
  const { state, body, time } = version;
  const { title, date, tags } = state;
  const row = findRow(document, id);
  if (!row) throw new Error(`The note ${id} has no row`);
  const note = {
    ...rowJson({ ...row, title, date, tags, encrypted: state.encrypted, conflict: state.conflict !== null }),
    body: isLocked(version) ? null : body.text(),
    parents: parentsOf(document.sql, id),
    mentionedBy: mentionedBy(document, id),
    created: isoInstant(row.created),
    modified: isoInstant(time),
    number: state.number,
    function: state.function,
    total: row.total,
    event: state.event,
    attachments: state.attachments.map(({ name, size }) => ({ name, size })),
    tasks: tasksJson(state.tasks),
  };
  // The root stands for the document, and has no title or dates of its own.
  return id === ROOT ? { ...note, title: document.name, date: null, created: null, modified: null } : note;
}

export type NoteJson = ReturnType<typeof noteJson>;
