import { countTrash } from '../../api/trash.js';
import { ensureUnlocked } from '../../forms/secrets/late.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { isNotEditing, isOnNote } from './conditions.js';

const undoing = () => import('../undoing.js');
const trash = () => import('../../forms/arranging/trash.js');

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
      run: async (app) => (await undoing()).undoOwnStep(app, 'undo'),
    },
    {
      id: 'change.redo',
      label: 'Redo a change',
      keys: ['Alt-Y'],
      menu: 'Edit',
      applies: isNotEditing,
      run: async (app) => (await undoing()).undoOwnStep(app, 'redo'),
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
