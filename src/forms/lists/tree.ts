import { firstWithPrefix, isListed, type NoteRow } from '../../api/lists.js';
import type { Destination } from '../../api/notes.js';
import { t } from '../../i18n/translate.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import type { Direction } from '../../widgets/virtual-list.js';
import type { ListRow, Place } from '../form.js';
import { breadcrumbs, shortTitle } from '../wording.js';
import { Branch } from './branch.js';
import { ListForm } from './list-form.js';
import { ListReader } from './list-reader.js';

export interface TreeRow extends ListRow {
  /** The branch that the row is in. */
  readonly branch: Branch;
}

/** Branches that open and close. Only the rows in view are ever read, however many are open. */
export class TreeForm extends ListForm<TreeRow> {
  readonly kind = 'tree';
  readonly root = new Branch();
  private readonly reader = new ListReader(this.document);

  get name(): string {
    return t('Tree');
  }

  get heading(): string {
    return breadcrumbs(this.document, this.branch.path);
  }

  get footer(): string {
    const { current, branch } = this;
    const neighbours = this.list.rows.filter((row) => row.branch === branch).map((row) => row.note.id);
    return current ? this.reader.position(branch.id, current.note.id, neighbours) : '';
  }

  override get status(): string {
    const { current, document } = this;
    if (!current || current.note.children > 0 || !this.openBranch || this.typed !== '') return super.status;
    return t('"{title}" is open and empty. {key} adds a note to it.', {
      title: shortTitle(document, current.note.id),
      key: this.context.slot.host.keyOf('note.add'),
    });
  }

  get place(): Place {
    const { document, current, branch } = this;
    return { document, path: current ? [...branch.path, current.note.id] : [ROOT] };
  }

  get destination(): Destination {
    return { parent: (this.openBranch ?? this.branch).id };
  }

  get sortedList(): NoteId {
    return this.branch.id;
  }

  beyond(from: TreeRow | null, direction: Direction, count: number): TreeRow[] {
    return direction > 0 ? this.after(from, count) : this.before(from, count);
  }

  refresh({ branch, note }: TreeRow): TreeRow | null {
    return branch.isShown ? this.rowIn(branch, note.id) : null;
  }

  goTo({ path }: Place): void {
    const branch = path.slice(1, -1).reduce((above, id) => above.open(id), this.root);
    this.select(this.rowIn(branch, path.at(-1) ?? ROOT));
  }

  forward(): void {
    const { current } = this;
    if (!current) return;
    if (this.isLoop(current)) {
      const { path } = current.branch;
      this.goTo({ document: this.document, path: path.slice(0, path.indexOf(current.note.id) + 1) });
      this.context.slot.host.say(t('That note is already on this path: here it is.'));
    } else if (!this.openBranch) {
      current.branch.open(current.note.id);
      this.select(current);
    } else if (current.note.children > 0) this.list.moveBy(1);
  }

  back(): void {
    const { openBranch, branch } = this;
    openBranch?.close();
    if (openBranch) this.selection.clear();
    if (openBranch) this.select(this.current);
    else if (branch.up) this.select(this.rowIn(branch.up, branch.id));
  }

  override enter(): void {
    if (this.openBranch && this.current?.note.children) this.back();
    else super.enter();
  }

  closeAll(): void {
    const { document, path } = this.place;
    for (const branch of this.root.all().slice(1).reverse()) branch.close();
    this.selection.clear();
    this.goTo({ document, path: path.slice(0, 2) });
  }

  reload(): void {
    let home = this.branch;
    this.reader.forget();
    this.root.prune((parent, child) => isListed(this.document, parent, child));
    while (home.isGone && home.up) home = home.up;
    this.list.refresh(() => home.up && this.rowIn(home.up, home.id));
  }

  protected leadOf(row: TreeRow): string {
    // A deep tree slides to the left, several levels at a time, so that the titles near the cursor stay readable.
    const levels = Math.max(2, Math.floor(this.columns.attributes / 8));
    const hidden = Math.max(0, Math.floor(this.branch.depth / levels) - 1) * levels;
    const depth = row.branch.depth - hidden;
    const indent = depth < 0 ? '‹' : '  '.repeat(Math.min(depth, levels * 3) + Math.sign(hidden));
    const isOpen = row.branch.opened(row.note.id) !== undefined;
    if (this.isLoop(row)) return `${indent}↻ `;
    if (row.note.children === 0) return indent + (isOpen ? '▿ ' : '  ');
    return indent + (isOpen ? '▾ ' : '▸ ');
  }

  protected override rowStarting(prefix: string): TreeRow | null {
    // The cursor's own list goes first, then the others in view.
    const inView = this.list.rows.map((row) => row.branch);
    for (const branch of new Set([this.branch, ...inView, this.root])) {
      const id = firstWithPrefix(this.document, branch.id, prefix);
      if (id !== undefined) return this.rowIn(branch, id);
    }
    return null;
  }

  protected override isSame(a: TreeRow, b: TreeRow): boolean {
    return a.branch === b.branch && a.note.id === b.note.id;
  }

  private get branch(): Branch {
    return this.current?.branch ?? this.root;
  }

  private get openBranch(): Branch | undefined {
    return this.current?.branch.opened(this.current.note.id);
  }

  private isLoop({ branch, note }: TreeRow): boolean {
    return note.parents > 1 && branch.isWithin(note.id);
  }

  private rowOf(branch: Branch, note: NoteRow): TreeRow {
    return { document: this.document, note, parent: branch.id, branch };
  }

  private rowIn(branch: Branch, id: NoteId): TreeRow | null {
    const note = this.reader.find(branch.id, id);
    return note && this.rowOf(branch, note);
  }

  private after(from: TreeRow | null, count: number): TreeRow[] {
    const rows: TreeRow[] = [];
    const entered = from?.branch.opened(from.note.id);
    let branch = entered ?? from?.branch ?? this.root;
    let last = entered ? null : (from?.note.id ?? null);
    /** The branch that has just ended, if the walk has come up out of one. */
    let left: Branch | undefined;
    while (rows.length < count) {
      const notes = left?.isLast ? [] : this.reader.read(branch.id, last, 1, count - rows.length);
      if (left) left.isLast = notes.length === 0;
      const opens = notes.findIndex(({ id }) => branch.opened(id));
      for (const note of opens < 0 ? notes : notes.slice(0, opens + 1)) rows.push(this.rowOf(branch, note));
      const inner = branch.opened(notes[opens]?.id ?? '');
      if (inner) [branch, last, left] = [inner, null, undefined];
      else if (branch.up) [branch, last, left] = [branch.up, branch.id, branch];
      else break;
    }
    return rows;
  }

  private before(from: TreeRow | null, count: number): TreeRow[] {
    const rows: TreeRow[] = [];
    let branch = from?.branch ?? this.root;
    let last = from?.note.id ?? null;
    while (rows.length < count) {
      // On the way down to the last row of an open branch, one row of each list is enough.
      const wanted = last === null ? 1 : count - rows.length;
      const notes = this.reader.read(branch.id, last, -1, wanted);
      const opens = notes.findIndex(({ id }) => branch.opened(id));
      for (const note of opens < 0 ? notes : notes.slice(0, opens)) rows.push(this.rowOf(branch, note));
      const inner = branch.opened(notes[opens]?.id ?? '');
      if (inner) [branch, last] = [inner, null];
      else if (notes.length === wanted) last = notes.at(-1)?.id ?? null;
      else if (!branch.up) break;
      else {
        const own = this.rowIn(branch.up, branch.id);
        if (own) rows.push(own);
        [branch, last] = [branch.up, branch.id];
      }
    }
    return rows;
  }
}
