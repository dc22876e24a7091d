import { countCharacters, type NoteId } from '../../model/note/note.js';
import type { Sql } from '../db/sql.js';
import type { PlainContent } from '../document/undone.js';
import { readBodyText } from '../records/bodies.js';

export interface PlainCopy {
  readonly id: NoteId;
  readonly title: string;
  /** `history` is a live note of which only an earlier version has it. */
  readonly place: 'list' | 'trash' | 'history';
}

const COPIES = `
  SELECT note.id, title, iif(NOT live, 'trash', iif(max(instr(heads, revision.id)), 'list', 'history')) AS place
  FROM revision JOIN note ON note.id = revision.note
  WHERE revision.body IN (SELECT value FROM json_each(?)) OR (state LIKE '%"attachments":%' AND EXISTS (
    SELECT 1 FROM json_each(state, '$.attachments') file WHERE file.value ->> 'blob' IN (SELECT value FROM json_each(?))))
  GROUP BY note.id ORDER BY folded_title`;

/** The notes in which the same text, or one of the same attachments, can still be read. */
export function plainCopiesOf(sql: Sql, { text, blobs }: PlainContent): PlainCopy[] {
  const alike = sql.values<string>('SELECT id FROM body WHERE characters = ?', countCharacters(text));
  const bodies = alike.filter((id) => readBodyText(sql, id) === text);
  return sql.rows<PlainCopy>(COPIES, JSON.stringify(bodies), JSON.stringify([...blobs]));
}
