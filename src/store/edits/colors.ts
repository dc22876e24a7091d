import type { TitleColors } from '../../model/note/colors.js';
import type { NoteId } from '../../model/note/note.js';
import type { Progress } from '../../model/progress.js';
import { subjectOf } from '../document/batch.js';
import type { Document } from '../document/document.js';
import { readHead, writeNote } from '../document/heads.js';

export function colorNotes(
  document: Document,
  ids: readonly NoteId[],
  colors: TitleColors,
  progress: Progress,
): Promise<void> {
  return document.transactInSteps({ kind: 'edit', subject: subjectOf(ids) }, progress, async (tx) => {
    progress.begin(ids.length);
    for (const id of ids) {
      const { state, body } = readHead(tx.sql, id);
      const isSame = state.color === colors.color && state.background === colors.background;
      if (!isSame) writeNote(tx, id, { state: { ...state, ...colors }, body });
      await progress.advance();
    }
  });
}
