import { isLocked, readNote } from '../../api/notes.js';
import type { CommandGroup } from '../../keymap/command.js';
import type { ListForm } from './list-form.js';
import { TreeForm } from './tree.js';

const hasRow = (form: ListForm) => form.current !== null;

/** Enter unlocks that. */
function isOnLockedLeaf({ current }: ListForm): boolean {
  return (
    current?.note.encrypted === true &&
    current.note.children === 0 &&
    isLocked(readNote(current.document, current.note.id))
  );
}

export const listCommands: CommandGroup<ListForm> = {
  title: 'In lists and trees',
  commands: [
    { id: 'list.up', label: 'Up', keys: ['Up'], run: ({ list }) => list.moveBy(-1) },
    { id: 'list.down', label: 'Down', keys: ['Down'], run: ({ list }) => list.moveBy(1) },
    { id: 'list.pageUp', label: 'Page up', keys: ['PageUp'], run: ({ list }) => list.moveBy(-list.page) },
    { id: 'list.pageDown', label: 'Page down', keys: ['PageDown'], run: ({ list }) => list.moveBy(list.page) },
    { id: 'list.first', label: 'First row', keys: ['Home', 'Ctrl-Home'], run: ({ list }) => list.moveToEnd(-1) },
    { id: 'list.last', label: 'Last row', keys: ['End', 'Ctrl-End'], run: ({ list }) => list.moveToEnd(1) },
    {
      id: 'list.untype',
      label: 'Take back a letter typed to jump',
      keys: ['Backspace'],
      applies: (form) => form.typed !== '',
      run: (form) => form.jumpTo(Array.from(form.typed).slice(0, -1).join('')),
    },
    {
      id: 'list.enter',
      label: 'Open the list, or show the note',
      keys: ['Enter'],
      menu: 'Go',
      applies: (form) => hasRow(form) && !form.canTick && !isOnLockedLeaf(form),
      run: (form) => form.enter(),
    },
    {
      id: 'list.forward',
      label: 'To the children',
      keys: ['Right'],
      menu: 'Go',
      applies: hasRow,
      run: (form) => form.forward(),
    },
    {
      id: 'list.back',
      label: 'To the parent',
      keys: ['Left', 'Backspace'],
      menu: 'Go',
      applies: hasRow,
      run: (form) => form.back(),
    },
    {
      id: 'list.closeAll',
      label: 'Close all branches',
      menu: 'View',
      applies: (form) => form instanceof TreeForm,
      run: (form) => form instanceof TreeForm && form.closeAll(),
    },
  ],
};
