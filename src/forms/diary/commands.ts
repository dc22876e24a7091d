import type { DateRange, OpenTask } from '../../api/tasks.js';
import type { Command, CommandGroup } from '../../keymap/command.js';
import { addDays, addMonths, monthOf, today } from '../../model/tasks/days.js';
import {
  advance,
  askDates,
  askResource,
  exportShown,
  goToNote,
  openGrid,
  usualDates,
  type Reviewing,
} from './actions.js';

type DiaryCommand = Command<Reviewing>;

function onTask(work: (diary: Reviewing, task: OpenTask) => unknown): Pick<DiaryCommand, 'applies' | 'run'> {
  return { applies: ({ current }) => current !== null, run: (diary) => diary.current && work(diary, diary.current) };
}

function dates(name: string, label: string, key: string, rangeOf: (diary: Reviewing) => DateRange): DiaryCommand {
  return {
    id: `diary.${name}`,
    label,
    keys: [key],
    menu: 'View',
    contextual: true,
    checked(diary) {
      const { from, to } = rangeOf(diary);
      return from === diary.filter.from && to === diary.filter.to;
    },
    run(diary) {
      const { from, to } = rangeOf(diary);
      diary.narrow({ from, to });
    },
  };
}

function inCalendar(name: string, label: string, key: string, next: (day: string) => string): DiaryCommand {
  const run = (diary: Reviewing) => diary.goToDay(next(diary.day));
  return { id: `calendar.${name}`, label, keys: [key], applies: ({ isInCalendar }) => isInCalendar, run };
}

export const diaryCommands: CommandGroup<Reviewing> = {
  title: 'In the diary',
  commands: [
    inCalendar('dayBack', 'In the calendar, a day back', 'Left', (day) => addDays(day, -1)),
    inCalendar('dayOn', 'In the calendar, a day on', 'Right', (day) => addDays(day, 1)),
    inCalendar('weekBack', 'In the calendar, a week back', 'Up', (day) => addDays(day, -7)),
    inCalendar('weekOn', 'In the calendar, a week on', 'Down', (day) => addDays(day, 7)),
    inCalendar('monthBack', 'In the calendar, a month back', 'PageUp', (day) => addMonths(day, -1)),
    inCalendar('monthOn', 'In the calendar, a month on', 'PageDown', (day) => addMonths(day, 1)),
    inCalendar('today', 'In the calendar, today', 'Home', today),
    {
      ...dates('day', "Only the calendar's day", 'Enter', ({ day }) => ({ from: day, to: day })),
      applies: ({ isInCalendar }) => isInCalendar,
    },
    dates('today', 'Only today', 'T', () => ({ from: today(), to: today() })),
    dates('month', "The calendar's month", 'M', ({ day }) => monthOf(day)),
    dates('usual', 'A year back to a month ahead', 'Y', usualDates),
    dates('all', 'All dates', 'A', () => ({})),
    {
      id: 'diary.dates',
      label: 'Other dates…',
      keys: ['F5'],
      menu: 'View',
      bar: 'Dates',
      contextual: true,
      run: askDates,
    },
    {
      id: 'diary.resource',
      label: 'Only one resource…',
      keys: ['F6'],
      menu: 'View',
      bar: 'Resource',
      contextual: true,
      run: askResource,
    },
    {
      id: 'diary.thisNote',
      label: 'Only the current note',
      keys: ['F7'],
      menu: 'View',
      bar: 'This note',
      contextual: true,
      applies: ({ home }) => home !== undefined,
      checked: ({ filter }) => filter.note !== undefined,
      run: (diary) => diary.narrow({ note: diary.filter.note === undefined ? diary.home : undefined }),
    },
    {
      id: 'diary.calendar',
      label: 'To the calendar, or back',
      keys: ['Tab', 'Shift-Tab'],
      menu: 'View',
      applies: ({ hasCalendar }) => hasCalendar,
      run: (diary) => (diary.isInCalendar = !diary.isInCalendar),
    },
    {
      id: 'diary.edit',
      label: 'Show the task in its grid',
      keys: ['Enter', 'F4', 'Alt-T'],
      menu: 'Note',
      bar: 'Edit',
      contextual: true,
      ...onTask(openGrid),
    },
    { id: 'diary.advance', label: 'Next state', keys: ['Space'], menu: 'Note', contextual: true, ...onTask(advance) },
    {
      id: 'diary.goToNote',
      label: "Go to the task's note",
      keys: ['F3'],
      menu: 'Go',
      bar: 'Note',
      contextual: true,
      ...onTask(goToNote),
    },
    {
      id: 'diary.export',
      label: 'Export these tasks as iCalendar…',
      keys: ['F8'],
      menu: 'File',
      bar: 'Export',
      contextual: true,
      ...onTask(exportShown),
    },
    {
      id: 'diary.close',
      label: 'Close the diary',
      keys: ['Esc', 'F10', 'Alt-D'],
      menu: 'View',
      bar: 'Close',
      run: ({ slot }) => slot.closeSheet(),
    },
    { id: 'diary.up', label: 'Up', keys: ['Up'], run: (diary) => diary.moveBy(-1) },
    { id: 'diary.down', label: 'Down', keys: ['Down'], run: (diary) => diary.moveBy(1) },
    { id: 'diary.pageUp', label: 'Page up', keys: ['PageUp'], run: (diary) => diary.moveBy(-diary.page) },
    { id: 'diary.pageDown', label: 'Page down', keys: ['PageDown'], run: (diary) => diary.moveBy(diary.page) },
    { id: 'diary.first', label: 'First row', keys: ['Home'], run: (diary) => diary.moveToEnd(-1) },
    { id: 'diary.last', label: 'Last row', keys: ['End'], run: (diary) => diary.moveToEnd(1) },
  ],
};
