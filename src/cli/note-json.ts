// Scripts rely on these fields. Add to them freely, but never rename one.
import { isoInstant } from '../model/dates.js';
import type { NoteId, Task } from '../model/note.js';
import { durationOf, outlineTasks } from '../model/tasks.js';
import type { Document } from '../store/document.js';
import { parentsOf } from '../store/graph.js';
import { findRow, type NoteRow } from '../store/lists.js';
import { mentionedBy } from '../store/mentions.js';
import { readNote } from '../store/notes.js';

export function rowJson({ id, title, date, tags, children, conflict }: NoteRow) {
  return { id, title, date, tags, children, encrypted: false, conflict };
}

function tasksJson(tasks: readonly Task[]) {
  return outlineTasks(tasks).map(({ outline, task }) => {
    const { name, state, start, end, resources, priority, completion, cost, notes } = task;
    return {
      outline,
      name,
      state,
      start,
      end,
      duration: durationOf(task),
      resources,
      priority,
      completion,
      cost,
      notes,
    };
  });
}

export function noteJson(document: Document, id: NoteId) {
  const { state, body } = readNote(document, id);
  const row = findRow(document, id);
  if (!row) throw new Error(`The note ${id} has no row`);
  return {
    ...rowJson(row),
    body: body.text(),
    parents: parentsOf(document.sql, id),
    mentionedBy: mentionedBy(document, id),
    created: isoInstant(row.created),
    modified: isoInstant(row.modified),
    attachments: state.attachments.map(({ name, size }) => ({ name, size })),
    tasks: tasksJson(state.tasks),
  };
}

export type NoteJson = ReturnType<typeof noteJson>;
