import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import { conflictedNotes } from '../../store/edits/conflicts.js';
import { shortestPath } from '../../store/queries/paths.js';
import { readSyncState } from '../../store/records/ledger.js';
import type { Desk } from '../app.js';
import { activeDocument, isNotEditing } from './conditions.js';

const syncing = () => import('../../forms/sync/syncing.js');

/** That of the current note, or else of the first that has one. */
async function settle(desk: Desk): Promise<unknown> {
  const { active } = desk.panels;
  const { current, document } = active.navigator;
  const id = current?.note.conflict ? current.note.id : conflictedNotes(document, 1)[0];
  if (id === undefined) return desk.say(t('No note in {name} has a conflict.', { name: document.name }));
  if (id !== current?.note.id) active.jumpTo({ document, path: shortestPath(document, id) });
  return (await import('../../forms/sync/conflict.js')).showConflict(desk, document, id);
}

async function sync(desk: Desk): Promise<void> {
  for (const { editor } of desk.panels.both) editor?.save();
  await (await syncing()).syncNow(desk, activeDocument(desk));
}

export const syncCommands: CommandGroup<Desk> = {
  title: 'Sync',
  commands: [
    { id: 'sync.now', label: 'Sync now', keys: ['Ctrl-K'], menu: 'Tools/Sync', run: sync },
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
      run: async (desk) => (await syncing()).chooseFolderAndSync(desk, activeDocument(desk)),
    },
    {
      id: 'sync.reset',
      label: 'Fill an emptied folder…',
      menu: 'Tools/Sync',
      applies: (desk) => readSyncState(activeDocument(desk)) !== undefined,
      run: async (desk) => (await syncing()).refillFolder(desk, activeDocument(desk)),
    },
    {
      id: 'sync.automatic',
      label: 'On opening and closing',
      menu: 'Tools/Sync',
      checked: ({ settings }) => settings.autoSync,
      run: (desk) => desk.changeSettings({ autoSync: !desk.settings.autoSync }),
    },
  ],
};
