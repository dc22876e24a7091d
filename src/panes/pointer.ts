import { ListForm } from '../forms/lists/list-form.js';
import { markOf } from '../forms/lists/marks.js';
import type { Rect } from '../terminal/canvas.js';
import type { MouseEvent } from '../terminal/events.js';
import { isClick, relativeTo } from '../widgets/overlay.js';
import { NoteDrag } from './note-drag.js';
import type { Panel } from './panel.js';
import type { Panels } from './panels.js';

const listIn = (panel: Panel | undefined): ListForm | undefined =>
  panel?.form instanceof ListForm ? panel.navigation.form : undefined;

/** Takes the mouse to the panel, the divider or the dragged notes that it is meant for. */
export class Pointer {
  /** What the button went down on. That gets the drag which follows, wherever it goes. */
  private held: { readonly bounds: Rect; readonly value: Panel } | 'divider' | undefined;
  private drag: NoteDrag | null = null;

  constructor(private readonly panels: Panels) {}

  mouse(event: MouseEvent): unknown {
    const { panels, held, drag } = this;
    const under = panels.interiors.at(event);
    if (event.action === 'press') return this.press(event);
    if (event.action.startsWith('wheel')) return under?.value.form.mouse(relativeTo(under.bounds, event));
    if (held === 'divider') return event.action === 'drag' && panels.dragDivider(event);
    drag?.moveOver(listIn(under?.value), under ? relativeTo(under.bounds, event) : event);
    if (event.action === 'release') [this.held, this.drag] = [undefined, null];
    if (drag?.hasLeft) return event.action === 'release' && drag.drop();
    return held?.value.form.mouse(relativeTo(held.bounds, event));
  }

  /** A key ends a drag, which then does nothing. */
  cancel(): void {
    this.drag?.clear();
    this.drag = null;
    this.held = undefined;
  }

  private press(event: MouseEvent): unknown {
    const { panels } = this;
    const under = panels.interiors.at(event);
    this.cancel();
    this.held = under ?? (panels.isOnDivider(event) ? 'divider' : undefined);
    if (!under) return undefined;
    panels.activate(under.value);
    const within = relativeTo(under.bounds, event);
    const list = listIn(under.value);
    const row = list?.list.rows[list.lineAt(within.y)];
    const opens = event.double && !event.ctrl && !event.alt && !event.shift;
    if (list && row && list.isNote(row) && isClick(event) && !opens) this.drag = new NoteDrag(list, markOf(row));
    return under.value.form.mouse(within);
  }
}
