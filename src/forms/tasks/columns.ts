import { t } from '../../i18n/translate.js';
import { TASK_FIELDS, type TaskField } from '../../model/tasks/fields.js';
import type { PlannedTask } from '../../model/tasks/tasks.js';
import { textWidth } from '../../terminal/width.js';
import { cellText, fieldName } from './wording.js';

const DEEPEST_INDENT = 8;
const NAME_WIDTHS = { least: 20, most: 60, share: 0.37 };
const NARROWEST_TIMELINE = 16;
/** From this width on, resources and notes get more room than their heads need. */
const WIDE = 130;
const DATE_WIDTH = 'YYYY-MM-DD'.length;

export interface Column {
  readonly field: TaskField;
  readonly x: number;
  readonly width: number;
}

export interface Layout {
  readonly columns: readonly Column[];
  /** Where the bars start. Null if there is no room for them. */
  readonly timeline: number | null;
}

export function headOf(field: TaskField): string {
  if (field === 'state') return '';
  return field === 'priority' ? t('Pri') : fieldName(field);
}

/** What comes before a name: its indentation, and its number if those are shown. */
export function leadOf({ depth, outline }: PlannedTask, showsNumbers: boolean): string {
  return '  '.repeat(Math.min(depth, DEEPEST_INDENT)) + (showsNumbers ? `${outline} ` : '');
}

/** Lays the columns out. State and name stay in view, and the others scroll sideways after the cursor. */
export class Columns {
  private readonly natural = new Map<TaskField, number>();
  private firstScrolled = 0;

  measure(plan: readonly PlannedTask[], showsNumbers: boolean): void {
    for (const field of TASK_FIELDS) {
      const widthOf = (row: PlannedTask) =>
        textWidth(cellText(field, row.task).slice(0, NAME_WIDTHS.most)) +
        (field === 'name' ? leadOf(row, showsNumbers).length : 0);
      const least = field === 'start' || field === 'end' ? DATE_WIDTH : Math.max(1, textWidth(headOf(field)));
      this.natural.set(
        field,
        plan.reduce((widest, row) => Math.max(widest, widthOf(row)), least),
      );
    }
  }

  /** With `cursor` null, only the state and the name are shown, which leaves the rest to the timeline. */
  layOut(total: number, cursor: TaskField | null): Layout {
    const scrolling = cursor === null ? [] : TASK_FIELDS.slice(2);
    const needed = (fields: readonly TaskField[]) =>
      fields.reduce((sum, each) => sum + this.widthOf(each, total) + 1, 0);
    const share = Math.floor(total * NAME_WIDTHS.share);
    const room = cursor === null ? share : Math.max(share, total - 3 - needed(scrolling));
    const name = Math.min(room, NAME_WIDTHS.most, Math.max(NAME_WIDTHS.least, this.natural.get('name') ?? 0));
    const columns: Column[] = [
      { field: 'state', x: 1, width: 1 },
      { field: 'name', x: 3, width: name },
    ];
    let x = 3 + name;
    const at = scrolling.findIndex((field) => field === cursor);
    let first = Math.max(0, Math.min(this.firstScrolled, at));
    while (first < at && x + needed(scrolling.slice(first, at + 1)) > total) first++;
    while (first > 0 && x + needed(scrolling.slice(first - 1)) <= total) first--;
    this.firstScrolled = first;
    for (const field of scrolling.slice(first)) {
      const width = this.widthOf(field, total);
      if (x + 1 + width > total && field !== cursor) return { columns, timeline: null };
      columns.push({ field, x: x + 1, width });
      x += 1 + width;
    }
    return { columns, timeline: first === 0 && total - x - 2 >= NARROWEST_TIMELINE ? x + 1 : null };
  }

  private widthOf(field: TaskField, total: number): number {
    const natural = this.natural.get(field) ?? 0;
    if (field !== 'resources' && field !== 'notes') return natural;
    return Math.min(natural, total >= WIDE ? 16 : textWidth(headOf(field)));
  }
}
