// Apart from events.ts, because the interface watches for reminders from its first screen on.
export { scheduledOf } from '../../store/edits/events.js';
export { readReminders, type Reminder } from '../../store/queries/event-reminders.js';
