import { mentionOf, readNote } from '../../api/notes.js';
import { ensureUnlocked, mayLeavePlain } from '../../forms/secrets/late.js';
import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { isNotEditing, isOnNote } from './conditions.js';

const currentRow = ({ panels }: App) => panels.active.navigator.current;

async function edit(app: App): Promise<void> {
  const { panels } = app;
  const row = currentRow(app);
  if (!row) return;
  const { document, note } = row;
  const open = panels.both.find((panel) => panel.isEditing(document, note.id));
  if (open) return panels.activate(open);
  document.requireWritable();
  if (!(await ensureUnlocked(app, document, note.id))) return;
  await panels.active.notePanel.editor?.saveAndClose();
  await panels.active.notePanel.openEditor(document, { base: readNote(document, note.id) });
}

async function add({ panels }: App): Promise<void> {
  const { navigator, notePanel } = panels.active;
  const { document, destination } = navigator;
  await notePanel.editor?.saveAndClose();
  await (navigator.add?.() ?? notePanel.openEditor(document, destination));
}

async function editOutside(app: App): Promise<void> {
  const { editInOwnEditor } = await import('../../forms/editor/own-editor.js');
  const { editor } = app.panels.active;
  await editor?.save();
  const row = currentRow(app);
  const { document, id } = editor?.editing ?? { document: row?.document, id: row?.note.id };
  if (document && id && (await mayLeavePlain(app, document, id))) await editInOwnEditor(app, document, id);
}

function copyMention(app: App): void {
  const row = currentRow(app);
  if (!row) return;
  app.clipboard.write(mentionOf(row.document, row.note.id));
  app.say(t('Copied a mention of the note. {key} quits.', { key: app.keyOf('program.quit') }));
}

async function listTags({ panels: { active } }: App): Promise<void> {
  const { showTags } = await import('../../forms/tag-list.js');
  const { editor, navigator } = active;
  await showTags(
    active,
    editor?.editing.document ?? navigator.document,
    editor ? (tag) => editor.addTag(tag) : undefined,
  );
}

function toggleNote({ panels: { active } }: App): void {
  if (active.form === active.reader) active.showList();
  else active.showNote();
}

export const noteCommands: CommandGroup<App> = {
  title: 'Notes',
  commands: [
    {
      id: 'note.add',
      label: 'Add a note',
      keys: ['F7', 'Shift-F4', 'Ctrl-N'],
      menu: 'Note',
      bar: 'Add',
      contextual: true,
      run: add,
    },
    {
      id: 'note.edit',
      label: 'Edit the note',
      keys: ['F4'],
      menu: 'Note',
      bar: 'Edit',
      contextual: true,
      applies: isOnNote,
      run: edit,
    },
    {
      id: 'note.editOutside',
      label: 'Edit in your own editor',
      keys: ['Ctrl-E'],
      menu: 'Note',
      contextual: true,
      applies(app) {
        const editing = app.panels.active.editor?.editing;
        return editing ? editing.id !== null || editing.isChanged : isOnNote(app);
      },
      run: editOutside,
    },
    {
      id: 'note.copyMention',
      label: 'Copy a mention of the note',
      keys: ['Ctrl-C'],
      menu: 'Note',
      contextual: true,
      applies: isOnNote,
      run: copyMention,
    },
    { id: 'tags.list', label: 'Tags…', keys: ['Alt-G'], menu: 'Tools', run: listTags },
    {
      id: 'note.show',
      label: 'Show the note, or return',
      keys: ['Shift-F3', 'Alt-V'],
      menu: 'Note',
      contextual: true,
      applies: isNotEditing,
      run: toggleNote,
    },
  ],
};
