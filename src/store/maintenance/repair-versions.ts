import { t } from '../../i18n/translate.js';
import { hasValidFields } from '../../model/note/fields.js';
import {
  BLANK_STATE,
  EMPTY_BODY,
  newBody,
  ROOT,
  type Body,
  type NoteId,
  type NoteState,
  type Snapshot,
} from '../../model/note/note.js';
import { tryRead } from '../db/damage.js';
import { randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { mentionRows } from '../derived/mention-rows.js';
import { columnsOf, trashedOf } from '../derived/projection.js';
import { insertFixedNote } from '../document/document.js';
import { isErased } from '../document/erasure.js';
import { headsOf } from '../document/heads.js';
import type { Transaction } from '../document/view.js';
import { ROW_COLUMNS, toRow, type RowRecord } from '../queries/lists.js';
import { hasBlob } from '../records/blobs.js';
import { isBodyAltered, storedBody } from '../records/bodies.js';
import { deleteBody } from '../records/body-chains.js';
import { recordLost, UNNAMED_BODIES } from '../records/lost.js';
import { findHeads, insertRevision, readRevision, splitIds, type RevisionId } from '../records/revisions.js';

// A repair must write nothing that could win over good data elsewhere. So it never builds on a damaged revision: it
// drops it, and shows the note through a stand-in beside it. If the revision comes back, merging takes its text.

/** Null unless each field is of its proper kind, and all that is derived from them can be worked out. */
function readState(sql: Sql, id: string): NoteState | null {
  return tryRead(() => {
    const revision = { ...readRevision(sql, id), body: EMPTY_BODY };
    columnsOf(revision, []);
    mentionRows(revision);
    return hasValidFields(revision.state) ? revision.state : null;
  });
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

interface Version {
  readonly id: RevisionId;
  readonly parents: readonly RevisionId[];
  /** Null if it cannot be read, or was erased. */
  readonly state: NoteState | null;
  readonly body: Body;
  /** It had content, and not all of that can be read as it was written. */
  readonly isBroken: boolean;
}

const isSound = (sql: Sql, body: Body) => tryRead(() => isBodyAltered(sql, body)) === false;

function readVersions(sql: Sql, note: NoteId): Version[] {
  type Row = { id: string; parents: string; body: string | null; hasState: number };
  const select = 'SELECT id, parents, body, state NOT NULL AS hasState FROM revision WHERE note = ? ORDER BY sequence';
  return sql.rows<Row>(select, note).map(({ id, parents, hasState, ...row }) => {
    const state = hasState ? readState(sql, id) : null;
    // Checked through a body of its own, so that no text of a long history stays in memory.
    const isBroken = hasState === 1 && !(state && isSound(sql, storedBody(sql, row.body)));
    return { id, parents: splitIds(parents), state, body: storedBody(sql, row.body), isBroken };
  });
}

/** Gives each revision that others name, and that is gone, its place back. Returns their ids. */
function fillGaps(sql: Sql, note: NoteId): RevisionId[] {
  const select = 'SELECT sequence, id, parents FROM revision WHERE note = ? ORDER BY sequence';
  const rows = sql.rows<{ sequence: number; id: string; parents: string }>(select, note);
  const known = new Set(rows.map(({ id }) => id));
  const ends = new Set<RevisionId>();
  const gaps: RevisionId[] = [];
  for (const { sequence, id, parents } of rows) {
    for (const parent of splitIds(parents).filter((each) => !known.has(each))) {
      let free = sequence - 1;
      while (sql.value('SELECT 1 FROM revision WHERE sequence = ?', free)) free--;
      // What came before it here was merged into it, or the note would have had two heads.
      const [before, state] = parent === note ? ['', '{}'] : [[...ends].join(' '), null];
      sql.run('INSERT OR IGNORE INTO revision VALUES (?, ?, ?, ?, 0, ?, NULL)', free, parent, note, before, state);
      known.add(parent);
      if (parent === note) continue;
      ends.clear();
      if (!isErased(sql, parent)) gaps.push(parent);
    }
    for (const parent of splitIds(parents)) ends.delete(parent);
    ends.add(id);
  }
  return gaps;
}

/** The latest fields and text that can still be read. A text that fails its checksum counts, as most of it may be right. */
function salvage(sql: Sql, note: NoteId, versions: readonly Version[]): Snapshot & { readonly isAltered: boolean } {
  const shown = lastShown(sql, note);
  const state = { ...(versions.findLast((each) => each.state)?.state ?? BLANK_STATE), ...shown?.fields };
  const bodies = versions
    .filter((each) => each.state?.encrypted === state.encrypted || (each.isBroken && !each.state))
    .map(({ body }) => body);
  if (shown && !state.encrypted) bodies.push(storedBody(sql, shown.body));
  const body = bodies.findLast((each) => tryRead(() => each.text()) !== null) ?? EMPTY_BODY;
  const isAltered = !isSound(sql, body);
  return { state, body: isAltered ? newBody(body.text()) : body, isAltered };
}

function lossOf({ state: { title }, body, isAltered }: ReturnType<typeof salvage>, hadText: boolean): string {
  if (isAltered) return t('Damage has changed a part of "{title}". The text is kept: read it through.', { title });
  if (hadText && body.id === EMPTY_BODY.id) return t('"{title}" has lost its text.', { title });
  return t('"{title}" was damaged. It now holds the latest that could be read of it.', { title });
}

/** Leaves a note with versions that can all be read, and records what it has lost. */
export function repairVersions({ sql }: Transaction, note: NoteId): void {
  const gaps = fillGaps(sql, note);
  const versions = readVersions(sql, note);
  if (versions.length === 0 && note === ROOT) return insertFixedNote(sql, ROOT);
  const unneeded = new Set(
    versions.filter(({ id, state, isBroken }) => isBroken || (!state && !isErased(sql, id))).map(({ id }) => id),
  );
  for (const { id, parents } of versions.toReversed())
    if (!unneeded.has(id)) for (const parent of parents) unneeded.delete(parent);
  const recorded = new Set(versions.map(({ id }) => id));
  const goneHeads = [...unneeded, ...headsOf(sql, note).filter((id) => !recorded.has(id))];
  const hasHead = findHeads(sql, note).some((id) => versions.some((each) => each.id === id && each.state));
  const broken = versions.filter(({ isBroken }) => isBroken);
  const rescued = goneHeads.length > 0 || !hasHead ? salvage(sql, note, versions) : undefined;
  const { title, attachments } = rescued?.state ?? versions.findLast(({ state }) => state)?.state ?? BLANK_STATE;

  for (const id of unneeded) sql.run('DELETE FROM revision WHERE id = ?', id);
  // No erasure is recorded: another copy of the document may still have these versions whole.
  for (const { id } of broken) sql.run('UPDATE revision SET state = NULL, body = NULL WHERE id = ?', id);
  if (rescued) {
    const shown = sql.row<{ characters: number; modified: number }>(
      'SELECT characters, modified FROM note WHERE id = ?',
      note,
    );
    const { state, body } = rescued;
    const standIn = insertRevision(sql, {
      id: randomId(),
      note,
      parents: findHeads(sql, note),
      time: shown?.modified ?? state.created,
      state,
      body,
    }).id;
    const message = lossOf(rescued, (shown?.characters ?? 1) > 0);
    for (const id of goneHeads) recordLost(sql, { id, kind: 'revision', note, standIn, message });
  }
  for (const { body } of broken) {
    const id = sql.value<string>(`SELECT id FROM ${UNNAMED_BODIES} AND id = ?`, body.id);
    if (id !== undefined && !isSound(sql, storedBody(sql, id))) deleteBody(sql, id);
  }
  const message = rescued ? null : t('"{title}" has lost a part of its history.', { title });
  for (const id of [...gaps, ...broken.map(({ id }) => id)])
    recordLost(sql, { id, kind: 'revision', note, standIn: null, message });
  const files = [...attachments, ...versions.flatMap(({ state }) => state?.attachments ?? [])];
  for (const file of files.filter(({ blob }) => !hasBlob(sql, blob) && !isErased(sql, blob))) {
    const message = attachments.includes(file)
      ? t('"{title}" has lost the attachment {name}.', { title, name: file.name })
      : null;
    recordLost(sql, { id: file.blob, kind: 'blob', note, standIn: null, message });
  }
}
