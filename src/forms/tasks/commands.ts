import type { Command, CommandGroup } from '../../keymap/command.js';
import type { Task } from '../../model/note/note.js';
import { groupOf } from '../../model/tasks/edits.js';
import {
  adoptCheckboxes,
  belowCursor,
  clearCell,
  clearGrid,
  copy,
  fillIn,
  move,
  nudge,
  pasteText,
  remove,
  shiftAll,
  type Planning,
} from './actions.js';
import { LINE_BREAK } from './cell.js';

type GridCommand = Command<Planning>;

const hasTasks = ({ plan }: Planning) => plan.length > 0;
const isOnDates = ({ current, column }: Planning) => current !== null && ['start', 'end', 'duration'].includes(column);

/** A refusal goes to the status line. */
function gently(work: (grid: Planning) => unknown): Pick<GridCommand, 'run'> {
  return { run: (grid) => grid.attempt(() => work(grid)) };
}

function onTask(work: (grid: Planning, task: Task) => unknown): Pick<GridCommand, 'applies' | 'run'> {
  return {
    applies: ({ current }) => current !== null,
    ...gently((grid) => grid.current && work(grid, grid.current.task)),
  };
}

async function edit(grid: Planning): Promise<void> {
  if (grid.column === 'state' && grid.current) await fillIn(grid, grid.current.task);
  else grid.edit();
}

async function cut(grid: Planning, task: Task): Promise<void> {
  copy(grid, groupOf(grid.plan, task.id));
  await remove(grid, task);
}

function toggleTimeline(grid: Planning): void {
  grid.isTimeline = !grid.isTimeline;
  grid.column = 'name';
}

function toggleNumbers(grid: Planning): void {
  grid.slot.host.changeSettings({ taskNumbers: !grid.slot.host.settings.taskNumbers });
  grid.reload();
}

const MOTIONS: readonly GridCommand[] = [
  { id: 'tasks.up', label: 'Up', keys: ['Up'], run: ({ list }) => list.moveBy(-1) },
  { id: 'tasks.down', label: 'Down', keys: ['Down'], run: ({ list }) => list.moveBy(1) },
  { id: 'tasks.left', label: 'Left', keys: ['Left'], run: (grid) => grid.moveColumn(-1) },
  { id: 'tasks.right', label: 'Right', keys: ['Right'], run: (grid) => grid.moveColumn(1) },
  { id: 'tasks.next', label: 'Next cell', keys: ['Tab'], run: (grid) => grid.moveColumn(1, true) },
  { id: 'tasks.previous', label: 'Previous cell', keys: ['Shift-Tab'], run: (grid) => grid.moveColumn(-1, true) },
  { id: 'tasks.firstColumn', label: 'The name', keys: ['Home'], run: (grid) => (grid.column = 'name') },
  { id: 'tasks.lastColumn', label: 'Last column', keys: ['End'], run: (grid) => grid.moveColumn(Infinity) },
  { id: 'tasks.pageUp', label: 'Page up', keys: ['PageUp'], run: ({ list }) => list.moveBy(-list.page) },
  { id: 'tasks.pageDown', label: 'Page down', keys: ['PageDown'], run: ({ list }) => list.moveBy(list.page) },
  { id: 'tasks.first', label: 'First row', keys: ['Ctrl-Home'], run: ({ list }) => list.moveToEnd(-1) },
  { id: 'tasks.last', label: 'Last row', keys: ['Ctrl-End'], run: ({ list }) => list.moveToEnd(1) },
];

const ROWS: readonly GridCommand[] = [
  {
    id: 'tasks.add',
    label: 'Add a task below',
    keys: ['F7', 'Insert', 'Ctrl-N'],
    menu: 'Note',
    bar: 'Add',
    contextual: true,
    ...gently((grid) => grid.add(belowCursor(grid))),
  },
  {
    id: 'tasks.delete',
    label: 'Delete the task and its subtasks',
    keys: ['F8'],
    menu: 'Note',
    bar: 'Delete',
    contextual: true,
    ...onTask(remove),
  },
  {
    id: 'tasks.indent',
    label: 'Indent: make it a subtask',
    keys: ['F6', 'Alt-Right'],
    menu: 'Note',
    bar: 'Indent',
    contextual: true,
    ...onTask((grid, task) => move(grid, task, 'in')),
  },
  {
    id: 'tasks.outdent',
    label: 'Outdent',
    keys: ['F5', 'Alt-Left'],
    menu: 'Note',
    bar: 'Outdent',
    contextual: true,
    ...onTask((grid, task) => move(grid, task, 'out')),
  },
  {
    id: 'tasks.moveUp',
    label: 'Move up',
    keys: ['Ctrl-U', 'Ctrl-Up', 'Alt-Up'],
    menu: 'Note',
    contextual: true,
    ...onTask((grid, task) => move(grid, task, 'up')),
  },
  {
    id: 'tasks.moveDown',
    label: 'Move down',
    keys: ['Ctrl-D', 'Ctrl-Down', 'Alt-Down'],
    menu: 'Note',
    contextual: true,
    ...onTask((grid, task) => move(grid, task, 'down')),
  },
  {
    id: 'tasks.laterAll',
    label: 'All dates a day later',
    keys: ['Alt->'],
    menu: 'Note',
    applies: hasTasks,
    ...gently((grid) => shiftAll(grid, 1)),
  },
  {
    id: 'tasks.earlierAll',
    label: 'All dates a day earlier',
    keys: ['Alt-<'],
    menu: 'Note',
    applies: hasTasks,
    ...gently((grid) => shiftAll(grid, -1)),
  },
  {
    id: 'tasks.fromCheckboxes',
    label: "Make tasks of the text's checkboxes",
    keys: ['Alt-B'],
    menu: 'Note',
    contextual: true,
    run: adoptCheckboxes,
  },
  { id: 'tasks.clear', label: 'Clear the grid…', menu: 'Note', applies: hasTasks, run: clearGrid },
];

const CELLS: readonly GridCommand[] = [
  { id: 'tasks.edit', label: 'Edit the cell', keys: ['Enter', 'F4'], menu: 'Edit', bar: 'Edit', ...gently(edit) },
  {
    id: 'tasks.fill',
    label: 'Next state, or fill in the date',
    keys: ['Space'],
    menu: 'Edit',
    contextual: true,
    ...onTask(fillIn),
  },
  { id: 'tasks.clearCell', label: 'Clear the cell', keys: ['Delete'], menu: 'Edit', ...onTask(clearCell) },
  {
    id: 'tasks.later',
    label: 'A day later, or longer',
    keys: ['+', '='],
    menu: 'Edit',
    ...onTask((grid, task) => nudge(grid, task, 1)),
    applies: isOnDates,
  },
  {
    id: 'tasks.earlier',
    label: 'A day earlier, or shorter',
    keys: ['-'],
    menu: 'Edit',
    ...onTask((grid, task) => nudge(grid, task, -1)),
    applies: isOnDates,
  },
  { id: 'tasks.cut', label: 'Cut the task and its subtasks', keys: ['Ctrl-X'], menu: 'Edit', ...onTask(cut) },
  {
    id: 'tasks.copy',
    label: 'Copy the task and its subtasks',
    keys: ['Ctrl-C'],
    menu: 'Edit',
    contextual: true,
    ...onTask((grid, { id }) => copy(grid, groupOf(grid.plan, id))),
  },
  {
    id: 'tasks.copyAll',
    label: 'Copy the grid',
    keys: ['Alt-C'],
    menu: 'Edit',
    applies: hasTasks,
    run: (grid) => copy(grid, grid.plan),
  },
  {
    id: 'tasks.paste',
    label: 'Paste',
    keys: ['Ctrl-V'],
    menu: 'Edit',
    contextual: true,
    ...gently((grid) => pasteText(grid, grid.slot.host.clipboard.read())),
  },
  { id: 'tasks.undo', label: 'Undo a change', keys: ['Ctrl-Z'], run: ({ slot }) => slot.host.runNamed('change.undo') },
  { id: 'tasks.redo', label: 'Redo a change', keys: ['Ctrl-Y'], run: ({ slot }) => slot.host.runNamed('change.redo') },
];

const VIEWS: readonly GridCommand[] = [
  {
    id: 'tasks.timeline',
    label: 'Timeline only',
    keys: ['F3'],
    menu: 'View',
    bar: 'Timeline',
    checked: ({ isTimeline }) => isTimeline,
    run: toggleTimeline,
  },
  {
    id: 'tasks.numbers',
    label: 'Outline numbers',
    keys: ['Alt-N'],
    menu: 'View',
    checked: ({ slot }) => slot.host.settings.taskNumbers,
    run: toggleNumbers,
  },
  {
    id: 'tasks.close',
    label: 'Close the grid',
    keys: ['Esc', 'F10', 'Alt-T'],
    menu: 'View',
    bar: 'Close',
    run: ({ slot }) => slot.closeSheet(),
  },
];

export const gridCommands: CommandGroup<Planning> = {
  title: 'In the task grid',
  commands: [...ROWS, ...CELLS, ...VIEWS, ...MOTIONS],
};

/** Saves the cell, and then does what the key does in the grid. */
function leaving(name: string, label: string, key: string): GridCommand {
  const run = async (grid: Planning) => (await grid.finish()) && grid.slot.host.runNamed(`tasks.${name}`);
  return { id: `cell.${name}`, label, keys: [key], run };
}

/** After a task that was added at the end, the cursor is ready for the next. */
async function save(grid: Planning): Promise<void> {
  const wasLast = grid.cell?.adding?.spot === null;
  if ((await grid.finish()) && wasLast) grid.goTo(null);
}

export const cellCommands: CommandGroup<Planning> = {
  title: 'In a cell of the task grid',
  commands: [
    { id: 'cell.save', label: 'Save the cell', keys: ['Enter', 'Ctrl-S'], menu: 'Edit', run: save },
    { id: 'cell.cancel', label: 'Leave it as it was', keys: ['Esc'], menu: 'Edit', run: (grid) => grid.cancel() },
    {
      id: 'cell.newLine',
      label: 'New line in the notes',
      keys: ['Alt-Enter'],
      menu: 'Edit',
      applies: ({ column }) => column === 'notes',
      run: ({ cell }) => cell?.field.type(LINE_BREAK),
    },
    {
      id: 'cell.paste',
      label: 'Paste',
      keys: ['Ctrl-V'],
      menu: 'Edit',
      run: ({ cell, slot }) => cell?.paste(slot.host.clipboard.read()),
    },
    leaving('next', 'Save, and go to the next cell', 'Tab'),
    leaving('previous', 'Save, and go to the previous cell', 'Shift-Tab'),
    leaving('up', 'Save, and go up', 'Up'),
    leaving('down', 'Save, and go down', 'Down'),
    { ...leaving('outdent', 'Save, and outdent', 'F5'), bar: 'Outdent' },
    { ...leaving('indent', 'Save, and indent', 'F6'), bar: 'Indent' },
    { ...leaving('add', 'Save, and add a task below', 'F7'), bar: 'Add' },
    { ...leaving('close', 'Save, and close the grid', 'F10'), bar: 'Close' },
  ],
};
