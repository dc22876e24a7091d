import { t } from '../i18n/translate.js';
import { BLANK_STATE, EMPTY_BODY, type NoteId } from '../model/note.js';
import type { Progress } from '../model/progress.js';
import { hasBlob } from './blobs.js';
import { recordedNotes } from './check.js';
import type { Document } from './document.js';
import { eraseRevision } from './erasure.js';
import { settleHeads } from './heads.js';
import { randomId } from './ids.js';
import type { Change } from './journal.js';
import { findHeads, findRevision, insertRevision, readRevision, type Revision } from './revisions.js';
import type { Sql } from './sql.js';

const DERIVED_TABLES = ['note', 'entry', 'tag', 'mention'];

function attempt<Result>(read: () => Result): Result | null {
  try {
    return read();
  } catch {
    return null;
  }
}

/** Gives a note whose newest version is damaged a new one, from the latest state and text that can still be read. */
function salvage({ sql, time }: Change, note: NoteId, losses: string[]): Revision {
  const ids = sql.values<string>('SELECT id FROM revision WHERE note = ? ORDER BY sequence', note);
  const readable = ids.flatMap((id) => attempt(() => findRevision(sql, id)) ?? []);
  const { state = BLANK_STATE } = readable.at(-1) ?? {};
  const { body = EMPTY_BODY } = readable.findLast((revision) => attempt(() => revision.body.text()) !== null) ?? {};
  const attachments = state.attachments.filter(({ blob }) => hasBlob(sql, blob));
  losses.push(t('"{title}" was damaged. It now holds the latest that could be read of it.', { title: state.title }));
  const parents = findHeads(sql, note);
  return insertRevision(sql, { id: randomId(), note, parents, time, state: { ...state, attachments }, body });
}

function isWhole(sql: Sql, id: string): boolean {
  return attempt(() => readRevision(sql, id).body.text()) !== null;
}

function rebuildNote(change: Change, note: NoteId, losses: string[]): void {
  const { sql } = change;
  const heads = findHeads(sql, note);
  const isSound = (id: string) =>
    isWhole(sql, id) && readRevision(sql, id).state.attachments.every(({ blob }) => hasBlob(sql, blob));
  const sound =
    heads.length > 0 && heads.every(isSound)
      ? heads.map((id) => readRevision(sql, id))
      : [salvage(change, note, losses)];
  for (const id of sql.values<string>('SELECT id FROM revision WHERE note = ? AND state IS NOT NULL', note)) {
    if (isWhole(sql, id)) continue;
    // No erasure is recorded: another copy of the document may still have this version whole.
    eraseRevision(sql, id);
    sql.run('DELETE FROM action_note WHERE before = ? OR after = ?', id, id);
  }
  settleHeads(sql, sound);
  change.maybeOrphans.add(note);
}

/** Makes all derived tables again from the records. Returns a line for each note that has lost something. */
export function repairDocument(document: Document, progress: Progress): Promise<string[]> {
  return document.changeInSteps(null, async (change) => {
    const { sql } = change;
    const losses: string[] = [];
    sql.run('REINDEX');
    for (const table of DERIVED_TABLES) sql.run(`DELETE FROM ${table}`);
    const notes = recordedNotes(sql);
    progress.begin(notes.length);
    for (const note of notes) {
      rebuildNote(change, note, losses);
      await progress.advance();
    }
    return losses;
  });
}
