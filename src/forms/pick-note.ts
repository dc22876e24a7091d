import { notesWithTitlePart, shortestPath } from '../api/lists.js';
import type { Document } from '../api/workspace.js';
import { t } from '../i18n/translate.js';
import type { NoteId } from '../model/note/note.js';
import type { Overlays } from '../widgets/overlay.js';
import { pick } from '../widgets/picker.js';
import { breadcrumbs, titleById } from './wording.js';

const MOST_OFFERED = 200;
export const NOTE_PICKER_SIZE = { width: 62, height: 18 };

/** Finds a note by any part of its title. */
export function pickNote(overlays: Overlays, document: Document, title: string, typed = ''): Promise<NoteId | null> {
  const itemOf = (id: NoteId) => {
    let where: string | undefined;
    const detail = () => (where ??= breadcrumbs(document, shortestPath(document, id).slice(1, -1)));
    return { value: id, label: titleById(document, id), detail };
  };
  return pick(overlays, {
    title,
    typed,
    hint: t('Type part of a title'),
    empty: t('No note has such a title.'),
    most: MOST_OFFERED,
    size: NOTE_PICKER_SIZE,
    items: (text) => notesWithTitlePart(document, text, MOST_OFFERED).map(itemOf),
  });
}
