import { ROOT } from '../../model/note/note.js';
import type { Document } from '../../store/document/document.js';
import type { Desk } from '../app.js';

export function isNotEditing({ panels }: Desk): boolean {
  return panels.active.editor === null || panels.active.form.fillsScreen === true;
}

/** True outside an editor, with the cursor on a note. */
export function isOnNote(desk: Desk): boolean {
  return isNotEditing(desk) && (desk.panels.active.navigator.current?.note.id ?? ROOT) !== ROOT;
}

export function activeDocument({ panels }: Desk): Document {
  return panels.active.navigator.document;
}
