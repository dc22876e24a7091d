import type { NoteId, NoteState } from '../../model/note/note.js';
import type { ListSort, SortField } from '../../model/note/sort.js';
import { KEY_OF_ID } from '../derived/entries.js';
import { sortOf } from '../document/preferences.js';
import type { View } from '../document/view.js';

/** What a list shows of a note. Reading one never touches a body. */
export interface NoteRow extends Pick<NoteState, 'title' | 'date' | 'created' | 'tags' | 'color' | 'background'> {
  readonly id: NoteId;
  readonly live: boolean;
  readonly modified: number;
  readonly number: NoteState['number'];
  readonly function: NoteState['function'];
  readonly total: string | null;
  /** Its event's earliest open occurrence. */
  readonly due: string | null;
  readonly conflict: boolean;
  readonly encrypted: boolean;
  /** Of its tasks, in per cent. */
  readonly completion: number;
  // These five are counts.
  readonly children: number;
  readonly parents: number;
  readonly tasks: number;
  readonly attachments: number;
  readonly characters: number;
}

type Flag = 'live' | 'conflict' | 'encrypted';
export type RowRecord = Omit<NoteRow, 'tags' | Flag> & Record<Flag, number> & { tags: string };

export const ROW_COLUMNS = `
  note.id, note.live, note.title, note.date, note.created, note.modified, note.tags, note.color, note.background,
  note.number, note.function, note.total, note.conflict, note.encrypted,
  iif(note.event, (SELECT name FROM occurrence open WHERE open.note = note.key AND open.released = 0), NULL) AS due,
  note.children, note.parents, note.tasks, note.completion, note.attachments, note.characters`;

export function toRow(record: RowRecord): NoteRow {
  const tags = record.tags === '' ? [] : record.tags.split(',');
  return {
    ...record,
    tags,
    live: record.live === 1,
    conflict: record.conflict === 1,
    encrypted: record.encrypted === 1,
  };
}

/** Also finds a note that is in the trash. */
export function findRow(view: View, id: NoteId): NoteRow | null {
  const record = view.sql.row<RowRecord>(`SELECT ${ROW_COLUMNS} FROM note WHERE id = ?`, id);
  return record ? toRow(record) : null;
}

export function findRows(view: View, ids: readonly NoteId[]): NoteRow[] {
  return ids.flatMap((id) => findRow(view, id) ?? []);
}

/** Each is the tail of one index on `entry`. Notes that are equal in a sort keep their order by hand. */
const SORT_COLUMNS: Record<SortField, readonly string[]> = {
  manual: ['position', 'child_id'],
  title: ['title_key', 'position', 'child'],
  date: ['date', 'position', 'child'],
  created: ['created', 'position', 'child'],
  number: ['number', 'position', 'child'],
  function: ['function', 'position', 'child'],
};

export type Direction = 1 | -1;

/** SQL for the entries of a list in one direction, and for only those beyond a given child. */
function ordering({ by, descending }: ListSort, direction: Direction) {
  const rising = direction > 0 !== descending;
  const columns = (table: string) => SORT_COLUMNS[by].map((column) => `${table}.${column}`);
  return {
    order: columns('entry')
      .map((column) => `${column} ${rising ? 'ASC' : 'DESC'}`)
      .join(),
    // Without the plus SQLite seeks by the first column alone, and then steps over every row that is equal in it.
    beyond: `(${columns('entry').join()}) ${rising ? '>' : '<'} (${columns('+anchor').join()})`,
  };
}

const FROM_ANCHOR = `entry anchor CROSS JOIN entry ON entry.parent = anchor.parent`;
const IS_ANCHOR = `anchor.parent = ${KEY_OF_ID} AND anchor.child = ${KEY_OF_ID}`;

/**
 * Up to `count` rows of a list beyond the child `from`, nearest first; from that end of the list if `from` is null.
 * It seeks in an index, so it costs the same anywhere in a list of any length.
 */
export function readList(
  view: View,
  list: NoteId,
  from: NoteId | null,
  direction: Direction,
  count: number,
): NoteRow[] {
  const { order, beyond } = ordering(sortOf(view, list), direction);
  const query = (source: string, condition: string) => `
    SELECT ${ROW_COLUMNS} FROM ${source} CROSS JOIN note ON note.key = entry.child
    WHERE ${condition} ORDER BY ${order} LIMIT ?`;
  const limit = Number.isFinite(count) ? count : -1;
  const records =
    from === null
      ? view.sql.rows<RowRecord>(query('entry', `entry.parent = ${KEY_OF_ID}`), list, limit)
      : view.sql.rows<RowRecord>(query(FROM_ANCHOR, `${IS_ANCHOR} AND ${beyond}`), list, from, limit);
  return records.map(toRow);
}

export function readWholeList(view: View, list: NoteId): NoteRow[] {
  return readList(view, list, null, 1, Infinity);
}

/** How many rows come before a child. This walks the index, so callers count on from a known row where they can. */
export function indexInList(view: View, list: NoteId, child: NoteId): number {
  const { beyond } = ordering(sortOf(view, list), -1);
  return (
    view.sql.value<number>(`SELECT count(*) FROM ${FROM_ANCHOR} WHERE ${IS_ANCHOR} AND ${beyond}`, list, child) ?? 0
  );
}

/** The first child in the list's order whose title starts with the folded `prefix`. */
export function firstWithPrefix(view: View, list: NoteId, prefix: string): NoteId | undefined {
  const { order } = ordering(sortOf(view, list), 1);
  return view.sql.value(
    `SELECT note.id FROM note INDEXED BY note_by_title CROSS JOIN entry ON entry.child = note.key
     WHERE note.live AND note.folded_title >= ? AND note.folded_title < ? AND entry.parent = ${KEY_OF_ID}
     ORDER BY ${order} LIMIT 1`,
    ...[prefix, `${prefix}\u{10ffff}`, list],
  );
}

/** Every note below `top` once, each followed by its children, with its depth from 0. */
export function* readTree(view: View, top: NoteId): Generator<{ row: NoteRow; depth: number }> {
  const seen = new Set([top]);
  const pending = [readWholeList(view, top).values()];
  for (let level = pending.at(-1); level; level = pending.at(-1)) {
    const { value: row } = level.next();
    if (!row) pending.pop();
    else if (!seen.has(row.id)) {
      seen.add(row.id);
      yield { row, depth: pending.length - 1 };
      if (row.children > 0) pending.push(readWholeList(view, row.id).values());
    }
  }
}
