import type { NoteState, Trashed } from '../../model/note/note.js';
import { titleKey } from '../../model/note/sort.js';
import { planTasks, planTotals } from '../../model/tasks/tasks.js';
import { fold } from '../../model/text/fold.js';
import type { Sql } from '../db/sql.js';
import { swapCurrentBody } from '../records/body-chains.js';
import type { Revision, RevisionId } from '../records/revisions.js';
import { addEntries, refreshSortValues, removeEntries } from './entries.js';
import { indexNote } from './indexers.js';
import { labelsOf, replaceIndexedBody } from './indexing.js';

/** Orders the trash by time, and within one deletion puts what the user chose above what went with it. */
function trashOrder({ trashed }: NoteState): number | null {
  if (trashed?.reason === 'deleted') return trashed.at * 2 + 1;
  return trashed?.reason === 'orphaned' ? trashed.at * 2 : null;
}

/** The reverse of `trashOrder`. */
export function trashedOf(order: number | null): Trashed | null {
  return order === null ? null : { at: Math.floor(order / 2), reason: order % 2 === 1 ? 'deleted' : 'orphaned' };
}

export function columnsOf({ note, state, body, time }: Revision, heads: readonly RevisionId[]) {
  return {
    id: note,
    heads: heads.join(' '),
    live: Number(state.trashed === null),
    title: state.title,
    folded_title: fold(state.title),
    title_key: titleKey(state.title),
    date: state.date,
    created: state.created,
    modified: time,
    tags: state.tags.join(','),
    color: state.color,
    background: state.background,
    number: state.number,
    function: state.function,
    event: Number(state.event !== null),
    tasks: state.tasks.length,
    completion: planTotals(planTasks(state.tasks))?.completion ?? 0,
    attachments: state.attachments.length,
    conflict: Number(state.conflict !== null),
    encrypted: Number(state.encrypted),
    body: body.id === '' || state.encrypted ? null : body.id,
    source: state.source?.name ?? null,
    trash_order: trashOrder(state),
  };
}

let upsert: string | undefined;

function upsertOf(names: readonly string[]): string {
  const changing = [...names.filter((name) => name !== 'id'), 'characters'];
  return `
    INSERT INTO note (${names.join()}, characters)
    VALUES (${names.map((name) => `@${name}`).join()}, coalesce((SELECT characters FROM body WHERE id = @body), 0))
    ON CONFLICT (id) DO UPDATE SET ${changing.map((name) => `${name} = excluded.${name}`).join()}`;
}

/** Brings everything derived from a note in line with its head: its row, its list entries, its tags and mentions. */
export function project(sql: Sql, head: Revision, heads: readonly RevisionId[]): void {
  const before = sql.row<{ key: number; live: number; body: string | null; isCounted: number }>(
    'SELECT key, live, body, coalesce(number, function) NOT NULL AS isCounted FROM note WHERE id = ?',
    head.note,
  );
  const columns = columnsOf(head, heads);
  const inserted = sql.insert((upsert ??= upsertOf(Object.keys(columns))), columns);
  const key = before?.key ?? inserted;

  sql.run('REPLACE INTO label VALUES (?, ?, ?, ?)', key, ...labelsOf(head.state));
  if ((before?.body ?? null) !== columns.body) replaceIndexedBody(sql, key, before?.body ?? null);
  if (before?.isCounted || (columns.number ?? columns.function) !== null)
    sql.run('INSERT OR IGNORE INTO untotalled VALUES (?)', key);
  if (before && before.body !== columns.body) swapCurrentBody(sql, before.body, head.body);
  indexNote(sql, key, head, !before);
  if (!columns.live) removeEntries(sql, key);
  else if (before?.live) refreshSortValues(sql, key);
  else addEntries(sql, head.note);
}
