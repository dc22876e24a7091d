import { describeError } from '../i18n/describe-error.js';
import { UserError } from '../model/errors.js';
import type { NoteId } from '../model/note.js';
import type { Progress } from '../model/progress.js';
import { runAside } from './aside.js';
import type { Document } from './document.js';
import { headsOf } from './heads.js';
import type { Change } from './journal.js';
import { purgeIndex } from './search/indexing.js';
import type { Sql } from './sql.js';

const BLOBS_OF_REVISION = `
  SELECT file.value ->> 'blob' FROM revision, json_each(revision.state, '$.attachments') file
  WHERE revision.state LIKE '%"attachments":%'`;

/** Takes earlier versions of notes out of the document for good. Their place in the ancestry stays. */
export class Eraser {
  private readonly blobs = new Set<string>();
  private readonly notes = new Set<NoteId>();

  constructor(private readonly change: Change) {}

  /** All but the note's present head, and the blank first revision of a fixed note. */
  erasePast(note: NoteId): void {
    const { sql } = this.change;
    const heads = headsOf(sql, note);
    const past = sql.values<string>(
      'SELECT id FROM revision WHERE note = ? AND id != note AND id NOT IN (SELECT id FROM erasure)',
      note,
    );
    this.notes.add(note);
    for (const id of past) if (!heads.includes(id)) this.erase(note, id);
  }

  erase(note: NoteId, revision: string): void {
    const { sql } = this.change;
    this.notes.add(note);
    for (const blob of sql.values<string>(`${BLOBS_OF_REVISION} AND revision.id = ?`, revision)) this.blobs.add(blob);
    eraseRevision(sql, revision);
    sql.run("INSERT OR IGNORE INTO erasure (id, kind) VALUES (?, 'revision')", revision);
  }

  /** The need to wipe is recorded with the erasure, so that it is not forgotten if the program is stopped in between. */
  noteTraces(): void {
    this.change.sql.run("REPLACE INTO preference (name, value) VALUES ('traces', 'true')");
  }

  /** Drops what only the erased versions needed: attachments, drafts, steps of undo, and words in the index. */
  async finish(progress: Progress): Promise<void> {
    const { sql } = this.change;
    if (this.notes.size === 0) return;
    this.noteTraces();
    if (this.blobs.size > 0) for (const blob of sql.values<string>(BLOBS_OF_REVISION)) this.blobs.delete(blob);
    for (const blob of this.blobs) {
      sql.run('DELETE FROM blob WHERE id = ?', blob);
      sql.run("INSERT OR IGNORE INTO erasure (id, kind) VALUES (?, 'blob')", blob);
    }
    const notes = JSON.stringify([...this.notes]);
    sql.run("DELETE FROM draft WHERE content ->> '$.origin.note' IN (SELECT value FROM json_each(?))", notes);
    // Undoing what is left of a note's creation would only take it out of its list.
    sql.run(
      `DELETE FROM action_link WHERE (action, child) IN
         (SELECT action, note FROM action_note WHERE before IS NULL AND note IN (SELECT value FROM json_each(?)))`,
      notes,
    );
    sql.run('DELETE FROM action_note WHERE note IN (SELECT value FROM json_each(?))', notes);
    dropEmptySteps(sql);
    await purgeIndex(sql, progress);
  }
}

export function dropEmptySteps(sql: Sql): void {
  sql.run(`
    DELETE FROM action WHERE NOT EXISTS (SELECT 1 FROM action_note WHERE action = key)
      AND NOT EXISTS (SELECT 1 FROM action_link WHERE action = key)`);
}

export function eraseRevision(sql: Sql, id: string): void {
  const body = sql.value<string | null>('SELECT body FROM revision WHERE id = ?', id) ?? null;
  sql.run('UPDATE revision SET state = NULL, body = NULL WHERE id = ?', id);
  sql.run('DELETE FROM body WHERE id = ? AND NOT EXISTS (SELECT 1 FROM revision WHERE body = ?)', body, body);
}

/**
 * Follows the commit of an erasure, and does nothing if there was none. SQLite zeroes what is deleted, but not the copies that it left behind when it moved
 * rows between pages, nor the old pages in the journal. Only writing the whole file anew is rid of those.
 */
export async function wipeTraces(document: Document, progress: Progress): Promise<void> {
  if (document.sql.value("SELECT 1 FROM preference WHERE name = 'traces'") === undefined) return;
  progress.passPointOfNoReturn();
  try {
    await runAside(document, 'VACUUM', [], progress);
    if (!document.sql.emptyJournal()) throw new UserError('Another program is reading the document.');
    document.sql.run("DELETE FROM preference WHERE name = 'traces'");
  } catch (error) {
    throw new UserError('The text is erased, but traces of it may remain in the file until it is compacted. {cause}', {
      cause: describeError(error),
    });
  }
}
