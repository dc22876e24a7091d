import { findRow, firstWithPrefix, repairPath, type NoteRow, type Path } from '../../api/lists.js';
import type { Destination } from '../../api/notes.js';
import { t } from '../../i18n/translate.js';
import { groupDigits } from '../../model/errors.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Direction } from '../../widgets/virtual-list.js';
import type { ListRow, Place } from '../form.js';
import { breadcrumbs } from '../wording.js';
import { ListForm, type FormKind } from './list-form.js';
import { ListReader } from './list-reader.js';

/** One list at a time. It is headed by `..`: the row of the list's own note, which has no parent here. */
export class ListsForm extends ListForm {
  readonly kind: FormKind = 'lists';
  /** To the note whose list this is. */
  protected path: Path = [ROOT];
  private readonly reader = new ListReader(this.document);

  get name(): string {
    return t('Lists');
  }

  get heading(): string {
    return breadcrumbs(this.document, this.path);
  }

  get footer(): string {
    const { current, owner } = this;
    if (!current?.parent) return `0/${groupDigits(this.reader.sizeOf(owner))}`;
    const neighbours = this.list.rows.filter((row) => row.parent).map((row) => row.note.id);
    return this.reader.position(owner, current.note.id, neighbours);
  }

  get place(): Place {
    const { document, path, current } = this;
    return current?.parent ? { document, path: [...path, current.note.id] } : { document, path, isInside: true };
  }

  get destination(): Destination {
    return { parent: this.owner };
  }

  get sortedList(): NoteId | null {
    return this.owner;
  }

  beyond(from: ListRow | null, direction: Direction, count: number): ListRow[] {
    if (from?.parent === null && direction < 0) return [];
    const notes = this.reader.read(this.owner, from?.parent ? from.note.id : null, direction, count);
    const rows = notes.map((note) => this.rowOf(note));
    const reachesTop = direction > 0 ? from === null : rows.length < count;
    const up = reachesTop ? this.upRow() : null;
    if (!up) return rows;
    return direction > 0 ? [up, ...rows].slice(0, count) : [...rows, up];
  }

  refresh(row: ListRow): ListRow | null {
    return row.parent === null ? this.upRow() : this.childRow(row.note.id);
  }

  goTo({ path, isInside }: Place): void {
    if (isInside || path.length < 2) this.showList(path, path.length < 2 ? undefined : null);
    else this.showList(path.slice(0, -1), path.at(-1));
  }

  forward(): void {
    const { current } = this;
    if (current?.parent) this.showList([...this.path, current.note.id]);
    else this.back();
  }

  back(): void {
    if (this.path.length > 1) this.showList(this.path.slice(0, -1), this.owner);
  }

  reload(): void {
    const { owner } = this;
    this.reader.forget();
    this.path = repairPath(this.document, this.path);
    if (this.owner === owner) this.list.refresh();
    else this.showList(this.path);
  }

  override isNote(row: ListRow): boolean {
    return row.parent !== null;
  }

  protected get owner(): NoteId {
    return this.path.at(-1) ?? ROOT;
  }

  /** With the cursor on `child`; on `..` if that is null, and on the first note if it is not given. */
  protected showList(path: Path, child?: NoteId | null): void {
    if (path.at(-1) !== this.owner) this.selection.clear();
    this.path = path;
    const first = child === undefined ? this.reader.read(this.owner, null, 1, 1)[0] : undefined;
    const id = child ?? first?.id;
    this.select(id === undefined ? null : this.childRow(id));
  }

  protected leadOf(row: ListRow): string {
    return row.parent !== null && row.note.children > 0 ? '▸ ' : '  ';
  }

  protected override titleOf(row: ListRow): string {
    return row.parent === null ? '..' : super.titleOf(row);
  }

  protected override rowStarting(prefix: string): ListRow | null {
    const id = firstWithPrefix(this.document, this.owner, prefix);
    return id === undefined ? null : this.childRow(id);
  }

  private rowOf(note: NoteRow): ListRow {
    return { document: this.document, note, parent: this.owner };
  }

  private childRow(id: NoteId): ListRow | null {
    const note = this.reader.find(this.owner, id);
    return note && this.rowOf(note);
  }

  private upRow(): ListRow | null {
    const note = this.path.length > 1 ? findRow(this.document, this.owner) : null;
    return note && { document: this.document, note, parent: null };
  }
}
