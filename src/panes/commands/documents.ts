import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { bind, type BoundCommand, type Command, type CommandGroup } from '../../keymap/command.js';
import { abbreviatePath } from '../../system/directories.js';
import { addToWorkspace, readWorkspace } from '../../system/workspace.js';
import { truncateStart } from '../../terminal/width.js';
import type { App } from '../app.js';
import { closeDocument, closeIfUnused, reloadDocument, showDocument } from '../documents/documents.js';
import type { Panel } from '../panel.js';
import { activeDocument } from './conditions.js';

const RECENT_IN_MENU = 5;

const quickPicker = () => import('../../forms/documents/quick-picker.js');
const detailedPicker = () => import('../../forms/documents/detailed-picker.js');
const maintenance = () => import('../../forms/documents/maintenance.js');

type Chooser = (app: App, current: Document) => Promise<Document | null>;

const quickly: Chooser = async (app, current) => (await quickPicker()).pickDocument(app, current);
const inDetail: Chooser = async (app, current) =>
  (await detailedPicker()).manageDocuments(app, current, (path) => closeIfUnused(app, path));

const listPanel = ({ panels }: App): Panel => panels.leaderOf(panels.active);

/** Chooses a document for the left or right panel, or for the active list. */
function choosing(choose: Chooser, side?: 0 | 1): Command<App>['run'] {
  return async (app) => {
    const panel = side === undefined ? listPanel(app) : app.panels.both[side];
    await showDocument(app, panel, await choose(app, panel.navigator.document));
  };
}

function keep(app: App): void {
  const { path, name } = activeDocument(app);
  addToWorkspace(path);
  app.say(t('{name} is in the workspace.', { name }), 'good');
}

export const documentCommands: CommandGroup<App> = {
  title: 'Documents',
  commands: [
    { id: 'document.switch', label: 'Switch document…', keys: ['Ctrl-O'], menu: 'File', run: choosing(quickly) },
    { id: 'document.workspace', label: 'Workspace…', menu: 'File', run: choosing(inDetail) },
    {
      id: 'document.switchLeft',
      label: 'Switch document…',
      keys: ['Alt-F1'],
      menu: 'File/Left panel',
      run: choosing(quickly, 0),
    },
    {
      id: 'document.workspaceLeft',
      label: 'Workspace…',
      keys: ['Ctrl-Shift-F1'],
      menu: 'File/Left panel',
      run: choosing(inDetail, 0),
    },
    {
      id: 'document.switchRight',
      label: 'Switch document…',
      keys: ['Alt-F2'],
      menu: 'File/Right panel',
      run: choosing(quickly, 1),
    },
    {
      id: 'document.workspaceRight',
      label: 'Workspace…',
      keys: ['Ctrl-Shift-F2'],
      menu: 'File/Right panel',
      run: choosing(inDetail, 1),
    },
    {
      id: 'document.new',
      label: 'New document…',
      menu: 'File',
      run: choosing(async (app, near) => (await detailedPicker()).createDocument(app, near)),
    },
    {
      id: 'document.open',
      label: 'Open a file…',
      menu: 'File',
      run: choosing(async (app, near) => (await quickPicker()).browseForDocument(app, near)),
    },
    {
      id: 'document.keep',
      label: 'Add to the workspace',
      menu: 'File',
      applies: (app) => !readWorkspace().documents.includes(activeDocument(app).path),
      run: keep,
    },
    {
      id: 'document.saveCopy',
      label: 'Save a copy…',
      menu: 'File',
      run: async (app) => (await maintenance()).saveCopy(app, activeDocument(app)),
    },
    {
      id: 'document.restore',
      label: 'Restore…',
      menu: 'File',
      run: async (app) => (await import('../documents/restore.js')).restoreDocument(app, activeDocument(app)),
    },
    {
      id: 'document.reload',
      label: 'Reload the document',
      menu: 'File',
      run: (app) => reloadDocument(app, activeDocument(app)),
    },
    {
      id: 'document.close',
      label: 'Close the document',
      menu: 'File',
      run: (app) => closeDocument(app, activeDocument(app)),
    },
    {
      id: 'document.check',
      label: 'Check the document',
      menu: 'Tools',
      run: async (app) => (await maintenance()).checkAndRepair(app, activeDocument(app)),
    },
    {
      id: 'document.compact',
      label: 'Compact the document',
      menu: 'Tools',
      run: async (app) => (await maintenance()).compactDocument(app, activeDocument(app)),
    },
  ],
};

/** One command for each file used lately. They are made when a menu opens, since they change. */
export function recentFileCommands(app: App): BoundCommand[] {
  const paths = readWorkspace().recent.filter((path) => path !== activeDocument(app).path);
  const commands = paths.slice(0, RECENT_IN_MENU).map((path): Command<App> => ({
    id: 'document.recent',
    label: truncateStart(abbreviatePath(path), 36),
    menu: 'File',
    run: async () => showDocument(app, listPanel(app), await (await quickPicker()).openChosen(app, path)),
  }));
  return bind({ title: 'Recent files', commands }, app);
}
