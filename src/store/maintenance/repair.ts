import { generateKeyBetween } from 'fractional-indexing';
import { t } from '../../i18n/translate.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import type { Sql } from '../db/sql.js';
import { INDEXED_TABLES, recordIndexers } from '../derived/indexers.js';
import { clearIndex, indexInSteps } from '../derived/indexing.js';
import type { Document } from '../document/document.js';
import { dropEmptySteps } from '../document/erasure.js';
import { mergeHeads } from '../document/heads.js';
import { giveUpLost, keepUnnamedTexts } from '../document/losses.js';
import type { Transaction } from '../document/view.js';
import { relistDeltas, swapCurrentBody } from '../records/body-chains.js';
import { Ledger, readSyncState } from '../records/ledger.js';
import { lossMessages, recordLost, UNNAMED_BODIES } from '../records/lost.js';
import { findHeads, readRevision } from '../records/revisions.js';
import { brokenPositions, isBlobWhole, knownNotes, STRAY_ROWS, structureProblems, UNREACHED_NOTES } from './check.js';
import { repairVersions } from './repair-versions.js';
import { rescueFile } from './rescue.js';

const DERIVED_TABLES = ['note', 'entry', 'label', 'vocabulary', ...INDEXED_TABLES];

function repairLinks(sql: Sql): void {
  // A link's record is never deleted, so a row of a list that has none is all that is left of one.
  sql.run(`
    INSERT OR IGNORE INTO link (child, parent, present, presence_clock, position, order_clock)
    SELECT child_id, note.id, 1, 1, position, 1 FROM entry JOIN note ON note.key = entry.parent WHERE NOT adopted`);
  // With the lowest clock, any other copy's position wins.
  for (const position of brokenPositions(sql)) {
    const first = generateKeyBetween(null, null);
    sql.run('UPDATE link SET position = ?, order_clock = 0 WHERE position = ?', first, position);
  }
}

async function repairRecords(tx: Transaction, progress: Progress): Promise<void> {
  const { sql } = tx;
  tx.commit.addAll();
  for (const id of sql.values<string>('SELECT id FROM blob')) {
    if (!(await isBlobWhole(sql, id, progress))) sql.run('DELETE FROM blob WHERE id = ?', id);
  }
  relistDeltas(sql);
  const notes = knownNotes(sql);
  progress.begin(notes.length * 2);
  for (const note of notes) {
    repairVersions(tx, note);
    await progress.advance();
  }
  repairLinks(sql);
  for (const rows of STRAY_ROWS) sql.run(`DELETE FROM ${rows}`);
  dropEmptySteps(sql);

  clearIndex(sql);
  for (const table of DERIVED_TABLES) sql.run(`DELETE FROM ${table}`);
  for (const note of notes) {
    const heads = findHeads(sql, note).map((id) => readRevision(sql, id));
    swapCurrentBody(sql, null, mergeHeads(sql, heads).body);
    await progress.advance();
  }
  for (const id of sql.values<NoteId>(UNREACHED_NOTES)) tx.maybeOrphans.add(id);
  await indexInSteps(sql, progress);
  recordIndexers(sql);
  new Ledger(sql).forgetPacks();
}

/** What a repair needs from the layers above. */
export interface RepairHooks {
  /** Is told at once where the damaged file is, if it had to be replaced. */
  onKept?(path: string): void;
  /** Fetches what it can from other copies, once the document is sound. Returns whether one may still bring more. */
  heal?(): Promise<boolean>;
}

/** Mends the file's structure and its records, and makes all derived tables again. Returns a line for each loss. */
export async function repairDocument(
  document: Document,
  progress: Progress,
  hooks: RepairHooks = {},
): Promise<string[]> {
  document.requireWritable();
  if ((await structureProblems(document, progress)).length > 0) {
    const kept = await rescueFile(document, progress);
    hooks.onKept?.(kept);
  }
  await document.transactInSteps('repair', progress, (tx) => repairRecords(tx, progress));
  progress.passPointOfNoReturn();
  const mayHeal = (await hooks.heal?.()) ?? readSyncState(document) !== undefined;
  return document.transactInSteps('change', progress, (tx) => {
    const { sql } = tx;
    if (!mayHeal) return giveUpLost(tx);
    const losses = lossMessages(sql);
    if (losses.length > 0) losses.push(t('A later sync brings back whatever another device has of these.'));
    // An earlier version's text can wait for its note. A current one is shown at once.
    for (const id of sql.values<string>(`SELECT id FROM ${UNNAMED_BODIES} AND typeof(content) = 'blob'`))
      recordLost(sql, { id, kind: 'body', note: ROOT, standIn: null, message: null });
    return [...losses, ...keepUnnamedTexts(tx)];
  });
}
