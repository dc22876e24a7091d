import { shortestPath } from '../../api/lists.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import { bind, commandFor, type BoundCommand } from '../../keymap/command.js';
import { groupDigits } from '../../model/errors.js';
import { BY_HAND, type ListSort } from '../../model/note/sort.js';
import { parseQuery } from '../../model/query/query.js';
import { readWorkspace } from '../../system/workspace.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { KeyEvent, MouseEvent } from '../../terminal/events.js';
import { truncateStart } from '../../terminal/width.js';
import { Field, fieldCommands } from '../../widgets/field.js';
import { relativeTo } from '../../widgets/overlay.js';
import { theme } from '../../widgets/theme.js';
import type { Direction } from '../../widgets/virtual-list.js';
import type { ListRow } from '../form.js';
import { FinderForm } from '../lists/finder-form.js';
import type { SecondLine } from '../lists/row-look.js';
import { sortName } from '../lists/sorting.js';
import { breadcrumbs, noteStatus } from '../wording.js';
import { searchCommands } from './commands.js';
import { unreadCondition } from './misreading.js';
import { RunningSearch } from './running-search.js';
import type { Searching } from './searching.js';

interface HitRow extends ListRow {
  readonly index: number;
}

/** A field for the query, and below it the hits as they come. */
export class ResultsForm extends FinderForm<HitRow> implements Searching {
  readonly kind = 'results';
  override readonly rowHeight = 2;
  readonly field = new Field('', () => this.search());
  chain: readonly string[] = [];
  private order = BY_HAND;
  /** False once the first hit is one that the user has had time to see, and may be editing. */
  private followsBest = true;
  private readonly running = new RunningSearch(this.context.slot.host, () => this.showMore());
  /** By note, for the rows in view. */
  private readonly snippets = new Map<string, string>();

  get name(): string {
    return t('Search');
  }

  get heading(): string {
    const scope = this.spansWorkspace ? t('All documents') : this.home.name;
    return this.order.by === 'manual' ? scope : `${scope} · ${this.orderName}`;
  }

  get footer(): string {
    const { shown, isDone } = this.running;
    return `${groupDigits((this.current?.index ?? -1) + 1)}/${groupDigits(shown.count)}${isDone ? '' : '+'}`;
  }

  override get status(): string {
    const { current, running } = this;
    if (!current || this.selection.size > 0) return super.status;
    const count = running.isDone ? plural(running.shown.count, '{count} hit', '{count} hits') : t('Searching…');
    const where = breadcrumbs(current.document, shortestPath(current.document, current.note.id).slice(0, -1));
    return `${count} · ${truncateStart(where, 30)} · ${noteStatus(current.note)}`;
  }

  override get terms(): readonly string[] {
    return this.running.shown.terms;
  }

  override get sort(): ListSort {
    return this.order;
  }

  override get ownOrder(): string {
    return t('By relevance');
  }

  override sortBy(sort: ListSort): void {
    this.order = sort;
    this.search();
  }

  search(keepsOld = false): void {
    const { dateOrder } = this.context.slot.host.settings;
    const query = [...this.chain, this.field.text].flatMap((typed) => parseQuery(typed, dateOrder));
    if (!keepsOld) {
      this.selection.clear();
      this.snippets.clear();
    }
    this.followsBest = !keepsOld || !this.current || (this.followsBest && !this.running.shown.isDone);
    this.running.start(this.documents, query, this.order, keepsOld);
    if (!keepsOld) this.list.moveToEnd(-1);
  }

  searchFor(query: string): void {
    this.chain = [];
    this.field.text = query;
    this.search();
  }

  reload(): void {
    this.snippets.clear();
    this.search(true);
  }

  override leave(): void {
    super.leave();
    this.running.stop();
  }

  beyond(from: HitRow | null, direction: Direction, count: number): HitRow[] {
    const { shown } = this.running;
    const rows: HitRow[] = [];
    let index = from?.index ?? (direction > 0 ? -1 : shown.count);
    while (rows.length < count && (index += direction) >= 0 && index < shown.count) {
      const hit = shown.hitAt(index);
      if (hit) rows.push({ ...hit, parent: null, index });
    }
    return rows;
  }

  refresh({ document, note }: HitRow): HitRow | null {
    const index = this.running.shown.indexOf(document, note.id);
    const hit = index < 0 ? null : this.running.shown.hitAt(index);
    return hit && { ...hit, parent: null, index };
  }

  override commands(): BoundCommand[] {
    const ofLists = super.commands();
    // Shift-Home and Shift-End select hits, as in any list. The field has the other keys that both could use.
    const selecting = ofLists.filter(({ command }) => command.id.startsWith('select.to'));
    const others = ofLists.filter((bound) => !selecting.includes(bound));
    return [...bind<Searching>(searchCommands, this), ...selecting, ...bind(fieldCommands, this.field), ...others];
  }

  prepareFor({ chord, text }: KeyEvent): void {
    const editsOrLeaves = text !== undefined || chord === 'Esc' || commandFor(bind(fieldCommands, this.field), chord);
    if (!editsOrLeaves) this.running.catchUp();
  }

  override type(text: string): void {
    this.field.type(text);
  }

  override paste(text: string): void {
    this.field.paste(text);
  }

  override mouse(event: MouseEvent): unknown {
    if (event.y >= this.headerHeight || event.action.startsWith('wheel')) return super.mouse(event);
    return this.field.mouse(relativeTo({ x: 1, y: 0 }, event));
  }

  protected override drawTop(canvas: Canvas, focused: boolean): number {
    const inner = canvas.sub(1, 0, canvas.width - 2, canvas.height);
    const top = Math.min(1, this.chain.length);
    if (top > 0)
      inner.text(0, 0, truncateStart(this.chain.map((typed) => `${typed} ▸`).join(' '), inner.width), theme.accent);
    this.field.draw(inner.row(top), focused, { hint: top > 0 ? t('Search within these') : t('Any part of a word') });
    return top + 1;
  }

  protected override get emptyMessage(): string {
    if (!this.running.isDone) return '';
    const { host } = this.context.slot;
    const text = unreadCondition(parseQuery(this.field.text, host.settings.dateOrder));
    const key = host.keyOf('search.options');
    return text === undefined
      ? t('Nothing found. {key} has more ways to search.', { key })
      : t(
          'Nothing found. "{text}" cannot be read as a condition, and was looked for as text. {key} helps to write one.',
          { text, key },
        );
  }

  protected override secondLineOf(row: HitRow): SecondLine {
    const key = `${row.note.id} ${row.document.path}`;
    if (this.snippets.size > 500) this.snippets.clear();
    const snippet = this.snippets.get(key) ?? this.running.shown.snippetOf(row);
    this.snippets.set(key, snippet);
    return { label: this.spansWorkspace ? `${row.document.name}${snippet && ': '}` : '', text: snippet };
  }

  private get orderName(): string {
    return `${sortName(this, this.order.by)} ${this.order.descending ? '↓' : '↑'}`;
  }

  /** A temporary document is searched only by itself. */
  private get documents(): Document[] {
    const { documents } = this.context.slot.host;
    return this.spansWorkspace
      ? readWorkspace().documents.flatMap((path) => documents.openIfPossible(path) ?? [])
      : [this.home];
  }

  /** The cursor stays on the best hit until the user moves it, and from then on stays with its note. */
  private showMore(): void {
    if (this.current?.index || !this.followsBest) this.list.refresh();
    else this.list.moveToEnd(-1);
  }
}
