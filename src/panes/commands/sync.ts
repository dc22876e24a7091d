import { shortestPath } from '../../api/lists.js';
import { readSyncState } from '../../api/sync.js';
import { cancelSync, syncStatusOf } from '../../forms/sync/state.js';
import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { activeDocument, isNotEditing } from './conditions.js';

const syncing = () => import('../../forms/sync/syncing.js');

/** Opens the current note's conflict, or else the document's first. */
async function settle(app: App): Promise<unknown> {
  const { conflictedNotes } = await import('../../api/history.js');
  const { active } = app.panels;
  const { current, document } = active.navigator;
  const id = current?.note.conflict ? current.note.id : conflictedNotes(document, 1)[0];
  if (id === undefined) return app.say(t('No note in {name} has a conflict.', { name: document.name }));
  if (id !== current?.note.id) active.jumpTo({ document, path: shortestPath(document, id) });
  return (await import('../../forms/sync/conflict.js')).showConflict(app, document, id);
}

async function sync(app: App): Promise<void> {
  for (const { editor } of app.panels.both) await editor?.save();
  await (await syncing()).syncNow(app, activeDocument(app));
}

export const syncCommands: CommandGroup<App> = {
  title: 'Sync',
  commands: [
    { id: 'sync.now', label: 'Sync now', keys: ['Ctrl-K'], menu: 'Tools/Sync', run: sync },
    {
      id: 'sync.cancel',
      label: 'Cancel the sync',
      menu: 'Tools/Sync',
      applies: (app) => syncStatusOf(activeDocument(app)).running !== undefined,
      run: (app) => void cancelSync(activeDocument(app)),
    },
    {
      id: 'sync.conflict',
      label: 'Settle a conflict…',
      keys: ['Alt-K'],
      menu: 'Tools/Sync',
      applies: isNotEditing,
      run: settle,
    },
    {
      id: 'sync.folder',
      label: 'Choose the folder…',
      menu: 'Tools/Sync',
      run: async (app) => (await syncing()).chooseFolderAndSync(app, activeDocument(app)),
    },
    {
      id: 'sync.reset',
      label: 'Fill an emptied folder…',
      menu: 'Tools/Sync',
      applies: (app) => readSyncState(activeDocument(app)) !== undefined,
      run: async (app) => (await syncing()).refillFolder(app, activeDocument(app)),
    },
    {
      id: 'sync.off',
      label: 'Forget the folder…',
      menu: 'Tools/Sync',
      applies: (app) => readSyncState(activeDocument(app)) !== undefined,
      run: async (app) => (await syncing()).forgetFolder(app, activeDocument(app)),
    },
    {
      id: 'sync.automatic',
      label: 'On opening and closing',
      menu: 'Tools/Sync',
      checked: ({ settings }) => settings.autoSync,
      run: (app) => app.changeSettings({ autoSync: !app.settings.autoSync }),
    },
  ],
};
