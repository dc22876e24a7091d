import { ensureUnlocked } from '../../forms/secrets/late.js';
import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { UndoDirection } from '../../store/document/undo-log.js';
import { countTrash } from '../../store/tree/trash.js';
import { describeStep, nextStep, undoOrRedo } from '../../store/tree/undo.js';
import type { App } from '../app.js';
import { isNotEditing, isOnNote } from './conditions.js';

const trash = () => import('../../forms/arranging/trash.js');

async function travel(app: App, way: UndoDirection): Promise<void> {
  const { navigation, navigator } = app.panels.active;
  // In a list of several documents, a change can leave the cursor on a note of another.
  const document = (!navigation.isMain && app.documents.lastChanged) || navigator.document;
  const isUndo = way === 'undo';
  if (!nextStep(document, way))
    return app.say(isUndo ? t('There is nothing to undo.') : t('There is nothing to redo.'));
  const taken = await app.withProgress(isUndo ? t('Undoing') : t('Redoing'), (progress) =>
    undoOrRedo(document, way, progress),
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
