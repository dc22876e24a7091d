import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { isOnNote } from './conditions.js';

async function openGrid(app: App): Promise<void> {
  const { Grid } = await import('../../forms/tasks/grid.js');
  const { active } = app.panels;
  const { editor, navigator } = active;
  // A new note needs an id, and checkboxes are taken from the stored text.
  if (editor?.editing.isChanged) await editor.save();
  const { document, id } = editor?.editing ?? { document: navigator.document, id: navigator.current?.note.id };
  if (id) active.openSheet(new Grid(active, document, id));
  else app.say(t('Give the note a title first.'));
}

async function openDiary({ panels: { active } }: App): Promise<void> {
  const { Diary } = await import('../../forms/diary/diary.js');
  active.openSheet(new Diary(active));
}

export const taskCommands: CommandGroup<App> = {
  title: 'Tasks',
  commands: [
    {
      id: 'note.tasks',
      label: 'Task grid',
      keys: ['Alt-T'],
      menu: 'Note',
      contextual: true,
      applies: (app) => isOnNote(app) || app.panels.active.editor !== null,
      run: openGrid,
    },
    { id: 'go.diary', label: 'Diary', keys: ['Alt-D'], menu: 'Go', run: openDiary },
  ],
};
