import type { RecordName } from '../../model/note/records.js';
import { FORMAT, formatOf } from '../db/migrations.js';
import type { Sql, SqlValue } from '../db/sql.js';
import { commitsAfter, lastSeq } from '../document/commit-log.js';
import { isErased } from '../document/erasure.js';
import { readIdentity } from '../document/identity.js';
import type { View } from '../document/view.js';
import { chunkCount, hasBlob } from '../records/blobs.js';

/** How far a document has come. All that it has gained since an earlier position can be found from that. */
export interface Position {
  readonly generation: string;
  /** The last commit. Null in a file of format 1, which has no log. */
  readonly commit: number | null;
  /** The last revision's sequence and id. The id shows whether the file has been put back to an earlier state. */
  readonly sequence: number;
  readonly revision: string;
  /** The last keys of these tables, and the number of erasures. */
  readonly blob: number;
  readonly unknown: number;
  readonly erasures: number;
  /** The number of things that damage has taken. One that comes back keeps its old place. */
  readonly losses: number;
}

export function positionOf(sql: Sql): Position {
  const select = `
    SELECT sequence, id AS revision, (SELECT coalesce(max(key), 0) FROM blob) AS blob,
      (SELECT coalesce(max(rowid), 0) FROM unknown_part) AS unknown, (SELECT count(*) FROM erasure) AS erasures,
      (SELECT count(*) FROM lost) AS losses
    FROM revision ORDER BY sequence DESC LIMIT 1`;
  return sql.connection.transaction(() => ({
    generation: readIdentity(sql)?.generation ?? '',
    commit: formatOf(sql) < FORMAT ? null : lastSeq(sql),
    ...(sql.row<Omit<Position, 'generation' | 'commit'>>(select) ?? {
      sequence: 0,
      revision: '',
      blob: 0,
      unknown: 0,
      erasures: 0,
      losses: 0,
    }),
  }))();
}

/** Whether the document has only grown since `earlier`. */
export function hasOnlyGrown(sql: Sql, earlier: Position, now: Position): boolean {
  return (
    earlier.generation === now.generation &&
    earlier.erasures === now.erasures &&
    earlier.losses === now.losses &&
    (earlier.commit ?? 0) <= (now.commit ?? 0) &&
    sql.value('SELECT id FROM revision WHERE sequence = ?', earlier.sequence) === earlier.revision
  );
}

const AT_ONCE = 500;

/** Goes through a table a few rows at a time, so that no statement stays open while its caller pauses. */
function* paged<Row extends { key: SqlValue }>(view: View, select: string, after: SqlValue): Generator<Row> {
  for (
    let rows = view.sql.rows<Row>(select, after, AT_ONCE);
    rows.length > 0;
    rows = view.sql.rows<Row>(select, rows.at(-1)?.key ?? null, AT_ONCE)
  )
    yield* rows;
}

function* linksSince(view: View, earlier: Position | undefined): Generator<RecordName> {
  const commits = typeof earlier?.commit === 'number' ? commitsAfter(view.sql, earlier.commit) : undefined;
  if (commits?.every(({ links }) => links !== null)) {
    const ids = commits.flatMap(({ links }) => (links ?? []).map(({ parent, child }) => `${parent} ${child}`));
    for (const id of new Set(ids)) yield { kind: 'link', id };
    return;
  }
  const select = `
    SELECT child || ' ' || parent AS key, parent || ' ' || child AS id FROM link, (SELECT ? AS last)
    WHERE (child, parent) > (substr(last, 1, instr(last, ' ') - 1), substr(last, instr(last, ' ') + 1))
    ORDER BY child, parent LIMIT ?`;
  for (const { id } of paged<{ key: string; id: string }>(view, select, ' ')) yield { kind: 'link', id };
}

/** The records that a document has gained since a position; with none, all that it has. A few may come twice. */
export function* recordsSince(view: View, earlier: Position | undefined): Generator<RecordName> {
  type Row = { key: number; id: string };
  const blobs = 'SELECT key, id, size FROM blob WHERE key > ? ORDER BY key LIMIT ?';
  for (const { id, size } of paged<Row & { size: number }>(view, blobs, earlier?.blob ?? 0))
    for (let number = 0; number < chunkCount(size); number++) yield { kind: 'chunk', id: `${id} ${number}` };
  const revisions = `
    SELECT sequence AS key, id, id IN (SELECT id FROM erasure) AS isErased FROM revision WHERE sequence > ? ORDER BY sequence LIMIT ?`;
  for (const { id, isErased } of paged<Row & { isErased: number }>(
    view,
    revisions,
    earlier?.sequence ?? Number.MIN_SAFE_INTEGER,
  ))
    yield { kind: isErased ? 'erased' : 'revision', id };
  const unknown =
    "SELECT rowid AS key, id FROM unknown_part WHERE rowid > ? AND +kind = 'unknown' ORDER BY rowid LIMIT ?";
  for (const { id } of paged<Row>(view, unknown, earlier?.unknown ?? 0)) yield { kind: 'unknown', id };
  const erased = "SELECT id AS key FROM erasure WHERE id > ? AND kind = 'blob' ORDER BY id LIMIT ?";
  if (!earlier) for (const { key } of paged<{ key: string }>(view, erased, '')) yield { kind: 'erased blob', id: key };
  yield* linksSince(view, earlier);
}

/** Whether a record holds content that the document has erased. */
export function isErasedContent(sql: Sql, { kind, id }: RecordName): boolean {
  if (kind === 'revision' || kind === 'unknown') return isErased(sql, id);
  const [blob = ''] = id.split(' ');
  return kind === 'chunk' && isErased(sql, blob) && !hasBlob(sql, blob);
}
