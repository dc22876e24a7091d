import { t } from '../../i18n/translate.js';
import type { Command, CommandGroup } from '../../keymap/command.js';
import type { ListForm } from './list-form.js';
import { markOf } from './marks.js';

function extend(id: string, label: string, key: string, steps: (page: number) => number): Command<ListForm> {
  return { id: `select.${id}`, label, keys: [key], run: (form) => form.extendSelection(steps(form.list.page)) };
}

function toggle(form: ListForm): void {
  const { current } = form;
  if (current && form.isNote(current)) form.selection.toggle([markOf(current)]);
  form.list.moveBy(1);
}

function selectAll(form: ListForm): void {
  const { current } = form;
  form.selection.clear();
  form.list.moveToEnd(-1);
  form.extendSelection(Infinity);
  form.select(current);
}

function tick(form: ListForm): void {
  form.ticks?.toggle(form.selected());
  form.selection.clear();
}

function clearTicks({ context: { ticks, slot } }: ListForm): void {
  if (ticks.size === 0)
    slot.host.say(t('There are no ticks to clear. {key} undoes a change.', { key: slot.host.keyOf('change.undo') }));
  ticks.clear();
}

export const selectingCommands: CommandGroup<ListForm> = {
  title: 'Selecting notes',
  commands: [
    extend('up', 'Select up', 'Shift-Up', () => -1),
    extend('down', 'Select down', 'Shift-Down', () => 1),
    extend('pageUp', 'Select a page up', 'Shift-PageUp', (page) => -page),
    extend('pageDown', 'Select a page down', 'Shift-PageDown', (page) => page),
    extend('toFirst', 'Select to the first row', 'Shift-Home', () => -Infinity),
    extend('toLast', 'Select to the last row', 'Shift-End', () => Infinity),
    { id: 'select.toggle', label: 'Select or unselect', keys: ['Insert'], menu: 'Edit', run: toggle },
    { id: 'select.all', label: 'Select all', keys: ['Ctrl-A'], menu: 'Edit', run: selectAll },
    {
      id: 'select.none',
      label: 'Select none',
      keys: ['Esc'],
      menu: 'Edit',
      applies: ({ selection }) => selection.size > 0,
      run: ({ selection }) => selection.clear(),
    },
    {
      id: 'ticks.show',
      label: 'Show ticks',
      keys: ['Ctrl-S'],
      menu: 'Edit',
      applies: (form) => form.offersTicks,
      checked: (form) => form.ticks !== null,
      run: ({ context: { ticks } }) => (ticks.areShown = !ticks.areShown),
    },
    {
      id: 'ticks.toggle',
      label: 'Tick or untick',
      keys: ['Space', 'Enter'],
      menu: 'Edit',
      applies: (form) => form.canTick,
      run: tick,
    },
    { id: 'ticks.clear', label: 'Clear the ticks', keys: ['Ctrl-Z'], menu: 'Edit', run: clearTicks },
  ],
};
