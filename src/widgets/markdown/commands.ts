import type { Command, CommandGroup } from '../../keymap/command.js';
import type { Stride } from './selection.js';
import type { MarkdownView } from './view.js';

function select(stride: Stride, direction: 1 | -1): Command<MarkdownView>['run'] {
  return (view) => view.extendSelection(stride, direction);
}

export const viewCommands: CommandGroup<MarkdownView> = {
  title: "In a note's view",
  commands: [
    { id: 'view.up', label: 'Scroll up', keys: ['Up'], run: (view) => view.scroll(-1) },
    { id: 'view.down', label: 'Scroll down', keys: ['Down'], run: (view) => view.scroll(1) },
    { id: 'view.pageUp', label: 'Page up', keys: ['PageUp'], run: (view) => view.scrollPage(-1) },
    { id: 'view.pageDown', label: 'Page down', keys: ['PageDown', 'Space'], run: (view) => view.scrollPage(1) },
    { id: 'view.top', label: 'Start of the note', keys: ['Home', 'Ctrl-Home'], run: (view) => view.scrollToEdge(-1) },
    { id: 'view.bottom', label: 'End of the note', keys: ['End', 'Ctrl-End'], run: (view) => view.scrollToEdge(1) },
    { id: 'view.selectLeft', label: 'Select left', keys: ['Shift-Left'], run: select('character', -1) },
    { id: 'view.selectRight', label: 'Select right', keys: ['Shift-Right'], run: select('character', 1) },
    { id: 'view.selectWordLeft', label: 'Select a word left', keys: ['Ctrl-Shift-Left'], run: select('word', -1) },
    { id: 'view.selectWordRight', label: 'Select a word right', keys: ['Ctrl-Shift-Right'], run: select('word', 1) },
    { id: 'view.selectUp', label: 'Select up', keys: ['Shift-Up'], run: select('row', -1) },
    { id: 'view.selectDown', label: 'Select down', keys: ['Shift-Down'], run: select('row', 1) },
    { id: 'view.selectHome', label: 'Select to the line start', keys: ['Shift-Home'], run: select('row edge', -1) },
    { id: 'view.selectEnd', label: 'Select to the line end', keys: ['Shift-End'], run: select('row edge', 1) },
    { id: 'view.selectPageUp', label: 'Select a page up', keys: ['Shift-PageUp'], run: select('page', -1) },
    { id: 'view.selectPageDown', label: 'Select a page down', keys: ['Shift-PageDown'], run: select('page', 1) },
    { id: 'view.selectTop', label: 'Select to the start', keys: ['Ctrl-Shift-Home'], run: select('note', -1) },
    { id: 'view.selectBottom', label: 'Select to the end', keys: ['Ctrl-Shift-End'], run: select('note', 1) },
    { id: 'view.selectAll', label: 'Select all', keys: ['Ctrl-A'], menu: 'Edit', run: (view) => view.selectAll() },
    { id: 'view.previousLink', label: 'Previous link', keys: ['Left'], menu: 'Go', run: (view) => view.focusLink(-1) },
    { id: 'view.nextLink', label: 'Next link', keys: ['Right'], menu: 'Go', run: (view) => view.focusLink(1) },
    {
      id: 'view.follow',
      label: 'Follow the link',
      keys: ['Enter'],
      menu: 'Go',
      applies: (view) => view.focusedLink !== null,
      run: (view) => view.follow(),
    },
  ],
};
