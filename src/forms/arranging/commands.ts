import type { Command, CommandGroup } from '../../keymap/command.js';
import { readColorPair } from '../../model/note/colors.js';
import type { ListForm } from '../lists/list-form.js';
import { carried } from '../lists/marks.js';

const colors = () => import('./colors.js');
const reorder = () => import('./reorder.js');
const transfer = () => import('./transfer.js');

const hasChosen = (form: ListForm) => form.hasChosen;
const canReorder = (form: ListForm) => form.hasChosen && form.sortedList !== null;

function colorPreset(index: number, label: string, key: string): Command<ListForm> {
  return {
    id: `color.preset${index + 1}`,
    label,
    keys: [key],
    menu: 'Note/Title colours',
    applies: hasChosen,
    run: async (form) =>
      (await colors()).colorChosen(form, readColorPair(form.context.slot.host.settings.colorPresets[index] ?? '')),
  };
}

/** These also work while the note's view has the focus. */
export const filingCommands: CommandGroup<ListForm> = {
  title: 'Arranging notes',
  commands: [
    {
      id: 'arrange.copy',
      label: 'Copy or link…',
      keys: ['F5'],
      menu: 'Note',
      bar: 'Copy',
      contextual: true,
      applies: hasChosen,
      run: async (form) => (await transfer()).copyChosen(form),
    },
    {
      id: 'arrange.move',
      label: 'Move…',
      keys: ['F6'],
      menu: 'Note',
      bar: 'Move',
      contextual: true,
      applies: hasChosen,
      run: async (form) => (await transfer()).moveChosen(form),
    },
    {
      id: 'arrange.delete',
      label: 'Delete…',
      keys: ['F8', 'Delete'],
      menu: 'Note',
      bar: 'Delete',
      contextual: true,
      applies: hasChosen,
      run: async (form) => (await import('./delete.js')).deleteChosen(form),
    },
  ],
};

export const arrangingCommands: CommandGroup<ListForm> = {
  title: filingCommands.title,
  commands: [
    {
      id: 'arrange.up',
      label: 'Move up',
      keys: ['Ctrl-U', 'Ctrl-Up'],
      menu: 'Note/Reorder',
      applies: canReorder,
      run: async (form) => (await reorder()).shiftChosen(form, -1),
    },
    {
      id: 'arrange.down',
      label: 'Move down',
      keys: ['Ctrl-D', 'Ctrl-Down'],
      menu: 'Note/Reorder',
      applies: canReorder,
      run: async (form) => (await reorder()).shiftChosen(form, 1),
    },
    {
      id: 'arrange.pickUp',
      label: 'Move from here',
      keys: ['Ctrl-X'],
      menu: 'Note/Reorder',
      contextual: true,
      applies: hasChosen,
      run: async (form) => (await reorder()).pickUp(form),
    },
    {
      id: 'arrange.putDown',
      label: 'Move to here',
      keys: ['Ctrl-V'],
      menu: 'Note/Reorder',
      contextual: true,
      applies: (form) => carried.has(form.context.slot.host),
      run: async (form) => (await reorder()).putDown(form),
    },
    {
      id: 'arrange.letGo',
      label: 'Cancel the move',
      keys: ['Esc'],
      menu: 'Note/Reorder',
      // In search, Esc is the way to the lists where the notes can be put.
      applies: (form) => carried.has(form.context.slot.host) && form.kind !== 'results' && form.selection.size === 0,
      run: (form) => carried.delete(form.context.slot.host),
    },
    colorPreset(0, 'First preset', 'Alt-6'),
    colorPreset(1, 'Second preset', 'Alt-7'),
    colorPreset(2, 'Third preset', 'Alt-8'),
    {
      id: 'color.choose',
      label: 'Other colours…',
      keys: ['Alt-9'],
      menu: 'Note/Title colours',
      applies: hasChosen,
      run: async (form) => (await colors()).askColors(form),
    },
    {
      id: 'color.none',
      label: 'No colours',
      keys: ['Alt-0'],
      menu: 'Note/Title colours',
      applies: hasChosen,
      run: async (form) => (await colors()).colorChosen(form, { color: null, background: null }),
    },
  ],
};
