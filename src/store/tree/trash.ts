import { NotexError } from '../../model/errors.js';
import { INBOX, ROOT, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { fold } from '../../model/text/fold.js';
import { randomId } from '../db/ids.js';
import type { Sql } from '../db/sql.js';
import { gather, parentsOf, pathTo } from '../derived/graph.js';
import { subjectOf } from '../document/batch.js';
import type { Document } from '../document/document.js';
import { Eraser, wipeTraces } from '../document/erasure.js';
import { readHead, setTrashed } from '../document/heads.js';
import { appendLink } from '../document/links.js';
import type { Transaction, View } from '../document/view.js';
import { ensureInbox } from '../edits/notes.js';
import { ROW_COLUMNS, toRow, type NoteRow, type RowRecord } from '../queries/lists.js';

export interface TrashRow extends NoteRow {
  readonly deleted: number;
  /** False for a note that only went along with its list. */
  readonly wasChosen: boolean;
}

export function countTrash({ sql }: View): number {
  return sql.value<number>('SELECT count(*) FROM note WHERE trash_order IS NOT NULL') ?? 0;
}

/** Newest first. `typed` keeps only the titles that hold it; a `limit` of -1 is none. */
export function readTrash({ sql }: View, typed = '', limit = -1): TrashRow[] {
  return sql
    .rows<RowRecord & { rank: number }>(
      `SELECT ${ROW_COLUMNS}, trash_order AS rank FROM note
       WHERE trash_order IS NOT NULL AND instr(folded_title, ?) ORDER BY trash_order DESC LIMIT ?`,
      ...[fold(typed).trim(), limit],
    )
    .map(({ rank, ...record }) => ({ ...toRow(record), deleted: Math.floor(rank / 2), wasChosen: rank % 2 === 1 }));
}

/** The lists that a note in the trash was in. */
export function formerParents({ sql }: View, id: NoteId): NoteId[] {
  return sql.values('SELECT parent FROM link WHERE child = ? AND present', id);
}

/** The children that went with a note: those that only lost their path, and those deleted in the same breath. */
function trashedWith(sql: Sql, id: NoteId): NoteId[] {
  return sql.values(
    `SELECT child.id FROM note list CROSS JOIN link ON link.parent = list.id CROSS JOIN note child ON child.id = link.child
     WHERE list.id = ? AND link.present AND (child.trash_order % 2 = 0 OR child.trash_order / 2 = list.trash_order / 2)`,
    id,
  );
}

function requireInTrash(sql: Sql, id: NoteId): void {
  if (sql.value('SELECT 1 FROM note WHERE id = ? AND trash_order IS NOT NULL', id)) return;
  throw new NotexError('not-in-trash', '"{title}" is not in the trash.', { title: readHead(sql, id).state.title });
}

/** Links under Inbox as few of the notes as give them all a path from the root. Returns how many. */
async function linkUnderInbox(tx: Transaction, ids: readonly NoteId[], progress: Progress): Promise<number> {
  const { sql } = tx;
  const reached = new Set<NoteId>();
  const tops: NoteId[] = [];
  const others: NoteId[] = [];
  for (const id of ids) {
    (parentsOf(sql, id).length === 0 ? tops : others).push(id);
    await progress.advance(0);
  }
  let count = 0;
  for (const id of [...tops, ...others]) {
    await progress.advance(0);
    if (pathTo(sql, id, { reached })) continue;
    // Inbox itself may be among what has come back, or be the list that the note was in.
    if (!pathTo(sql, ensureInbox(tx), { reached })) appendLink(tx, ROOT, INBOX);
    if (pathTo(sql, id, { reached })) continue;
    appendLink(tx, INBOX, id);
    count++;
  }
  return count;
}

export interface Restoration {
  readonly restored: number;
  /** Those whose lists are gone, and which are in Inbox instead. */
  readonly inInbox: number;
}

/** Brings notes back to where they were, with what went with them. */
export function restoreNotes(document: Document, ids: readonly NoteId[], progress: Progress): Promise<Restoration> {
  return document.transactInSteps({ kind: 'restore', subject: subjectOf(ids) }, progress, async (tx) => {
    const { sql } = tx;
    for (const id of ids) {
      requireInTrash(sql, id);
      await progress.advance(0);
    }
    const returning = await gather(ids, (id) => trashedWith(sql, id), progress);
    progress.begin(returning.size);
    for (const id of returning) {
      setTrashed(tx, id, null);
      await progress.advance();
    }
    return { restored: returning.size, inInbox: await linkUnderInbox(tx, ids, progress) };
  });
}

/** The notes in the trash, and the others that are not live and still have a past, unless a sync is to erase that. */
const NOT_YET_ERASED = `
  SELECT id FROM note WHERE NOT live AND (trash_order IS NOT NULL OR
    (SELECT count(*) FROM revision WHERE revision.note = note.id AND revision.id != note.id AND state IS NOT NULL) > 1
    AND NOT EXISTS (SELECT 1 FROM waiting WHERE subject = note.id AND kind = 'erased'))`;

/** Erases what is in the trash, with its history, and notes whose creation was undone. Returns the trash's count. */
export async function emptyTrash(document: Document, progress: Progress): Promise<number> {
  const inTrash = await document.transactInSteps('change', progress, async (tx) => {
    const { sql } = tx;
    const counted = countTrash(tx);
    const heads = new Map(sql.values<NoteId>(NOT_YET_ERASED).map((id) => [id, randomId()]));
    const eraser = new Eraser(tx);
    progress.begin(heads.size);
    for (const id of heads.keys()) {
      eraser.eraseNote(id, heads);
      await progress.advance();
    }
    const erased = '(SELECT id FROM note WHERE NOT live)';
    sql.run(`DELETE FROM action_link WHERE parent IN ${erased} OR child IN ${erased}`);
    await eraser.finish(progress);
    return counted;
  });
  await wipeTraces(document, progress);
  return inTrash;
}
