import type { Document } from '../../api/workspace.js';
import { ROOT } from '../../model/note/note.js';
import type { App } from '../app.js';

export function isNotEditing({ panels }: App): boolean {
  return panels.active.editor === null || panels.active.form.fillsScreen === true;
}

/** True outside an editor, with the cursor on a note. */
export function isOnNote(app: App): boolean {
  return isNotEditing(app) && (app.panels.active.navigator.current?.note.id ?? ROOT) !== ROOT;
}

export function activeDocument({ panels }: App): Document {
  return panels.active.navigator.document;
}
