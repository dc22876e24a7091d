import type { CommandGroup } from '../../keymap/command.js';
import type { App } from '../app.js';
import { isOnNote } from './conditions.js';

async function showEvents({ panels: { active } }: App, name: 'schedule' | 'released'): Promise<void> {
  const { ScheduleForm, ReleasedForm } = await import('../../forms/schedule/events-form.js');
  const { editor } = active.notePanel;
  if (editor && !(await editor.leave())) return;
  if (name === 'schedule') active.navigation.showFinder(name, ScheduleForm);
  else active.navigation.showFinder(name, ReleasedForm);
  active.showList();
}

async function remind(app: App): Promise<void> {
  const { setReminder } = await import('../../forms/schedule/event-dialog.js');
  const row = app.panels.active.navigator.current;
  if (row) await setReminder(app, row.document, row.note.id);
}

async function catchUp(app: App): Promise<void> {
  const { releaseAllOverdue } = await import('../../forms/schedule/releasing.js');
  const row = app.panels.active.navigator.current;
  if (row) await releaseAllOverdue(app, row.document, row.note.id);
}

export const scheduleCommands: CommandGroup<App> = {
  title: 'Events and reminders',
  commands: [
    {
      id: 'go.schedule',
      label: 'Schedule',
      keys: ['Ctrl-4', 'Alt-4'],
      menu: 'Go',
      run: (app) => showEvents(app, 'schedule'),
    },
    {
      id: 'go.released',
      label: 'Released events',
      keys: ['Ctrl-5', 'Alt-5'],
      menu: 'Go',
      run: (app) => showEvents(app, 'released'),
    },
    {
      id: 'schedule.remind',
      label: 'Set a reminder…',
      keys: ['Ctrl-R'],
      menu: 'Note/Event',
      contextual: true,
      applies: isOnNote,
      run: remind,
    },
    {
      id: 'schedule.releaseOverdue',
      label: 'Release it, with all that is overdue',
      menu: 'Note/Event',
      applies: (app) => isOnNote(app) && Boolean(app.panels.active.navigator.current?.note.due),
      run: catchUp,
    },
    {
      id: 'schedule.reminders',
      label: 'Answer reminders…',
      keys: ['F12'],
      menu: 'Tools',
      bar: 'Remind',
      run: ({ reminders }) => reminders.open(),
    },
    {
      id: 'schedule.alarm',
      label: 'Alarm…',
      menu: 'Tools',
      run: async (app) => (await import('../reminders/alarm-dialog.js')).setAlarm(app),
    },
  ],
};
