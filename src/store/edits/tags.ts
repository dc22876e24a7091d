import { cleanTags, sameValue, type NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { fold } from '../../model/text/fold.js';
import type { Document } from '../document/document.js';
import { readHead, writeNote } from '../document/heads.js';
import type { View } from '../document/view.js';

export interface TagCount {
  readonly name: string;
  readonly count: number;
}

/** The tags of live notes, in alphabetical order. Spellings that differ only in case or accents are one tag. */
export function countTags({ sql }: View): TagCount[] {
  return sql.rows('SELECT max(name) AS name, count(*) AS count FROM tag GROUP BY folded ORDER BY folded');
}

/** Puts other tags, or none, in place of one in every live note, as one step of undo. Returns how many had it. */
export function replaceTag(
  document: Document,
  tag: string,
  by: readonly string[],
  progress: Progress,
): Promise<number> {
  return document.transactInSteps({ kind: 'edit', subject: null }, progress, async (tx) => {
    const { sql } = tx;
    const ids = sql.values<NoteId>('SELECT id FROM tag JOIN note ON key = tag.note WHERE folded = ?', fold(tag));
    progress.begin(ids.length);
    for (const id of ids) {
      const { state, body } = readHead(sql, id);
      const tags = cleanTags(state.tags.flatMap((name) => (fold(name) === fold(tag) ? by : [name])));
      if (!sameValue(tags, state.tags)) writeNote(tx, id, { state: { ...state, tags }, body });
      await progress.advance();
    }
    return ids.length;
  });
}
