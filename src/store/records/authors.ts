// A revision's device is an extra key of its record, and no part of its state: equal edits on two devices stay equal.
import { cleanDeviceName, type Author } from '../../model/merge/marks.js';
import type { Snapshot } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';
import { findRevision, type Revision, type RevisionId } from './revisions.js';
import { readUnknownPart, writeUnknownPart } from './unknown-parts.js';

const MOST_MERGES = 16;

export function recordDevice(sql: Sql, id: RevisionId, name: string): void {
  const device = cleanDeviceName(name);
  if (device !== null) writeUnknownPart(sql, { kind: 'revision', id }, JSON.stringify({ device }));
}

/** Null for a merge, an import, and a revision of release 1. */
export function deviceOf(sql: Sql, id: RevisionId): string | null {
  const extra = JSON.parse(readUnknownPart(sql, { kind: 'revision', id }) ?? 'null') as { device?: unknown } | null;
  return typeof extra?.device === 'string' ? cleanDeviceName(extra.device) : null;
}

export function authorOf(sql: Sql, { id, time }: Revision): Author {
  return { device: deviceOf(sql, id), time };
}

/** The revision that brought a version's text. A body is named after it. */
function writerOf(sql: Sql, version: Revision): Revision {
  return (version.body.id !== version.id && findRevision(sql, version.body.id ?? '')) || version;
}

/** Who wrote a version's text. If a merge did, the side of it that had the passage. */
export function authorOfText(sql: Sql, version: Revision, passage: string): Author {
  const hasPassage = ({ state, body }: Snapshot) => !state.encrypted && body.text().includes(passage);
  let writer = writerOf(sql, version);
  for (let left = MOST_MERGES; left > 0 && writer.parents.length > 1 && deviceOf(sql, writer.id) === null; left--) {
    const sides = writer.parents.flatMap((id) => findRevision(sql, id) ?? []).sort((a, b) => b.time - a.time);
    const side = sides.find(hasPassage) ?? sides[0];
    if (!side) break;
    writer = writerOf(sql, side);
  }
  return authorOf(sql, writer);
}
