import { generateNKeysBetween } from 'fractional-indexing';
import { t } from '../../i18n/translate.js';
import { oneLine, type Task } from '../../model/note/note.js';
import { BLANK_TASK } from '../../model/tasks/tasks.js';
import { localZone, wallAt, wallText } from '../../model/time/event-time.js';
import type { NoteExtras } from '../note-extras.js';
import { childElements, type XmlElement } from '../xml.js';
import { field } from './scan.js';

/** The last day that JavaScript can count to, which Evernote writes for "no date". */
const NEVER = '2757600913T000000Z';

/** `2027-04-21 09:30`, on the clock of the element's own zone. */
function clockOf(element: XmlElement, name: string, extras: NoteExtras): string | undefined {
  const written = field(element, name);
  const time = written === NEVER ? undefined : extras.timeOf(written);
  if (time === undefined) return undefined;
  return wallText(wallAt(field(element, 'timeZone') || localZone(), time))
    .slice(0, 16)
    .replace('T', ' ');
}

/** A task of notex has no time of day, reminder or repeat, so its notes keep them. */
function readTask(task: XmlElement, extras: NoteExtras): Omit<Task, 'id' | 'parent' | 'position'> {
  const name = oneLine(field(task, 'title'));
  const isDone = field(task, 'taskStatus') === 'completed';
  const due = clockOf(task, 'dueDate', extras);
  const rule = field(task, 'recurrence');
  const reminders = childElements(task, 'reminder').flatMap((each) => clockOf(each, 'reminderDate', extras) ?? []);
  if (!isDone && (rule !== '' || reminders.length > 0)) {
    extras.warn(t('the task "{name}" will not remind or repeat. Its notes tell when it did.', { name }));
  }
  const notes = [
    field(task, 'description'),
    due && field(task, 'dueDateUIOption') === 'date_time' ? t('Due: {time}', { time: due }) : '',
    ...reminders.map((time) => t('Reminder: {time}', { time })),
    rule && t('Repeats: {rule}', { rule }),
  ];
  return {
    ...BLANK_TASK,
    name,
    state: isDone ? 'done' : 'todo',
    completion: isDone ? 100 : 0,
    end: due?.slice(0, 10) ?? null,
    priority: field(task, 'taskFlag') === 'true' ? 1 : 0,
    notes: notes.filter((line) => line !== '').join('\n'),
  };
}

/** In the order in which Evernote shows them: by their group's place in the text, and then by weight. */
export function readTasks(note: XmlElement, groups: readonly string[], extras: NoteExtras): Task[] {
  const places = new Map(groups.map((id, place) => [id, place]));
  const sorted = childElements(note, 'task')
    .map((task) => ({
      task,
      place: places.get(field(task, 'taskGroupNoteLevelID').toLowerCase()) ?? groups.length,
      weight: field(task, 'sortWeight'),
    }))
    .sort((a, b) => a.place - b.place || Number(a.weight > b.weight) - Number(a.weight < b.weight));
  const positions = generateNKeysBetween(null, null, sorted.length);
  const ids = new Set<string>();
  return sorted.map(({ task }, index) => {
    const own = field(task, 'noteLevelID');
    const id = own === '' || ids.has(own) ? `task-${index}` : own;
    ids.add(id);
    return { id, parent: null, position: positions[index] ?? '', ...readTask(task, extras) };
  });
}
