import { NotexError } from '../../model/errors.js';
import { decodeState, encodeState } from '../../model/note/encoding.js';
import type { NoteId, Snapshot } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';
import { storeBody, storedBody } from './bodies.js';

export type RevisionId = string;

export interface Revision extends Snapshot {
  readonly id: RevisionId;
  readonly note: NoteId;
  readonly parents: readonly RevisionId[];
  readonly time: number;
}

interface RevisionRecord {
  id: RevisionId;
  note: NoteId;
  parents: string;
  time: number;
  state: string;
  body: string | null;
}

export function splitIds(ids: string): string[] {
  return ids === '' ? [] : ids.split(' ');
}

function decode(sql: Sql, record: RevisionRecord): Revision {
  return {
    id: record.id,
    note: record.note,
    parents: splitIds(record.parents),
    time: record.time,
    state: decodeState(record.state),
    body: storedBody(sql, record.body),
  };
}

/** Also if it was erased. */
export function hasRevision(sql: Sql, id: RevisionId): boolean {
  return sql.value('SELECT 1 FROM revision WHERE id = ?', id) !== undefined;
}

/** Null if it was erased. */
export function findRevision(sql: Sql, id: RevisionId): Revision | null {
  const record = sql.row<RevisionRecord>('SELECT * FROM revision WHERE id = ? AND state IS NOT NULL', id);
  return record ? decode(sql, record) : null;
}

export function readRevision(sql: Sql, id: RevisionId): Revision {
  const revision = findRevision(sql, id);
  if (!revision) throw new NotexError('version-not-found', 'The version {id} is no longer in the document.', { id });
  return revision;
}

/** All that were not erased, oldest first. */
export function revisionsOf(sql: Sql, note: NoteId): Revision[] {
  return sql
    .rows<RevisionRecord>('SELECT * FROM revision WHERE note = ? AND state IS NOT NULL ORDER BY sequence', note)
    .map((record) => decode(sql, record));
}

/** A new body takes the id of the revision that brings it. */
export function insertRevision(sql: Sql, revision: Revision): Revision {
  const { id, note, parents, time, state } = revision;
  const body = storeBody(sql, revision.body, id);
  sql.run(
    'INSERT OR IGNORE INTO revision (id, note, parents, time, state, body) VALUES (?, ?, ?, ?, ?, ?)',
    ...[id, note, parents.join(' '), time, encodeState(state), body.id === '' ? null : body.id],
  );
  return { ...revision, body };
}

/** The parents of each of a note's revisions. An erased revision keeps its place here. */
function ancestryOf(sql: Sql, note: NoteId): Map<RevisionId, RevisionId[]> {
  const records = sql.rows<RevisionRecord>('SELECT id, parents FROM revision WHERE note = ?', note);
  return new Map(records.map(({ id, parents }) => [id, splitIds(parents)]));
}

function withoutAncestors(ids: readonly RevisionId[], ancestry: Map<RevisionId, RevisionId[]>): RevisionId[] {
  const superseded = new Set(ids.flatMap((id) => ancestry.get(id) ?? []));
  return ids.filter((id) => !superseded.has(id)).sort();
}

/** The revisions that no other descends from, in id order. */
export function findHeads(sql: Sql, note: NoteId): RevisionId[] {
  const ancestry = ancestryOf(sql, note);
  return withoutAncestors([...ancestry.keys()], ancestry);
}

/** The latest revisions behind both groups, in id order. */
export function commonAncestors(
  sql: Sql,
  note: NoteId,
  first: readonly RevisionId[],
  second: readonly RevisionId[],
): RevisionId[] {
  const ancestry = ancestryOf(sql, note);
  const lineOf = (ids: readonly RevisionId[]) => {
    const line = new Set(ids);
    for (const id of line) for (const parent of ancestry.get(id) ?? []) line.add(parent);
    return line;
  };
  const behindSecond = lineOf(second);
  const common = [...lineOf(first)].filter((id) => behindSecond.has(id));
  return withoutAncestors(common, ancestry);
}

/** Of several equally late, every device picks the same. */
export function commonAncestor(...query: Parameters<typeof commonAncestors>): RevisionId | undefined {
  return commonAncestors(...query)[0];
}
