import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { activeDocument } from './conditions.js';

export const settingsCommands: CommandGroup<App> = {
  title: 'Settings',
  commands: [
    {
      id: 'settings.show',
      label: 'Settings…',
      menu: 'Tools',
      run: async (app) =>
        (await import('../../forms/settings/settings-form.js')).showSettings(app, activeDocument(app)),
    },
    {
      id: 'settings.keys',
      label: 'Key bindings…',
      menu: 'Tools',
      run: async (app) => (await import('../key-bindings.js')).editKeyBindings(app, await app.everyCommand()),
    },
  ],
};
