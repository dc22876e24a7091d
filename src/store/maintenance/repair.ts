import { generateKeyBetween } from 'fractional-indexing';
import { t } from '../../i18n/translate.js';
import { hasValidFields } from '../../model/note/fields.js';
import { BLANK_STATE, EMPTY_BODY, type NoteId, type NoteState } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { tryRead } from '../db/damage.js';
import { randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { INDEXED_TABLES, recordIndexers } from '../derived/indexers.js';
import { clearIndex, indexInSteps } from '../derived/indexing.js';
import { mentionRows } from '../derived/mention-rows.js';
import { columnsOf, trashedOf } from '../derived/projection.js';
import type { Document } from '../document/document.js';
import { dropEmptySteps, eraseRevision } from '../document/erasure.js';
import { headsOf, mergeHeads } from '../document/heads.js';
import type { Transaction } from '../document/view.js';
import { ROW_COLUMNS, toRow, type RowRecord } from '../queries/lists.js';
import { hasBlob } from '../records/blobs.js';
import { acceptBody, isBodyAltered, storedBody, swapCurrentBody } from '../records/bodies.js';
import {
  findHeads,
  findRevision,
  insertRevision,
  readRevision,
  revisionsOf,
  type Revision,
} from '../records/revisions.js';
import { brokenPositions, isBlobWhole, knownNotes, STRAY_ROWS, structureProblems, UNREACHED_NOTES } from './check.js';
import { rescueFile } from './rescue.js';

const DERIVED_TABLES = ['note', 'entry', 'label', 'vocabulary', ...INDEXED_TABLES];

/** Null unless each field is of its proper kind, and all that is derived from them can be worked out. */
function readState(sql: Sql, id: string): NoteState | null {
  return tryRead(() => {
    const revision = { ...readRevision(sql, id), body: EMPTY_BODY };
    columnsOf(revision, []);
    mentionRows(revision);
    return hasValidFields(revision.state) ? revision.state : null;
  });
}

function isWhole(sql: Sql, id: string): boolean {
  return readState(sql, id) !== null && tryRead(() => readRevision(sql, id).body.text()) !== null;
}

/** What lists have shown of a note, which outlasts the version that it was taken from. */
function lastShown(sql: Sql, note: NoteId): { fields: Partial<NoteState>; body: string | null } | undefined {
  const record = sql.row<RowRecord & { body: string | null; rank: number | null }>(
    `SELECT ${ROW_COLUMNS}, body, trash_order AS rank FROM note WHERE id = ?`,
    note,
  );
  if (!record) return undefined;
  const { title, date, created, tags, color, background, number, live, modified } = toRow(record);
  const trashed = live ? null : (trashedOf(record.rank) ?? { at: modified, reason: 'withdrawn' });
  const fields = { title, date, created, tags, color, background, number, function: record.function, trashed };
  return { fields, body: record.body };
}

/** Gives a note whose newest version is damaged a new one, from the latest state and text that can still be read. */
function salvage({ sql, time }: Transaction, note: NoteId, versions: readonly string[]): Revision {
  const shown = lastShown(sql, note);
  const latest = versions.map((id) => readState(sql, id)).findLast((state) => state !== null);
  const state = { ...(latest ?? BLANK_STATE), ...shown?.fields };
  const attachments = state.attachments.filter(({ blob }) => hasBlob(sql, blob));
  const bodies = versions.flatMap((id) => tryRead(() => findRevision(sql, id))?.body ?? []);
  if (shown && !state.encrypted) bodies.push(storedBody(sql, shown.body));
  const body = bodies.findLast((each) => tryRead(() => each.text()) !== null) ?? EMPTY_BODY;
  const parents = findHeads(sql, note);
  return insertRevision(sql, { id: randomId(), note, parents, time, state: { ...state, attachments }, body });
}

/** Leaves a note with versions that can all be read. Returns a line for each thing that it has lost. */
function repairVersions(tx: Transaction, note: NoteId): string[] {
  const { sql } = tx;
  const versions = sql.values<string>(
    'SELECT id FROM revision WHERE note = ? AND state IS NOT NULL ORDER BY sequence',
    note,
  );
  const broken = new Set(versions.filter((id) => !isWhole(sql, id)));
  const heads = findHeads(sql, note);
  const isRecorded = (id: string) => sql.value('SELECT 1 FROM revision WHERE id = ?', id) !== undefined;
  const isReadable =
    heads.length > 0 &&
    heads.every((id) => versions.includes(id) && !broken.has(id)) &&
    headsOf(sql, note).every(isRecorded);
  const states = heads.flatMap((id) => readState(sql, id) ?? []);
  const missing = states.flatMap(({ attachments }) => attachments.filter(({ blob }) => !hasBlob(sql, blob)));
  if (isReadable && missing.length === 0 && broken.size === 0) return [];

  const hadText = (sql.value<number>('SELECT characters FROM note WHERE id = ?', note) ?? 1) > 0;
  const salvaged = isReadable && missing.length === 0 ? undefined : salvage(tx, note, versions);
  const { title } = salvaged?.state ?? states[0] ?? BLANK_STATE;
  // No erasure is recorded: another copy of the document may still have these versions whole.
  for (const id of broken) eraseRevision(sql, id);
  const losses = missing.map(({ name }) => t('"{title}" has lost the attachment {name}.', { title, name }));
  if (!isReadable && hadText && salvaged?.body.id === EMPTY_BODY.id)
    losses.push(t('"{title}" has lost its text. A backup, or its history on a synced device, may have it.', { title }));
  else if (!isReadable)
    losses.push(t('"{title}" was damaged. It now holds the latest that could be read of it.', { title }));
  else if (broken.size > 0) losses.push(t('"{title}" has lost a part of its history.', { title }));
  return losses;
}

/** An altered text is kept, as most of it may be right. */
function acceptAlteredTexts(sql: Sql, note: NoteId): string[] {
  const altered = revisionsOf(sql, note).filter(({ body }) => isBodyAltered(sql, body));
  for (const { body } of altered) acceptBody(sql, body);
  const title = altered.at(-1)?.state.title;
  return title === undefined
    ? []
    : [t('Damage has changed a part of "{title}", or of its history. The text is kept: read it through.', { title })];
}

function repairLinks(sql: Sql): void {
  // A link's record is never deleted, so a row of a list that has none is all that is left of one.
  sql.run(`
    INSERT OR IGNORE INTO link (child, parent, present, presence_clock, position, order_clock)
    SELECT child_id, note.id, 1, 1, position, 1 FROM entry JOIN note ON note.key = entry.parent WHERE NOT adopted`);
  for (const position of brokenPositions(sql)) {
    const first = generateKeyBetween(null, null);
    sql.run('UPDATE link SET position = ?, order_clock = order_clock + 1 WHERE position = ?', first, position);
  }
}

async function repairRecords(tx: Transaction, progress: Progress): Promise<string[]> {
  const { sql } = tx;
  tx.commit.addAll();
  for (const id of sql.values<string>('SELECT id FROM blob')) {
    if (!(await isBlobWhole(sql, id, progress))) sql.run('DELETE FROM blob WHERE id = ?', id);
  }
  const notes = knownNotes(sql);
  const losses: string[] = [];
  progress.begin(notes.length * 2);
  for (const note of notes) {
    losses.push(...repairVersions(tx, note), ...acceptAlteredTexts(sql, note));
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
  return losses;
}

/**
 * Mends the file's structure and its records, and makes all derived tables again. Returns a line for each thing that
 * was lost. If the file has to be replaced, `onKept` is told at once where the damaged one is.
 */
export async function repairDocument(
  document: Document,
  progress: Progress,
  onKept?: (path: string) => void,
): Promise<string[]> {
  document.requireWritable();
  if ((await structureProblems(document, progress)).length > 0) {
    const kept = await rescueFile(document, progress);
    onKept?.(kept);
  }
  return document.transactInSteps('repair', progress, (tx) => repairRecords(tx, progress));
}
