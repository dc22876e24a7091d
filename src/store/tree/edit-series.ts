import { NotexError } from '../../model/errors.js';
import type { NoteId } from '../../model/note/note.js';
import { randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import type { Document } from '../document/document.js';
import { headsOf, readHead } from '../document/heads.js';
import { writeEdit } from '../edits/notes.js';
import { findRevision, hasRevision, type Revision, type RevisionId } from '../records/revisions.js';
import { revertNote } from './undo.js';

interface Span {
  readonly before: RevisionId;
  readonly after: RevisionId;
}

/** Saves of one text, as from an outside editor. Each is a version, and together they are one step of undo. */
export interface EditSeries {
  readonly note: NoteId;
  /** The revision that it began with. */
  readonly first: RevisionId;
  /** The last text as it was saved, before any merge. The editor has not seen the merge, so its next text builds on this. */
  readonly last: RevisionId;
  /** The note before and after each run of saves that nobody else came between. */
  readonly spans: readonly Span[];
  /** What its step of undo records. */
  readonly step?: Span;
}

export function beginSeries({ note, id }: Revision): EditSeries {
  return { note, first: id, last: id, spans: [] };
}

/** For a series of plain texts, which must not get into a note that has been encrypted since it began. */
export function requireStillPlain(sql: Sql, { note }: EditSeries): void {
  const { encrypted, title } = readHead(sql, note).state;
  if (encrypted) throw new NotexError('note-locked', '"{title}" has been encrypted meanwhile.', { title });
}

/** False if the series has no step, or that has been undone or erased. */
function dropStep(sql: Sql, { note, step }: EditSeries): boolean {
  if (!step) return false;
  const key = sql.value<number>(
    'SELECT key FROM action JOIN action_note ON action = key WHERE undone = 0 AND note = ? AND before = ? AND after = ?',
    ...[note, step.before, step.after],
  );
  if (key === undefined) return false;
  sql.run('DELETE FROM action WHERE key = ?', key);
  sql.run('DELETE FROM action_origin WHERE action = ?', key);
  return true;
}

/** `base` is the series' last revision, and `body` differs from its text. The step of undo becomes the document's latest. */
export function saveInSeries(document: Document, series: EditSeries, base: Revision, body: string): EditSeries {
  const { note } = series;
  return document.transact({ kind: 'edit', subject: note }, (tx) => {
    const { sql } = tx;
    // In a file that has been replaced, the text becomes a new note, and the series goes on with that.
    if (!hasRevision(sql, base.id)) return beginSeries(writeEdit(tx, note, { body }, base));
    const [heads, before, last] = [headsOf(sql, note), readHead(sql, note).id, randomId()];
    const { first, spans } = dropStep(sql, series) ? series : beginSeries(base);
    const after = writeEdit(tx, note, { body }, base, last).id;
    const open = spans.find((span) => heads.includes(span.after));
    const closed = spans.filter((span) => span !== open);
    const span = { before: open?.before ?? before, after };
    // One span over all the saves would take in the changes that others made between them.
    const step = closed.length > 0 && findRevision(sql, first) ? { before: first, after: last } : span;
    sql.run(
      'UPDATE action_note SET before = ?, after = ? WHERE note = ? AND action = (SELECT max(key) FROM action)',
      ...[step.before, step.after, note],
    );
    return { note, first, last, spans: [...closed, span], step };
  });
}

/** Takes the saves out of the note, and leaves what others have changed. They stay in the history, but not in undo. */
export function takeBackSeries(document: Document, series: EditSeries): void {
  document.transact(null, (tx) => {
    dropStep(tx.sql, series);
    for (const span of series.spans.toReversed()) revertNote(tx, { note: series.note, ...span }, 'undo');
  });
}
