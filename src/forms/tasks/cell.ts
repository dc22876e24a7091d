import { t } from '../../i18n/translate.js';
import type { Task } from '../../model/note/note.js';
import { changeTask, insertTasks, newTask, type Spot } from '../../model/tasks/edits.js';
import { formatField, readField, withChange, type TaskChange, type TaskField } from '../../model/tasks/fields.js';
import type { DateOrder } from '../../model/time/dates.js';
import { Field } from '../../widgets/field.js';
import { describeFailure } from '../failure.js';
import { cellText, dayInWords, fieldName } from './wording.js';

/** Stands for a line break in the notes, which are edited on one line. */
export const LINE_BREAK = '↵';

/** A cell that is being typed in. */
export class Cell {
  readonly field: Field;
  /** Why the text was last refused, until it changes. */
  complaint: string | null = null;
  private readonly first: string;

  /** With `adding`, the task is not stored until something has been typed in it. */
  constructor(
    readonly task: Task,
    readonly column: TaskField,
    private readonly order: DateOrder,
    readonly adding?: { readonly spot: Spot },
  ) {
    this.first = adding ? '' : formatField(column, task).replaceAll('\n', LINE_BREAK);
    this.field = new Field(this.first, () => (this.complaint = null));
    if (column !== 'name' && column !== 'notes' && column !== 'resources') this.field.selectAll();
  }

  get isChanged(): boolean {
    return this.field.text !== this.first;
  }

  /** How the text is understood, where that is not plain to see. */
  get reading(): string {
    const { column } = this;
    try {
      const task = withChange(this.task, this.change);
      const isDate = column === 'start' || column === 'end' || column === 'duration';
      const dateField = column === 'start' ? 'start' : 'end';
      const date = task[dateField];
      if (isDate && date !== null) return `${fieldName(dateField)}: ${dayInWords(date)}`;
      return column === 'cost' && task.cost !== null ? `${fieldName(column)}: ${cellText(column, task)}` : '';
    } catch {
      // It may be only half typed.
      return '';
    }
  }

  get hint(): string {
    const hints: Partial<Record<TaskField, string>> = {
      resources: t('Put commas between resources.'),
      notes: t('Alt-Enter starts a new line.'),
    };
    return `${hints[this.column] ?? ''} ${t('Enter saves, Esc cancels.')}`.trim();
  }

  paste(text: string): void {
    this.field.paste(this.column === 'notes' ? text.trimEnd().replaceAll('\n', LINE_BREAK) : text);
  }

  /** The tasks with a row for the one that is being added. */
  preview(tasks: readonly Task[]): readonly Task[] {
    return this.adding ? this.inserted(tasks, this.adding.spot, this.task) : tasks;
  }

  /** The tasks with what was typed. Throws, with the reason, if that cannot be. */
  apply(tasks: readonly Task[]): readonly Task[] {
    const { adding, task, change } = this;
    return adding ? this.inserted(tasks, adding.spot, newTask(task.id, change)) : changeTask(tasks, task.id, change);
  }

  refuse(error: unknown): void {
    this.complaint = describeFailure(error);
  }

  private get change(): TaskChange {
    const { column, field } = this;
    return readField(column, column === 'notes' ? field.text.replaceAll(LINE_BREAK, '\n') : field.text, this.order);
  }

  /** If the task above was deleted elsewhere meanwhile, this one goes to the end. */
  private inserted(tasks: readonly Task[], spot: Spot, task: Task): Task[] {
    const isThere = tasks.some(({ id }) => spot !== null && 'after' in spot && id === spot.after);
    return insertTasks(tasks, isThere ? spot : null, [{ depth: 0, task }]);
  }
}
