import { mentionTarget } from '../../model/note/mentions.js';
import type { NoteId } from '../../model/note/note.js';
import { notesTitled } from '../derived/titles.js';
import type { View } from '../document/view.js';
import { findRow } from './lists.js';

/** `[[Title]]`; or, where that would not lead to this very note, its id in place of the title. */
export function mentionOf(view: View, id: NoteId): string {
  const title = findRow(view, id)?.title ?? '';
  const isPlain = title !== '' && !/[[\]]/.test(title) && mentionTarget(title) === title;
  return `[[${isPlain && notesTitled(view.sql, title)[0] === id ? title : id}]]`;
}
