import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';

const isAway = ({ panels }: App) => !panels.active.navigation.isMain;

function toMain({ panels: { active } }: App, atCurrentNote: boolean): void {
  if (atCurrentNote && active.navigator.current) active.jumpTo(active.navigator.place);
  else active.navigation.showMain();
  active.showList();
}

export const categoryCommands: CommandGroup<App> = {
  title: 'Categories',
  commands: [
    {
      id: 'go.search',
      label: 'Search',
      keys: ['Ctrl-F', 'Ctrl-3', 'Alt-3'],
      menu: 'Go',
      run: ({ panels }) => panels.active.search(),
    },
    {
      id: 'go.results',
      label: 'Back to the results',
      keys: ['Alt-Left'],
      menu: 'Go',
      applies: ({ panels }) => panels.active.navigation.hasLeftFinder,
      run: ({ panels }) => panels.active.navigation.returnToFinder(),
    },
    {
      id: 'go.mainHere',
      label: 'Main navigation, at this note',
      keys: ['Ctrl-1', 'Alt-1'],
      menu: 'Go',
      contextual: true,
      applies: isAway,
      run: (app) => toMain(app, true),
    },
    {
      id: 'go.main',
      label: 'Main navigation, as it was left',
      keys: ['Ctrl-2', 'Alt-2', 'Esc'],
      menu: 'Go',
      applies: isAway,
      run: (app) => toMain(app, false),
    },
  ],
};
