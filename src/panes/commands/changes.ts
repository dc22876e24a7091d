import { ensureUnlocked } from '../../forms/secrets/late.js';
import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import { countTrash } from '../../store/tree/trash.js';
import { describeStep, nextStep, takeStep, type Travel } from '../../store/tree/undo.js';
import type { Desk } from '../app.js';
import { isNotEditing, isOnNote } from './conditions.js';

const trash = () => import('../../forms/arranging/trash.js');

async function travel(desk: Desk, way: Travel): Promise<void> {
  const { navigation, navigator } = desk.panels.active;
  // In a list of several documents, a change can leave the cursor on a note of another.
  const document = (!navigation.isMain && desk.documents.lastChanged) || navigator.document;
  const isUndo = way === 'undo';
  if (!nextStep(document, way))
    return desk.say(isUndo ? t('There is nothing to undo.') : t('There is nothing to redo.'));
  const taken = await desk.withProgress(isUndo ? t('Undoing') : t('Redoing'), (progress) =>
    takeStep(document, way, progress),
  );
  const values = { step: describeStep(document, taken), key: desk.keyOf('change.redo') };
  desk.say(isUndo ? t('Undone: {step}. {key} redoes it.', values) : t('Redone: {step}.', values), 'good');
}

async function history(desk: Desk): Promise<void> {
  const { current } = desk.panels.active.navigator;
  const { showHistory } = await import('../../forms/note/history.js');
  if (current && (await ensureUnlocked(desk, current.document, current.note.id)))
    await showHistory(desk, current.document, current.note.id);
}

export const changeCommands: CommandGroup<Desk> = {
  title: 'Taking changes back',
  commands: [
    {
      id: 'change.undo',
      label: 'Undo a change',
      keys: ['Alt-Z'],
      menu: 'Edit',
      applies: isNotEditing,
      run: (desk) => travel(desk, 'undo'),
    },
    {
      id: 'change.redo',
      label: 'Redo a change',
      keys: ['Alt-Y'],
      menu: 'Edit',
      applies: isNotEditing,
      run: (desk) => travel(desk, 'redo'),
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
      run: async (desk) => (await trash()).askToEmptyTrash(desk, desk.panels.active.navigator.document),
    },
  ],
};
