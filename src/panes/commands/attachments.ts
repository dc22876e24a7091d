import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { isNotEditing, isOnNote } from './conditions.js';

async function show(app: App): Promise<void> {
  const { showAttachments } = await import('../../forms/attachments/dialog.js');
  const { editor, navigator } = app.panels.active;
  if (editor) return showAttachments(app, editor.editing.document, editor);
  if (!navigator.current) return;
  const { document, note } = navigator.current;
  const otherEditor = app.panels.both.find((panel) => panel.isEditing(document, note.id))?.editor;
  return showAttachments(app, document, otherEditor ?? note.id);
}

export const attachmentCommands: CommandGroup<App> = {
  title: 'Attachments',
  commands: [
    {
      id: 'note.attachments',
      label: 'Attachments…',
      keys: ['Alt-F'],
      menu: 'Note',
      contextual: true,
      applies: (app) => !isNotEditing(app) || isOnNote(app),
      run: show,
    },
  ],
};
