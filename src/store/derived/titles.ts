import { ROOT, type NoteId } from '../../model/note/note.js';
import { fold } from '../../model/text/fold.js';
import type { Sql } from '../db/sql.js';

/** Live notes with this title, oldest first: those spelled exactly so if there are any, else those that fold alike. */
export function notesTitled(sql: Sql, title: string, accept: (id: NoteId) => boolean = () => true): NoteId[] {
  const alike = sql
    .rows<{ id: NoteId; title: string }>(
      'SELECT id, title FROM note WHERE live AND folded_title = ? ORDER BY key',
      fold(title),
    )
    .filter((note) => note.id !== ROOT && accept(note.id));
  const exact = alike.filter((note) => note.title === title);
  return (exact.length > 0 ? exact : alike).map((note) => note.id);
}

/** Live notes whose titles hold every word of `typed`; those that start with it come first. */
export function notesWithTitlePart(sql: Sql, typed: string, limit: number): NoteId[] {
  const text = fold(typed).trim();
  const words = text.split(/\s+/).slice(0, 8);
  const starting = sql.values<NoteId>(
    `SELECT id FROM note WHERE live AND folded_title >= ? AND folded_title < ? AND id != ? ORDER BY folded_title LIMIT ?`,
    ...[text, `${text}\u{10ffff}`, ROOT, limit],
  );
  if (starting.length === limit || text === '') return starting;
  const holding = sql.values<NoteId>(
    `SELECT id FROM note INDEXED BY note_by_title
     WHERE live ${words.map(() => 'AND instr(folded_title, ?)').join(' ')} ORDER BY folded_title LIMIT ?`,
    ...[...words, limit],
  );
  return [...new Set([...starting, ...holding])].slice(0, limit);
}
