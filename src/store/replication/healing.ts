import type { NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Sql } from '../db/sql.js';
import { eraseRevision, isErased, recordErasure } from '../document/erasure.js';
import type { Transaction } from '../document/view.js';
import { hasBlob } from '../records/blobs.js';
import { readLost, type Lost } from '../records/lost.js';
import { findHeads } from '../records/revisions.js';
import type { IncomingBlobs } from './incoming-blobs.js';

/** Takes in the lost blobs whose chunks have come again. */
export async function admitLostBlobs(sql: Sql, blobs: IncomingBlobs, progress: Progress): Promise<void> {
  for (const { id, kind } of readLost(sql)) if (kind === 'blob' && blobs.isAtHand(id)) await blobs.admit(id, progress);
}

function isBack(sql: Sql, { id, kind }: Lost): boolean {
  if (kind === 'body') return sql.value('SELECT 1 FROM revision WHERE body = ?', id) !== undefined;
  if (isErased(sql, id)) return true;
  return kind === 'blob' ? hasBlob(sql, id) : sql.value('SELECT state NOT NULL FROM revision WHERE id = ?', id) === 1;
}

/**
 * Forgets the losses that have come back, and drops each stand-in that is no longer needed and that nothing was built
 * on. Call it before heads are merged. Returns the notes that have got something back.
 */
export function dropStandIns({ sql, commit }: Transaction): Set<NoteId> {
  const back = readLost(sql).filter((lost) => isBack(sql, lost));
  for (const { id, kind } of back) sql.run('DELETE FROM lost WHERE id = ? AND kind = ?', id, kind);
  const needed = new Set(readLost(sql).map(({ standIn }) => standIn));
  for (const { note, standIn } of back) {
    if (standIn === null || needed.has(standIn)) continue;
    const heads = findHeads(sql, note);
    if (heads.length < 2 || !heads.includes(standIn)) continue;
    eraseRevision(sql, standIn);
    sql.run('DELETE FROM revision WHERE id = ?', standIn);
    // It was never synced, but the automatic backup may have it.
    recordErasure(sql, 'revision', standIn);
  }
  if (back.length > 0) commit.addAll();
  return new Set(back.flatMap(({ note, kind }) => (kind === 'body' ? [] : note)));
}
