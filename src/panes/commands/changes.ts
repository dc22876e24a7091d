import { countTrash } from '../../api/trash.js';
import { describeStep, nextStep, undoOrRedo, type UndoDirection } from '../../api/undo.js';
import type { Document } from '../../api/workspace.js';
import { ensureUnlocked } from '../../forms/secrets/late.js';
import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { isNotEditing, isOnNote } from './conditions.js';

const trash = () => import('../../forms/arranging/trash.js');

/** Why the interface has no step of its own to take. */
function describeNoStep(document: Document, way: UndoDirection): string {
  if (!nextStep(document, way)) return way === 'undo' ? t('There is nothing to undo.') : t('There is nothing to redo.');
  return way === 'undo'
    ? t('Only changes made elsewhere are left. "notex undo" takes those back.')
    : t('Only changes made elsewhere are left. "notex redo" makes those again.');
}

/** Undoes or redoes the interface's own step, so that it never takes back what a script has done meanwhile. */
async function travel(app: App, way: UndoDirection): Promise<void> {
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

async function history(app: App): Promise<void> {
  const { current } = app.panels.active.navigator;
  const { showHistory } = await import('../../forms/note/history.js');
  if (current && (await ensureUnlocked(app, current.document, current.note.id)))
    await showHistory(app, current.document, current.note.id);
}

export const changeCommands: CommandGroup<App> = {
  title: 'Taking changes back',
  commands: [
    {
      id: 'change.undo',
      label: 'Undo a change',
      keys: ['Alt-Z'],
      menu: 'Edit',
      applies: isNotEditing,
      run: (app) => travel(app, 'undo'),
    },
    {
      id: 'change.redo',
      label: 'Redo a change',
      keys: ['Alt-Y'],
      menu: 'Edit',
      applies: isNotEditing,
      run: (app) => travel(app, 'redo'),
    },
    {
      id: 'note.history',
      label: 'History…',
      keys: ['Alt-H'],
      menu: 'Note',
      contextual: true,
      applies: isOnNote,
      run: history,
    },
    {
      id: 'trash.show',
      label: 'Trash…',
      menu: 'Tools',
      run: async ({ panels }) => (await trash()).showTrash(panels.active),
    },
    {
      id: 'trash.empty',
      label: 'Empty the trash…',
      menu: 'Tools',
      applies: ({ panels }) => countTrash(panels.active.navigator.document) > 0,
      run: async (app) => (await trash()).askToEmptyTrash(app, app.panels.active.navigator.document),
    },
  ],
};
