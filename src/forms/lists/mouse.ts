import type { MouseEvent } from '../../terminal/events.js';
import { isClick, wheelRows } from '../../widgets/overlay.js';
import type { ListForm } from './list-form.js';
import { markOf } from './marks.js';
import { columnAt } from './row-look.js';
import { cycleSort } from './sorting.js';

const TICK_COLUMNS = 3;

/** Clicks and the wheel. A drag can leave the panel, so the screen manager follows those, and keeps their release. */
export function listMouse(form: ListForm, event: MouseEvent): Promise<void> | void {
  const { list } = form;
  const line = form.lineAt(event.y);
  const row = list.rows[line];
  if (wheelRows(event) !== 0) list.moveBy(wheelRows(event));
  else if (line < 0) {
    if (isClick(event) && form.sort) return cycleSort(form, columnAt(form.columns, event.x));
  } else if (row && event.action === 'press') press(form, event, line);
  // Not on the press: with a modifier held, that may be the start of a drag into a note.
  else if (row && event.action === 'release' && (event.ctrl || event.alt) && form.isNote(row)) {
    form.selection.toggle([markOf(row)]);
  }
}

function press(form: ListForm, event: MouseEvent, line: number): void {
  if (event.shift) return form.extendSelection(line - form.list.line);
  form.list.pointAt(line);
  const { current, ticks } = form;
  if (!isClick(event) || !current || event.ctrl || event.alt) return;
  if (ticks && event.x < TICK_COLUMNS && form.isNote(current)) ticks.toggle([markOf(current)]);
  else if (event.double && event.x >= form.columns.attributes) form.back();
  else if (event.double) form.enter();
}
