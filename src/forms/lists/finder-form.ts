import { shortestPath } from '../../api/lists.js';
import type { Destination } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import type { BoundCommand } from '../../keymap/command.js';
import { INBOX, ROOT } from '../../model/note/note.js';
import type { ListRow, Place } from '../form.js';
import { ListForm } from './list-form.js';

/** A list of notes from anywhere, as search and the schedule make. It has no parent, and no order to change. */
export abstract class FinderForm<Row extends ListRow = ListRow> extends ListForm<Row> {
  readonly sortedList = null;
  override readonly offersTicks = false;
  spansWorkspace = false;

  /** That of the current row, as the rows can be from several. */
  override get document(): Document {
    return this.current?.document ?? this.home;
  }

  get place(): Place {
    const { document, current } = this;
    return { document, path: current ? shortestPath(document, current.note.id) : [ROOT] };
  }

  get destination(): Destination {
    return { parent: INBOX };
  }

  /** The form is out of sight, and need not keep up until it is reloaded. */
  leave(): void {
    this.selection.clear();
  }

  goTo({ document, path }: Place): void {
    this.list.pointAt(this.list.rows.findIndex((row) => row.document === document && row.note.id === path.at(-1)));
  }

  /** Without those for ticks, which the help would list although they never work here. */
  override commands(): BoundCommand[] {
    return super.commands().filter(({ command }) => !command.id.startsWith('ticks.'));
  }

  override enter(): void {
    this.context.slot.showNote();
  }

  forward(): void {
    this.enter();
  }

  back(): void {
    this.context.slot.jumpTo(this.place);
  }

  protected leadOf(): string {
    return '';
  }
}
