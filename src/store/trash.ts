import { UserError } from '../model/errors.js';
import { fold } from '../model/fold.js';
import { BLANK_STATE, EMPTY_BODY, INBOX, ROOT, type NoteId } from '../model/note.js';
import type { Progress } from '../model/progress.js';
import type { Document } from './document.js';
import { emptyJournal, Eraser } from './erasure.js';
import { pathTo, walk } from './graph.js';
import { readHead, setTrashed, writeNote } from './heads.js';
import { appendLink, writeLink } from './links.js';
import { ROW_COLUMNS, toRow, type NoteRow, type RowRecord } from './lists.js';
import { ensureInbox } from './notes.js';
import { subjectOf, type Placement } from './outcome.js';
import type { Sql } from './sql.js';

export interface TrashRow extends NoteRow {
  readonly deleted: number;
  /** False for a note that only went along with its list. */
  readonly wasChosen: boolean;
}

export function countTrash({ sql }: Document): number {
  return sql.value<number>('SELECT count(*) FROM note WHERE trash_order IS NOT NULL') ?? 0;
}

/** Newest first. `typed` keeps only the titles that hold it; a `limit` of -1 is none. */
export function readTrash({ sql }: Document, typed = '', limit = -1): TrashRow[] {
  return sql
    .rows<RowRecord & { rank: number }>(
      `SELECT ${ROW_COLUMNS}, trash_order AS rank FROM note
       WHERE trash_order IS NOT NULL AND instr(folded_title, ?) ORDER BY trash_order DESC LIMIT ?`,
      ...[fold(typed).trim(), limit],
    )
    .map(({ rank, ...record }) => ({ ...toRow(record), deleted: Math.floor(rank / 2), wasChosen: rank % 2 === 1 }));
}

/** The lists that a note in the trash was in. */
export function formerParents({ sql }: Document, id: NoteId): NoteId[] {
  return sql.values('SELECT parent FROM link WHERE child = ? AND present', id);
}

/** The children that went with a note: those that only lost their path, and those deleted in the same breath. */
function trashedWith(sql: Sql, id: NoteId, deletedAt: number): NoteId[] {
  return sql.values(
    `SELECT note.id FROM link JOIN note ON note.id = link.child
     WHERE link.parent = ? AND link.present AND (trash_order % 2 = 0 OR trash_order / 2 = ?)`,
    ...[id, deletedAt],
  );
}

export interface Restoration {
  readonly restored: number;
  /** Those whose lists are gone, and which are in Inbox instead. */
  readonly inInbox: number;
}

/** Brings notes back to where they were, with what went with them. */
export function restoreNotes(document: Document, ids: readonly NoteId[], progress: Progress): Promise<Restoration> {
  return document.changeInSteps({ kind: 'restore', subject: subjectOf(ids) }, async (change) => {
    const { sql } = change;
    const tally = { restored: 0, inInbox: 0 };
    progress.begin(null);
    for (const id of ids) {
      const { trashed, title } = readHead(sql, id).state;
      if (trashed === null && tally.restored > 0) continue;
      if (trashed?.reason !== 'deleted' && trashed?.reason !== 'orphaned') {
        throw new UserError('"{title}" is not in the trash.', { title });
      }
      for (const note of walk([id], (at) => trashedWith(sql, at, trashed.at))) {
        setTrashed(change, note, null);
        tally.restored++;
        await progress.advance();
      }
    }
    const reached = new Set<NoteId>();
    for (const id of ids) {
      if (pathTo(sql, id, { reached })) continue;
      // Inbox may be what has come back, or within it.
      if (id === INBOX || !pathTo(sql, ensureInbox(change))) appendLink(change, ROOT, INBOX);
      if (id !== INBOX) appendLink(change, INBOX, id);
      tally.inInbox++;
    }
    return tally;
  });
}

/** Erases what is in the trash, with its history, and notes whose creation was undone. Returns the trash's count. */
export async function emptyTrash(document: Document, progress: Progress): Promise<number> {
  const count = await document.changeInSteps(null, async (change) => {
    const { sql, time } = change;
    const inTrash = countTrash(document);
    const doomed = sql.values<NoteId>(
      'SELECT id FROM note WHERE NOT live AND (trash_order IS NOT NULL OR created != 0)',
    );
    const eraser = new Eraser(change);
    progress.begin(doomed.length);
    for (const id of doomed) {
      writeNote(change, id, { state: { ...BLANK_STATE, trashed: { at: time, reason: 'erased' } }, body: EMPTY_BODY });
      eraser.erasePast(id);
      const links = 'SELECT parent, child AS id FROM link WHERE present AND (parent = ? OR child = ?)';
      for (const link of sql.rows<Placement>(links, id, id)) writeLink(change, link.parent, link.id, null);
      await progress.advance();
    }
    const erased = '(SELECT id FROM note WHERE NOT live)';
    sql.run(`DELETE FROM action_link WHERE parent IN ${erased} OR child IN ${erased}`);
    eraser.finish();
    return inTrash;
  });
  emptyJournal(document.sql);
  return count;
}
