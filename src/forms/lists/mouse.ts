import type { MouseEvent } from '../../terminal/events.js';
import { wheelRows } from '../../widgets/overlay.js';
import type { ListForm } from './list-form.js';

export function listMouse(form: ListForm, event: MouseEvent): void {
  if (wheelRows(event) !== 0) form.list.moveBy(wheelRows(event));
  if (event.action !== 'press' || !form.list.pointAt(event.y - form.headerHeight) || !event.double) return;
  if (event.x >= form.columns.attributes) form.back();
  else form.enter();
}
