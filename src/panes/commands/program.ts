import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { syncOnClosing } from '../documents/auto-sync.js';
import { recoverText } from '../documents/drafts.js';
import { showHelp } from '../help.js';
import { openContextMenu, openMenuBar, openPalette } from '../menus.js';

/** A second F10 this soon was meant for the editor that the first one closed. */
const DOUBLE_PRESS_MS = 500;

async function quit(app: App): Promise<void> {
  for (const panel of app.panels.both) {
    if (panel.editor?.editing.isChanged) app.panels.activate(panel);
    if (panel.editor && !(await panel.editor.leave())) return;
  }
  for (const document of app.documents.all) if (!(await syncOnClosing(app, document))) return;
  await (await import('../documents/backups.js')).backUpAtOnce(app, app.documents.all, 'behind');
  app.exit();
}

export const programCommands: CommandGroup<App> = {
  title: 'The program',
  commands: [
    { id: 'help.keys', label: 'Keys of this form', keys: ['F1'], menu: 'Help', bar: 'Help', run: showHelp },
    { id: 'help.palette', label: 'Command palette', keys: ['Ctrl-P'], menu: 'Help', run: openPalette },
    { id: 'help.context', label: 'Context menu', keys: ['F2'], menu: 'Help', bar: 'Menu', run: openContextMenu },
    { id: 'help.menuBar', label: 'Menu bar', keys: ['F9', 'Alt'], menu: 'Help', bar: 'Menu bar', run: openMenuBar },
    {
      id: 'file.import',
      label: 'Import…',
      menu: 'File',
      run: async ({ panels }) => (await import('../../forms/documents/import.js')).importInto(panels.active),
    },
    {
      id: 'file.export',
      label: 'Export…',
      menu: 'File',
      run: async ({ panels }) =>
        (await import('../../forms/documents/export.js')).exportFrom(panels.active.navigation.form),
    },
    {
      id: 'tools.drafts',
      label: 'Recover unsaved text…',
      menu: 'Tools',
      run: recoverText,
    },
    {
      id: 'program.ignoreQuit',
      label: 'Nothing, within half a second of closing an editor',
      keys: ['F10'],
      bar: 'Quit',
      applies: ({ panels }) => panels.both.some(({ editorClosedAt }) => Date.now() - editorClosedAt < DOUBLE_PRESS_MS),
      run: (app) => app.say(t('The editor is closed. {key} once more quits.', { key: app.keyOf('program.quit') })),
    },
    { id: 'program.quit', label: 'Quit', keys: ['F10', 'Alt-X'], menu: 'File', bar: 'Quit', run: quit },
  ],
};
