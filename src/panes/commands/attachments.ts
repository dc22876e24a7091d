import type { CommandGroup } from '../../keymap/command.js';
import type { Desk } from '../app.js';
import { isNotEditing, isOnNote } from './conditions.js';

async function show(desk: Desk): Promise<void> {
  const { showAttachments } = await import('../../forms/attachments/dialog.js');
  const { editor, navigator } = desk.panels.active;
  if (editor) return showAttachments(desk, editor.editing.document, editor);
  if (!navigator.current) return;
  const { document, note } = navigator.current;
  const otherEditor = desk.panels.both.find((panel) => panel.isEditing(document, note.id))?.editor;
  return showAttachments(desk, document, otherEditor ?? note.id);
}

export const attachmentCommands: CommandGroup<Desk> = {
  title: 'Attachments',
  commands: [
    {
      id: 'note.attachments',
      label: 'Attachments…',
      keys: ['Alt-F'],
      menu: 'Note',
      contextual: true,
      applies: (desk) => !isNotEditing(desk) || isOnNote(desk),
      run: show,
    },
  ],
};
