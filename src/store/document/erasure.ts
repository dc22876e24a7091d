import { describeError } from '../../i18n/describe-error.js';
import { NotexError } from '../../model/errors.js';
import { BLANK_STATE, EMPTY_BODY, type Attachment, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { derivedId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { purgeIndex } from '../derived/indexing.js';
import { dropUnnamedBody, isEncryptedBody, isLongEnough } from '../records/body-chains.js';
import { Ledger } from '../records/ledger.js';
import { findRevision, splitIds } from '../records/revisions.js';
import type { Document } from './document.js';
import { withoutBase, type Draft } from './drafts.js';
import { headsOf, readHead, writeNote } from './heads.js';
import { knownLists } from './links.js';
import { vacuum } from './replacement.js';
import type { Transaction } from './view.js';

const ATTACHED_BLOBS = `
  SELECT file.value ->> 'blob' FROM revision, json_each(revision.state, '$.attachments') file
  WHERE revision.state LIKE '%"attachments":%'`;

export function isErased(sql: Sql, id: string): boolean {
  return sql.value('SELECT 1 FROM erasure WHERE id = ?', id) !== undefined;
}

/** Recorded when a revision is erased, so that a merge can still tell its attachments from those added since. */
export function attachmentId(revision: string, { name, blob }: Attachment): string {
  return derivedId(revision, name, blob);
}

export function recordErasure(sql: Sql, kind: 'revision' | 'blob', id: string): void {
  sql.run('INSERT OR IGNORE INTO erasure (id, kind) VALUES (?, ?)', id, kind);
}

/** Takes earlier versions of notes out of the document for good. Their place in the ancestry stays. */
export class Eraser {
  private readonly blobs = new Set<string>();
  private readonly notes = new Set<NoteId>();
  /** The body that each erased revision had. */
  private readonly bodies = new Map<string, string>();
  private readonly ledger: Ledger;

  constructor(private readonly tx: Transaction) {
    this.ledger = new Ledger(tx.sql);
  }

  /** All but the note's present head, and the blank first revision of a fixed note. Its drafts go too. */
  erasePast(note: NoteId): void {
    const { sql } = this.tx;
    const heads = headsOf(sql, note);
    const past = sql.values<string>(
      'SELECT id FROM revision WHERE note = ? AND id != note AND id NOT IN (SELECT id FROM erasure)',
      note,
    );
    this.notes.add(note);
    sql.run("DELETE FROM draft WHERE content ->> '$.origin.note' = ?", note);
    for (const id of past) if (!heads.includes(id)) this.erase(note, id);
  }

  /**
   * Leaves of a note that is not live only its links, which give it its place if another device keeps it. `heads` has the
   * ids for the new heads of all the notes that are erased together.
   */
  eraseNote(id: NoteId, heads?: ReadonlyMap<NoteId, string>): void {
    const { tx } = this;
    const before = readHead(tx.sql, id).state.trashed;
    const was = before?.was ?? before?.reason ?? 'deleted';
    const trashed = { at: tx.time, reason: 'erased', lists: knownLists(tx.sql, id, heads), was } as const;
    writeNote(tx, id, { state: { ...BLANK_STATE, trashed }, body: EMPTY_BODY }, { revision: heads?.get(id) });
    this.erasePast(id);
  }

  erase(note: NoteId, revision: string): void {
    const { sql } = this.tx;
    this.notes.add(note);
    for (const file of findRevision(sql, revision)?.state.attachments ?? []) {
      this.blobs.add(file.blob);
      recordErasure(sql, 'blob', attachmentId(revision, file));
    }
    // One that is sealed cannot be read here, and stays as it is.
    const drafts = `
      SELECT id, content FROM draft WHERE content ->> '$.origin.revision' = ? AND content ->> '$.sealed' IS NULL`;
    for (const { id, content } of sql.rows<{ id: string; content: string }>(drafts, revision)) {
      const draft: Draft = { ...withoutBase(JSON.parse(content) as Draft), outlastsErasure: true };
      sql.run('UPDATE draft SET content = ? WHERE id = ?', JSON.stringify(draft), id);
    }
    const body = eraseRevision(sql, revision);
    if (body !== null) this.bodies.set(revision, body);
    sql.run("DELETE FROM waiting WHERE kind = 'revision' AND id = ?", revision);
    recordErasure(sql, 'revision', revision);
    this.ledger.retire('revision', revision);
  }

  /** The need to wipe is recorded with the erasure, so that it is not forgotten if the program is stopped in between. */
  markForWipe(): void {
    this.tx.sql.run("REPLACE INTO preference (name, value) VALUES ('traces', 'true')");
  }

  /** Drops what only the erased versions needed: attachments, steps of undo, and words in the index. */
  async finish(progress: Progress): Promise<void> {
    const { sql } = this.tx;
    if (this.notes.size === 0) return;
    this.markForWipe();
    if (this.blobs.size > 0) for (const blob of sql.values<string>(ATTACHED_BLOBS)) this.blobs.delete(blob);
    for (const blob of this.blobs) {
      sql.run('DELETE FROM blob WHERE id = ?', blob);
      recordErasure(sql, 'blob', blob);
      this.ledger.retire('chunk', blob);
    }
    for (const note of this.notes) this.resendDependents(note);
    const notes = JSON.stringify([...this.notes]);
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

  /** A version that may be in the folder as a difference against an erased one is sent again, and then whole. */
  private resendDependents(note: NoteId): void {
    const { sql } = this.tx;
    const select = 'SELECT id, parents, body FROM revision WHERE note = ? AND body NOT NULL';
    for (const { id, parents, body } of sql.rows<{ id: string; parents: string; body: string }>(select, note)) {
      const bases = splitIds(parents).flatMap((parent) => this.bodies.get(parent) ?? []);
      if (bases.length === 0 || !isLongEnough(sql, body)) continue;
      if (!bases.includes(body) && isEncryptedBody(sql, body)) continue;
      for (const pack of this.ledger.holdersOf({ kind: 'revision', id })) this.ledger.markObsolete(pack);
    }
  }
}

export function dropEmptySteps(sql: Sql): void {
  sql.run(`
    DELETE FROM action WHERE NOT EXISTS (SELECT 1 FROM action_note WHERE action = key)
      AND NOT EXISTS (SELECT 1 FROM action_link WHERE action = key)`);
  sql.run('DELETE FROM action_origin WHERE action NOT IN (SELECT key FROM action)');
}

/** Returns the body that it had. */
export function eraseRevision(sql: Sql, id: string): string | null {
  const body = sql.value<string | null>('SELECT body FROM revision WHERE id = ?', id) ?? null;
  sql.run('UPDATE revision SET state = NULL, body = NULL WHERE id = ?', id);
  dropUnnamedBody(sql, body);
  return body;
}

/**
 * Follows the commit of an erasure, and does nothing if there was none. SQLite zeroes what is deleted, but not the copies
 * that it left when it moved rows between pages, nor old pages in the journal. Only writing the file anew is rid of those.
 */
export async function wipeTraces(document: Document, progress: Progress): Promise<void> {
  if (document.sql.value("SELECT 1 FROM preference WHERE name = 'traces'") === undefined) return;
  progress.passPointOfNoReturn();
  document.hasErased = true;
  try {
    if (!(await vacuum(document, progress))) throw new NotexError('in-use', 'Another program is reading the document.');
    await document.write(() => document.sql.run("DELETE FROM preference WHERE name = 'traces'"), progress);
  } catch (error) {
    throw new NotexError(
      'traces-remain',
      'The text is erased, but traces of it may remain in the file until it is compacted. {cause}',
      {
        cause: describeError(error),
      },
    );
  }
}
