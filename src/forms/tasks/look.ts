import { t } from '../../i18n/translate.js';
import { today } from '../../model/tasks/days.js';
import { TASK_FIELDS, type TaskField } from '../../model/tasks/fields.js';
import type { PlannedTask } from '../../model/tasks/tasks.js';
import type { Canvas } from '../../terminal/canvas.js';
import { textWidth, truncate } from '../../terminal/width.js';
import type { Field } from '../../widgets/field.js';
import { theme } from '../../widgets/theme.js';
import { headOf, leadOf, type Column, type Layout } from './columns.js';
import { cellText, taskStyle } from './wording.js';

const NUMBERS: readonly TaskField[] = ['duration', 'priority', 'completion', 'cost'];
const NARROWEST_FIELD = 12;

function drawCell(line: Canvas, { field, x, width }: Column, text: string): void {
  const shown = truncate(text, width);
  line.text(NUMBERS.includes(field) ? x + width - textWidth(shown) : x, 0, shown);
}

/** Arrows say that there are more columns to that side. */
export function drawHeads(line: Canvas, { columns }: Layout, scrolls: boolean): void {
  for (const column of columns) drawCell(line.row(0, theme.muted), column, headOf(column.field));
  const [, , third] = columns;
  if (third && third.field !== TASK_FIELDS[2]) line.text(third.x - 1, 0, '‹', theme.accent);
  if (scrolls && columns.at(-1)?.field !== TASK_FIELDS.at(-1)) line.text(line.width - 1, 0, '›', theme.accent);
}

export interface RowLook {
  readonly layout: Layout;
  readonly showsNumbers: boolean;
  /** On the cursor's row, its column. */
  readonly cursor: TaskField | null;
}

/** A null `row` is the blank one at the end, in which a task is added. */
export function drawRow(line: Canvas, row: PlannedTask | null, { layout, showsNumbers, cursor }: RowLook): void {
  const style = row ? { ...taskStyle(row.task, today()), bold: row.isParent } : theme.muted;
  if (cursor !== null) line.text(0, 0, '▸', theme.accent);
  for (const column of layout.columns) {
    const { field, x, width } = column;
    const pen = line.row(0, field === cursor ? { bold: row?.isParent, ...theme.cursor } : style);
    if (field === cursor) pen.sub(x, 0, width, 1).fill();
    if (row) drawCell(pen, column, (field === 'name' ? leadOf(row, showsNumbers) : '') + cellText(field, row.task));
    else if (field === 'name') drawCell(pen, column, t('(new task)'));
  }
}

/** A cell that is being edited grows over its neighbours, as far as its text needs. Returns where it is. */
export function drawTyping(line: Canvas, column: Column, lead: number, field: Field): number {
  const width = Math.min(line.width - 1, Math.max(column.width - lead, NARROWEST_FIELD, textWidth(field.text) + 1));
  const x = Math.min(column.x + lead, line.width - width);
  field.draw(line.sub(x, 0, width, 1), true);
  return x;
}
