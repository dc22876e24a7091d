// Scripts rely on these fields. Add to them freely, but never rename one.
import { fieldsJson } from '../model/note/json.js';
import { ROOT, type NoteId } from '../model/note/note.js';
import { isoInstant } from '../model/time/dates.js';
import { parentsOf } from '../store/derived/graph.js';
import type { Document } from '../store/document/document.js';
import { mentionedBy } from '../store/edits/mentions.js';
import { readNote } from '../store/edits/notes.js';
import { isLocked } from '../store/encryption/seal.js';
import { findRow, type NoteRow } from '../store/queries/lists.js';

export function rowJson({ id, title, date, tags, children, encrypted, conflict }: NoteRow) {
  return { id, title, date, tags, children, encrypted, conflict };
}

/** With an earlier `version`, the lists, children and mentions are still today's: they are no part of a version. */
export function noteJson(document: Document, id: NoteId, version = readNote(document, id)) {
  const { state, body, time } = version;
  const { title, date, tags } = state;
  const row = findRow(document, id);
  if (!row) throw new Error(`The note ${id} has no row`);
  const { number, function: totalFunction, ...fields } = fieldsJson(state);
  const note = {
    ...rowJson({ ...row, title, date, tags, encrypted: state.encrypted, conflict: state.conflict !== null }),
    body: isLocked(version) ? null : body.text(),
    parents: parentsOf(document.sql, id),
    mentionedBy: mentionedBy(document, id),
    created: isoInstant(row.created),
    modified: isoInstant(time),
    number,
    function: totalFunction,
    total: row.total,
    ...fields,
  };
  // The root stands for the document, and has no title or dates of its own.
  return id === ROOT ? { ...note, title: document.name, date: null, created: null, modified: null } : note;
}

export type NoteJson = ReturnType<typeof noteJson>;
