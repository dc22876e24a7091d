import { findRows, parentsOf, repairPath, shortestPath, type Path } from '../../api/lists.js';
import type { Destination } from '../../api/notes.js';
import { t } from '../../i18n/translate.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { fold } from '../../model/text/fold.js';
import { arraySource, type Direction } from '../../widgets/virtual-list.js';
import type { ListRow, Place } from '../form.js';
import { shortTitle, titleOf } from '../wording.js';
import { ListsForm } from './lists.js';

/** Lists in both directions: forward are a note's children, and back are all of its parents. */
export class ParentsForm extends ListsForm {
  override readonly kind = 'parents';
  /** The parents of the note at `path`; null while its children are shown. */
  private parents: ListRow[] | null = null;
  private readonly parentRows = arraySource(
    () => this.parents ?? [],
    (row) => row.note.id,
  );

  override get name(): string {
    return t('Parents');
  }

  override get heading(): string {
    return this.parents ? t('Parents of {title}', { title: shortTitle(this.document, this.owner) }) : super.heading;
  }

  override get footer(): string {
    const { parents, current } = this;
    if (!parents) return super.footer;
    return `${parents.findIndex((row) => row.note.id === current?.note.id) + 1}/${parents.length}`;
  }

  override get place(): Place {
    if (!this.parents) return super.place;
    const { document, path } = this;
    const id = this.current?.note.id ?? ROOT;
    return { document, path: id === path.at(-2) ? path.slice(0, -1) : shortestPath(document, id) };
  }

  override get destination(): Destination {
    return this.parents ? { child: this.owner } : super.destination;
  }

  override get sortedList(): NoteId | null {
    return this.parents ? null : super.sortedList;
  }

  /** The path to the note whose parents are shown, if any are. */
  get child(): Path | null {
    return this.parents && this.path;
  }

  override beyond(from: ListRow | null, direction: Direction, count: number): ListRow[] {
    return this.parents ? this.parentRows.beyond(from, direction, count) : super.beyond(from, direction, count);
  }

  override refresh(row: ListRow): ListRow | null {
    return this.parents ? this.parentRows.refresh(row) : super.refresh(row);
  }

  override forward(): void {
    if (!this.parents) super.forward();
    else this.showList(this.place.path, this.owner);
  }

  override back(): void {
    const { path } = this.place;
    if (path.length > 1) this.showParents(path, path.at(-2));
  }

  override reveal(id: NoteId, where: Destination): void {
    if ('child' in where && where.child === this.owner) this.showParents(this.path, id);
    else super.reveal(id, where);
  }

  override reload(): void {
    if (!this.parents) return super.reload();
    const path = repairPath(this.document, this.path);
    if (path.at(-1) !== this.owner) return this.showList(path);
    this.path = path;
    this.parents = this.readParents();
    this.list.refresh();
  }

  override isNote(row: ListRow): boolean {
    return this.parents ? row.note.id !== ROOT : super.isNote(row);
  }

  showParents(path: Path, parent: NoteId | undefined): void {
    this.selection.clear();
    this.path = path;
    this.parents = this.readParents();
    this.select(this.parents.find((row) => row.note.id === parent) ?? null);
  }

  protected override showList(path: Path, child?: NoteId | null): void {
    if (this.parents) this.selection.clear();
    this.parents = null;
    super.showList(path, child);
  }

  protected override leadOf(row: ListRow): string {
    return this.parents ? '▴ ' : super.leadOf(row);
  }

  protected override titleOf(row: ListRow): string {
    if (!this.parents) return super.titleOf(row);
    const title = titleOf(this.document, row.note);
    return row.note.id === ROOT ? t('{name} (top list)', { name: title }) : title;
  }

  protected override rowStarting(prefix: string): ListRow | null {
    if (!this.parents) return super.rowStarting(prefix);
    return this.parents.find((row) => fold(this.titleOf(row)).startsWith(prefix)) ?? null;
  }

  private readParents(): ListRow[] {
    const { document } = this;
    return findRows(document, parentsOf(document, this.owner)).map((note) => ({ document, note, parent: null }));
  }
}
