import type { CommandGroup } from '../../keymap/command.js';
import type { Desk } from '../app.js';

export const settingsCommands: CommandGroup<Desk> = {
  title: 'Settings',
  commands: [
    {
      id: 'settings.show',
      label: 'Settings…',
      menu: 'Tools',
      run: async (desk) => (await import('../../forms/settings/settings-form.js')).showSettings(desk),
    },
    {
      id: 'settings.keys',
      label: 'Key bindings…',
      menu: 'Tools',
      run: async (desk) => (await import('../key-bindings.js')).editKeyBindings(desk, await desk.everyCommand()),
    },
  ],
};
