import type { RecordName } from '../../model/note/records.js';
import type { Sql } from '../db/sql.js';

// What a later version wrote and this one only passes on: the whole of an unknown record, or a known one's extra keys.

/** A part that is damaged counts as missing, since it would spoil a whole pack. */
export function readUnknownPart(sql: Sql, { kind, id }: RecordName): string | undefined {
  return sql.value('SELECT json FROM unknown_part WHERE kind = ? AND id = ? AND json_valid(json)', kind, id);
}

/** Undefined removes the part. */
export function writeUnknownPart(sql: Sql, { kind, id }: RecordName, json: string | undefined): void {
  if (json === undefined) sql.run('DELETE FROM unknown_part WHERE kind = ? AND id = ?', kind, id);
  else sql.run('REPLACE INTO unknown_part (kind, id, json) VALUES (?, ?, ?)', kind, id, json);
}
