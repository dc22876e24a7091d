import { t } from '../../i18n/translate.js';
import { groupDigits } from '../../model/errors.js';
import { oneLine, type Task } from '../../model/note/note.js';
import { weekdayOf } from '../../model/tasks/days.js';
import { formatField, type TaskField } from '../../model/tasks/fields.js';
import { isOverdue } from '../../model/tasks/tasks.js';
import type { Style } from '../../terminal/style.js';
import { truncate } from '../../terminal/width.js';
import { theme } from '../../widgets/theme.js';

const STATE_MARKS = { todo: '☐', started: '◐', done: '☑' };

export function fieldName(field: TaskField): string {
  return {
    state: t('State'),
    name: t('Task'),
    start: t('Start'),
    end: t('End'),
    duration: t('Days'),
    resources: t('Resources'),
    priority: t('Priority'),
    completion: t('Done'),
    cost: t('Cost'),
    notes: t('Notes'),
  }[field];
}

export function cellText(field: TaskField, task: Task): string {
  if (field === 'state') return STATE_MARKS[task.state];
  if (field === 'completion') return `${task.completion}%`;
  if (field === 'priority' && task.priority === 0) return '';
  if (field === 'cost') return task.cost === null ? '' : groupDigits(task.cost);
  return oneLine(formatField(field, task));
}

export function taskStyle(task: Task, today: string): Style | undefined {
  if (isOverdue(task, today)) return { ...theme.error, bold: false };
  return task.state === 'done' ? theme.good : undefined;
}

/** In words, for where colours and marks are not enough. */
export function stateName(task: Task, today: string): string {
  const name = { todo: t('to do'), started: t('started'), done: t('done') }[task.state];
  return isOverdue(task, today) ? t('{state}, overdue', { state: name }) : name;
}

export function shortName({ name }: Task): string {
  return truncate(name, 30);
}

export function weekdayNames(): string[] {
  return [t('Monday'), t('Tuesday'), t('Wednesday'), t('Thursday'), t('Friday'), t('Saturday'), t('Sunday')];
}

export function monthName(date: string): string {
  const names = [
    ...[t('January'), t('February'), t('March'), t('April'), t('May'), t('June')],
    ...[t('July'), t('August'), t('September'), t('October'), t('November'), t('December')],
  ];
  return names[new Date(date).getUTCMonth()] ?? '';
}

/** `Saturday, 3 April 2027`, which no one can read the other way round. */
export function dayInWords(date: string): string {
  const [weekday = '', at] = [weekdayNames()[weekdayOf(date)], new Date(date)];
  const values = { weekday, day: at.getUTCDate(), month: monthName(date), year: String(at.getUTCFullYear()) };
  return t('{weekday}, {day} {month} {year}', values);
}
