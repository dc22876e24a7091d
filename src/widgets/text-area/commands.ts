import { redo, selectAll, undo } from '@codemirror/commands';
import type { CommandGroup } from '../../keymap/command.js';
import {
  byBackspace,
  byGrapheme,
  byPage,
  byRows,
  byWord,
  type Motion,
  toRowEnd,
  toRowStart,
  toTextEnd,
  toTextStart,
} from './motions.js';
import type { TextArea } from './text-area.js';

const move = (motion: Motion) => (area: TextArea) => area.move(motion, false);
const select = (motion: Motion) => (area: TextArea) => area.move(motion, true);
const erase = (motion: Motion) => (area: TextArea) => area.erase(motion);

export const textMotions: CommandGroup<TextArea> = {
  title: 'Moving in text',
  commands: [
    { id: 'text.left', label: 'Left', keys: ['Left'], run: move(byGrapheme(-1)) },
    { id: 'text.right', label: 'Right', keys: ['Right'], run: move(byGrapheme(1)) },
    { id: 'text.up', label: 'Up', keys: ['Up'], run: move(byRows(-1)) },
    { id: 'text.down', label: 'Down', keys: ['Down'], run: move(byRows(1)) },
    { id: 'text.wordLeft', label: 'Word left', keys: ['Ctrl-Left', 'Alt-Left'], run: move(byWord(-1)) },
    { id: 'text.wordRight', label: 'Word right', keys: ['Ctrl-Right', 'Alt-Right'], run: move(byWord(1)) },
    { id: 'text.lineStart', label: 'Start of the line', keys: ['Home'], run: move(toRowStart) },
    { id: 'text.lineEnd', label: 'End of the line', keys: ['End'], run: move(toRowEnd) },
    { id: 'text.pageUp', label: 'Page up', keys: ['PageUp'], run: move(byPage(-1)) },
    { id: 'text.pageDown', label: 'Page down', keys: ['PageDown'], run: move(byPage(1)) },
    { id: 'text.start', label: 'Start of the text', keys: ['Ctrl-Home'], run: move(toTextStart) },
    { id: 'text.end', label: 'End of the text', keys: ['Ctrl-End'], run: move(toTextEnd) },

    { id: 'text.selectLeft', label: 'Select left', keys: ['Shift-Left'], run: select(byGrapheme(-1)) },
    { id: 'text.selectRight', label: 'Select right', keys: ['Shift-Right'], run: select(byGrapheme(1)) },
    { id: 'text.selectUp', label: 'Select up', keys: ['Shift-Up'], run: select(byRows(-1)) },
    { id: 'text.selectDown', label: 'Select down', keys: ['Shift-Down'], run: select(byRows(1)) },
    {
      id: 'text.selectWordLeft',
      label: 'Select a word left',
      keys: ['Ctrl-Shift-Left', 'Alt-Shift-Left'],
      run: select(byWord(-1)),
    },
    {
      id: 'text.selectWordRight',
      label: 'Select a word right',
      keys: ['Ctrl-Shift-Right', 'Alt-Shift-Right'],
      run: select(byWord(1)),
    },
    {
      id: 'text.selectLineStart',
      label: 'Select to the start of the line',
      keys: ['Shift-Home'],
      run: select(toRowStart),
    },
    { id: 'text.selectLineEnd', label: 'Select to the end of the line', keys: ['Shift-End'], run: select(toRowEnd) },
    { id: 'text.selectPageUp', label: 'Select a page up', keys: ['Shift-PageUp'], run: select(byPage(-1)) },
    { id: 'text.selectPageDown', label: 'Select a page down', keys: ['Shift-PageDown'], run: select(byPage(1)) },
    {
      id: 'text.selectStart',
      label: 'Select to the start of the text',
      keys: ['Ctrl-Shift-Home'],
      run: select(toTextStart),
    },
    { id: 'text.selectEnd', label: 'Select to the end of the text', keys: ['Ctrl-Shift-End'], run: select(toTextEnd) },
  ],
};

export const textCommands: CommandGroup<TextArea> = {
  title: 'Editing text',
  commands: [
    // Adds no indentation: a terminal without bracketed paste sends a paste as keys, and it must arrive exactly.
    { id: 'text.newLine', label: 'New line', keys: ['Enter', 'Shift-Enter'], run: (area) => area.type('\n') },
    { id: 'text.deleteLeft', label: 'Delete left', keys: ['Backspace', 'Shift-Backspace'], run: erase(byBackspace) },
    { id: 'text.deleteRight', label: 'Delete right', keys: ['Delete'], run: erase(byGrapheme(1)) },
    {
      id: 'text.deleteWordLeft',
      label: 'Delete a word left',
      keys: ['Ctrl-Backspace', 'Alt-Backspace'],
      run: erase(byWord(-1)),
    },
    { id: 'text.deleteWordRight', label: 'Delete a word right', keys: ['Ctrl-Delete'], run: erase(byWord(1)) },
    { id: 'text.undo', label: 'Undo typing', keys: ['Ctrl-Z'], menu: 'Edit', run: (area) => area.run(undo) },
    { id: 'text.redo', label: 'Redo typing', keys: ['Ctrl-Y'], menu: 'Edit', run: (area) => area.run(redo) },
    { id: 'text.selectAll', label: 'Select all', keys: ['Ctrl-A'], menu: 'Edit', run: (area) => area.run(selectAll) },
  ],
};
