import { t } from '../../i18n/translate.js';
import type { CommandGroup } from '../../keymap/command.js';
import { message } from '../../widgets/controls.js';
import { confirm } from '../../widgets/dialog.js';
import type { Editor } from './editor.js';

async function revert({ slot, editing }: Editor): Promise<void> {
  const question = message(t('Drop the changes made since the last save?'));
  if (await confirm(slot.host, t('Revert'), [question], t('Revert'))) editing.revert();
}

export const editorCommands: CommandGroup<Editor> = {
  title: 'In editors',
  commands: [
    {
      id: 'editor.saveAndClose',
      label: 'Save and close',
      keys: ['F10'],
      menu: 'Note',
      bar: 'Save',
      contextual: true,
      run: (editor) => editor.saveAndClose(),
    },
    { id: 'editor.save', label: 'Save', keys: ['Ctrl-S'], menu: 'Note', run: (editor) => editor.save() },
    {
      id: 'editor.saveAndNext',
      label: 'Save, and edit or add the next',
      keys: ['F11', 'Alt-N'],
      menu: 'Note',
      bar: 'Next',
      run: (editor) => editor.saveAndGoOn(),
    },
    {
      id: 'editor.revert',
      label: 'Revert to the last save',
      keys: ['Alt-R'],
      menu: 'Note',
      applies: ({ editing }) => editing.isChanged,
      run: revert,
    },
    { id: 'editor.close', label: 'Close the editor', keys: ['Esc'], menu: 'Note', run: (editor) => editor.leave() },
    {
      id: 'editor.previousNote',
      label: 'Previous note',
      keys: ['Ctrl-PageUp', 'Alt-P'],
      menu: 'Go',
      run: (editor) => editor.saveAndStep(-1),
    },
    {
      id: 'editor.nextNote',
      label: 'Next note',
      keys: ['Ctrl-PageDown'],
      menu: 'Go',
      run: (editor) => editor.saveAndStep(1),
    },
  ],
};
