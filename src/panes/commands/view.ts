import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';

async function toggleDependent(app: App): Promise<void> {
  const { panels } = app;
  if (panels.isDependent) {
    panels.makeIndependent();
    return app.say(t('The panels are independent: each has a list of its own.'));
  }
  const { active } = panels;
  for (const { editor } of panels.both) if (editor && !(await editor.leave())) return;
  panels.activate(active);
  panels.makeDependent();
}

function toggleTextOnly(app: App): void {
  const { panels } = app;
  panels.isTextOnly = !panels.isTextOnly;
  if (!panels.isTextOnly) {
    if (panels.cameFromList && !panels.active.editor) panels.active.showList();
    return;
  }
  panels.cameFromList = panels.active.form === panels.active.own.form;
  if (panels.cameFromList) panels.active.showNote();
  app.say(t('{key} brings the panels back.', { key: app.keyOf('view.textOnly') }));
}

async function showInBoth({ panels }: App): Promise<void> {
  const { active, other } = panels;
  if (!panels.isDependent) {
    if (other.editor && !(await other.editor.leave())) return;
    other.jumpTo(active.navigator.place);
  }
  active.showsNote = other.showsNote = true;
  panels.isTextOnly = false;
  if (panels.split.isSingle) panels.split.even();
}

export const panelCommands: CommandGroup<App> = {
  title: 'Panels',
  commands: [
    {
      id: 'view.attributes',
      label: 'Attribute column',
      menu: 'View',
      checked: ({ settings }) => settings.attributeColumn,
      run: (app) => app.changeSettings({ attributeColumn: !app.settings.attributeColumn }),
    },
    {
      id: 'panel.other',
      label: 'Other panel',
      keys: ['Tab', 'Shift-Tab'],
      menu: 'View',
      run: ({ panels }) => panels.activate(panels.other),
    },
    {
      id: 'panel.independent',
      label: 'Independent panels',
      keys: ['Ctrl-Q'],
      menu: 'View',
      checked: ({ panels }) => !panels.isDependent,
      run: toggleDependent,
    },
    { id: 'view.textOnly', label: 'Text only', keys: ['Alt-W'], menu: 'View', run: toggleTextOnly },
    { id: 'view.inBoth', label: 'This note in both panels', keys: ['Alt-O'], menu: 'View', run: showInBoth },
    {
      id: 'panel.growFirst',
      label: 'Grow the left or top panel',
      keys: ['Ctrl-F1', 'Alt-,'],
      menu: 'View/Layout',
      run: ({ panels }) => panels.grow(0),
    },
    {
      id: 'panel.growSecond',
      label: 'Grow the right or bottom panel',
      keys: ['Ctrl-F2', 'Alt-.'],
      menu: 'View/Layout',
      run: ({ panels }) => panels.grow(1),
    },
    {
      id: 'panel.even',
      label: 'Equal panels',
      keys: ['Alt-='],
      menu: 'View/Layout',
      run: ({ panels }) => panels.split.even(),
    },
    {
      id: 'panel.stack',
      label: 'Stacked panels',
      menu: 'View/Layout',
      checked: ({ panels }) => panels.split.isStacked,
      run: ({ panels: { split } }) => (split.isStacked = !split.isStacked),
    },
    { id: 'panel.swap', label: 'Swap the panels', menu: 'View/Layout', run: ({ panels }) => panels.swap() },
    { id: 'view.repaint', label: 'Redraw the screen', keys: ['Ctrl-L'], menu: 'View', run: (app) => app.repaint() },
  ],
};
