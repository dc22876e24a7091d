import { t } from '../../i18n/translate.js';
import { bind, type BoundCommand, type Command, type CommandGroup } from '../../keymap/command.js';
import type { Document } from '../../store/document/document.js';
import { abbreviatePath } from '../../system/directories.js';
import { addToWorkspace, readWorkspace } from '../../system/workspace.js';
import { truncateStart } from '../../terminal/width.js';
import type { Desk } from '../app.js';
import { closeDocument, closeIfUnused, reloadDocument, showDocument } from '../documents/documents.js';
import type { Panel } from '../panel.js';
import { activeDocument } from './conditions.js';

const RECENT_IN_MENU = 5;

const quickPicker = () => import('../../forms/documents/quick-picker.js');
const detailedPicker = () => import('../../forms/documents/detailed-picker.js');
const upkeep = () => import('../../forms/documents/maintenance.js');

type Chooser = (desk: Desk, current: Document) => Promise<Document | null>;

const quickly: Chooser = async (desk, current) => (await quickPicker()).pickDocument(desk, current);
const inDetail: Chooser = async (desk, current) =>
  (await detailedPicker()).manageDocuments(desk, current, (path) => closeIfUnused(desk, path));

const listPanel = ({ panels }: Desk): Panel => panels.leaderOf(panels.active);

/** Chooses a document for the left or right panel, or for the active list. */
function choosing(choose: Chooser, side?: 0 | 1): Command<Desk>['run'] {
  return async (desk) => {
    const panel = side === undefined ? listPanel(desk) : desk.panels.both[side];
    await showDocument(desk, panel, await choose(desk, panel.navigator.document));
  };
}

function keep(desk: Desk): void {
  const { path, name } = activeDocument(desk);
  addToWorkspace(path);
  desk.say(t('{name} is in the workspace.', { name }), 'good');
}

export const documentCommands: CommandGroup<Desk> = {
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
      run: choosing(async (desk, near) => (await detailedPicker()).createDocument(desk, near)),
    },
    {
      id: 'document.open',
      label: 'Open a file…',
      menu: 'File',
      run: choosing(async (desk, near) => (await quickPicker()).browseForDocument(desk, near)),
    },
    {
      id: 'document.keep',
      label: 'Add to the workspace',
      menu: 'File',
      applies: (desk) => !readWorkspace().documents.includes(activeDocument(desk).path),
      run: keep,
    },
    {
      id: 'document.saveCopy',
      label: 'Save a copy…',
      menu: 'File',
      run: async (desk) => (await upkeep()).saveCopy(desk, activeDocument(desk)),
    },
    {
      id: 'document.reload',
      label: 'Reload the document',
      menu: 'File',
      run: (desk) => reloadDocument(desk, activeDocument(desk)),
    },
    {
      id: 'document.close',
      label: 'Close the document',
      menu: 'File',
      run: (desk) => closeDocument(desk, activeDocument(desk)),
    },
    {
      id: 'document.check',
      label: 'Check the document',
      menu: 'Tools',
      run: async (desk) => (await upkeep()).checkAndRepair(desk, activeDocument(desk)),
    },
    {
      id: 'document.compact',
      label: 'Compact the document',
      menu: 'Tools',
      run: async (desk) => (await upkeep()).compactDocument(desk, activeDocument(desk)),
    },
  ],
};

/** One command for each file used lately. They are made when a menu opens, since they change. */
export function recentFileCommands(desk: Desk): BoundCommand[] {
  const paths = readWorkspace().recent.filter((path) => path !== activeDocument(desk).path);
  const commands = paths.slice(0, RECENT_IN_MENU).map((path): Command<Desk> => ({
    id: 'document.recent',
    label: truncateStart(abbreviatePath(path), 36),
    menu: 'File',
    run: () => showDocument(desk, listPanel(desk), desk.documents.open(path)),
  }));
  return bind({ title: 'Recent files', commands }, desk);
}
