import { describeStep, nextStep, undoOrRedo, type UndoDirection } from '../api/undo.js';
import type { Document } from '../api/workspace.js';
import { t } from '../i18n/translate.js';
import type { App } from './app.js';

/** Why the interface has no step of its own to take. */
function describeNoStep(document: Document, way: UndoDirection): string {
  if (!nextStep(document, way)) return way === 'undo' ? t('There is nothing to undo.') : t('There is nothing to redo.');
  return way === 'undo'
    ? t('Only changes made elsewhere are left. "notex undo" takes those back.')
    : t('Only changes made elsewhere are left. "notex redo" makes those again.');
}

/** Undoes or redoes the interface's own step, so that it never takes back what a script has done meanwhile. */
export async function undoOwnStep(app: App, way: UndoDirection): Promise<void> {
  const { navigation, navigator } = app.panels.active;
  // In a list of several documents, a change can leave the cursor on a note of another.
  const document = (!navigation.isMain && app.documents.lastChanged) || navigator.document;
  const isUndo = way === 'undo';
  if (!nextStep(document, way, 'own')) return app.say(describeNoStep(document, way));
  const taken = await app.withProgress(isUndo ? t('Undoing') : t('Redoing'), (progress) =>
    undoOrRedo(document, way, progress, 'own'),
  );
  const values = { step: describeStep(document, taken), key: app.keyOf('change.redo') };
  app.say(isUndo ? t('Undone: {step}. {key} redoes it.', values) : t('Redone: {step}.', values), 'good');
}
