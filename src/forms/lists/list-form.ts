import { repairPath, setSort, shortestPath, sortOf } from '../../api/lists.js';
import type { Destination } from '../../api/notes.js';
import type { Document } from '../../api/workspace.js';
import { plural, t } from '../../i18n/translate.js';
import type { BoundCommand } from '../../keymap/command.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import type { ListSort } from '../../model/note/sort.js';
import { fold } from '../../model/text/fold.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { MouseEvent } from '../../terminal/events.js';
import type { Style } from '../../terminal/style.js';
import { drawCentred } from '../../widgets/paragraph.js';
import { theme } from '../../widgets/theme.js';
import { VirtualList, type Direction, type RowSource } from '../../widgets/virtual-list.js';
import type { Form, ListRow, Navigator, Place, Slot } from '../form.js';
import { noteStatus, titleOf } from '../wording.js';
import { carried, markOf, sameMark, type Mark, type Ticks } from './marks.js';
import { columnsFor, drawHeader, drawRow, drawSecondLine, type Columns, type SecondLine } from './row-look.js';
import { Selection } from './selection.js';

export type FormKind = 'tree' | 'lists' | 'parents' | 'results';

/** What the lists of one panel share. */
export interface ListContext {
  readonly slot: Slot;
  readonly ticks: Ticks;
  commandsOf(form: ListForm): BoundCommand[];
  mouse(form: ListForm, event: MouseEvent): unknown;
}

/** A typed start of a title is forgotten after this long. */
const JUMP_MS = 1500;
const ROWS_AT_ONCE = 1000;

/** What all lists of notes have in common: the cursor, the selection, and how a row looks. */
export abstract class ListForm<Row extends ListRow = ListRow> implements Form, Navigator, RowSource<Row> {
  readonly list = new VirtualList<Row>(this);
  readonly selection = new Selection();
  /** With 2, each row has a second line. */
  readonly rowHeight: number = 1;
  /** As last drawn. */
  columns: Columns = { attributes: 0, date: 0 };
  /** Lines above the first row. */
  headerHeight = 0;
  /** The row that dragged notes are over. */
  dropRow: ListRow | null = null;
  readonly offersTicks: boolean = true;
  private jump = { text: '', time: 0, row: null as Row | null };

  constructor(
    readonly context: ListContext,
    /** The document that it lists. A finder's is the panel's main one, and changes with that. */
    public home: Document,
  ) {}

  abstract readonly kind: FormKind;
  abstract readonly name: string;
  abstract readonly heading: string;
  abstract readonly footer: string;
  abstract readonly place: Place;
  abstract readonly destination: Destination;
  /** The list that sorting applies to; null if this one has no order of its own. */
  abstract readonly sortedList: NoteId | null;

  abstract beyond(from: Row | null, direction: Direction, count: number): Row[];
  abstract refresh(row: Row): Row | null;
  abstract goTo(place: Place): void;
  abstract forward(): void;
  abstract back(): void;
  /** Reads the rows again, after the document has changed. */
  abstract reload(): void;
  protected abstract leadOf(row: Row): string;

  get document(): Document {
    return this.home;
  }

  get terms(): readonly string[] {
    return [];
  }

  /** What to call the order that the list has when it is not sorted. */
  get ownOrder(): string {
    return t('By hand');
  }

  get current(): Row | null {
    return this.list.current;
  }

  get sort(): ListSort | null {
    return this.sortedList === null ? null : sortOf(this.document, this.sortedList);
  }

  /** Null where ticks are not offered or not shown. */
  get ticks(): Ticks | null {
    return this.offersTicks && this.context.ticks.areShown ? this.context.ticks : null;
  }

  /** What has been typed to jump to a title, while the cursor is still where that took it. */
  get typed(): string {
    return this.jump.row === this.current && Date.now() - this.jump.time < JUMP_MS ? this.jump.text : '';
  }

  get canTick(): boolean {
    return this.ticks !== null && this.typed === '' && this.current !== null && this.isNote(this.current);
  }

  get status(): string {
    if (this.typed !== '') return t('Jump to: {text}', { text: this.typed });
    const { host } = this.context.slot;
    const moving = carried.get(host)?.length;
    if (moving && this.selection.size === 0) {
      const notes = plural(moving, '{count} note', '{count} notes');
      const [put, cancel] = [host.keyOf('arrange.putDown'), host.keyOf('arrange.letGo')];
      return t('Moving {notes}. {put} moves to here, {cancel} cancels.', { notes, put, cancel });
    }
    const ticked = this.ticks?.size ?? 0;
    return [
      ticked > 0 && plural(ticked, '{count} ticked', '{count} ticked'),
      this.selection.size > 0 && plural(this.selection.size, '{count} selected', '{count} selected'),
      noteStatus(this.current?.note),
    ]
      .filter(Boolean)
      .join(' · ');
  }

  sortBy(sort: ListSort): Promise<void> | void {
    const { document, sortedList, context } = this;
    if (sortedList !== null)
      return context.slot.host.withProgress(t('Saving'), (progress) => setSort(document, sortedList, sort, progress));
  }

  /** False for a row that only leads somewhere, such as `..`. */
  isNote(row: Row): boolean {
    return row.note.id !== ROOT;
  }

  /** The selection, or else the current row. */
  selected(): Mark[] {
    if (this.selection.size > 0) return this.selection.all;
    return this.current && this.isNote(this.current) ? [markOf(this.current)] : [];
  }

  /** What a command acts on. Ticks, where shown, win. */
  chosen(): Mark[] {
    return this.ticks?.size ? this.ticks.all : this.selected();
  }

  get hasChosen(): boolean {
    return Boolean(this.ticks?.size || this.selection.size || (this.current && this.isNote(this.current)));
  }

  enter(): void {
    if (this.current?.note.children === 0 && this.isNote(this.current)) this.context.slot.showNote();
    else this.forward();
  }

  step(direction: Direction): boolean {
    const [next] = this.current ? this.beyond(this.current, direction, 1) : [];
    return next !== undefined && this.isNote(next) && this.list.moveBy(direction);
  }

  reveal(id: NoteId, where: Destination): void {
    const { document } = this;
    if (!('parent' in where)) return this.goTo({ document, path: shortestPath(document, id) });
    const here = this.place.path;
    const depth = here.lastIndexOf(where.parent);
    const list = depth < 0 ? shortestPath(document, where.parent) : here.slice(0, depth + 1);
    this.goTo({ document, path: repairPath(document, [...list, id]) });
  }

  /** Moves the cursor, selecting the rows on its way. */
  extendSelection(steps: number): void {
    const direction = steps > 0 ? 1 : -1;
    let at = this.current;
    if (at && this.isNote(at)) this.selection.extend(markOf(at), null, direction);
    for (let left = Math.abs(steps); at && left > 0; left -= ROWS_AT_ONCE) {
      const rows = this.beyond(at, direction, Math.min(left, ROWS_AT_ONCE));
      for (const row of rows.filter((other) => this.isNote(other))) {
        if (this.isNote(at)) this.selection.extend(markOf(at), markOf(row), direction);
        else this.selection.extend(markOf(row), null, direction);
        at = row;
      }
      if (rows.length < ROWS_AT_ONCE) break;
    }
    if (Math.abs(steps) === 1 && at !== this.current) this.list.moveBy(steps);
    else this.select(at);
  }

  type(text: string): void {
    this.jumpTo(this.typed + text);
  }

  paste(text: string): void {
    this.jumpTo(text.trim());
  }

  jumpTo(text: string): void {
    if (text === ' ') return;
    const row = text === '' ? this.current : this.rowStarting?.(fold(text));
    if (row) this.select(row);
    else this.context.slot.host.say(t('No title in this list starts with "{text}".', { text }), 'warning');
    this.jump = { text, time: Date.now(), row: this.current };
  }

  commands(): BoundCommand[] {
    return this.context.commandsOf(this);
  }

  mouse(event: MouseEvent): unknown {
    return this.context.mouse(this, event);
  }

  /** The index in `list.rows` of what is drawn at this height of the form; negative above the first. */
  lineAt(y: number): number {
    return Math.floor((y - this.headerHeight) / this.rowHeight);
  }

  draw(canvas: Canvas, focused: boolean): void {
    this.headerHeight = this.drawTop(canvas, focused);
    const area = canvas.sub(0, this.headerHeight, canvas.width, canvas.height - this.headerHeight);
    this.drawRows(area, focused ? theme.cursor : theme.idleCursor);
    const { rows } = this.list;
    const isEmpty = !rows.some((row) => this.isNote(row) || row.note.children > 0);
    if (isEmpty) drawCentred(area, this.emptyMessage, theme.muted);
  }

  drawRows(area: Canvas, cursor: Style | undefined): void {
    const { list, ticks, rowHeight, terms } = this;
    this.columns = this.columnsFor(area);
    list.resize(Math.max(1, Math.floor(area.height / rowHeight)));
    list.rows.forEach((row, line) => {
      const isNote = this.isNote(row);
      const look = {
        lead: this.leadOf(row),
        title: this.titleOf(row),
        note: isNote ? row.note : null,
        cursor: row === this.dropRow ? theme.selection : row === list.current ? cursor : undefined,
        isSelected: isNote && this.selection.has(markOf(row)),
        isTicked: ticks?.has(markOf(row)),
        terms,
      };
      drawRow(area.row(line * rowHeight), this.columns, look);
      if (this.secondLineOf) drawSecondLine(area.row(line * rowHeight + 1), this.secondLineOf(row), look);
    });
  }

  protected secondLineOf?(row: Row): SecondLine;
  /** The first row whose title starts with the folded `prefix`. */
  protected rowStarting?(prefix: string): Row | null;

  protected get emptyMessage(): string {
    if (this.document.isLocked) return t('{name} is locked. Enter unlocks it.', { name: this.document.name });
    return t('No notes here yet. {key} adds one.', { key: this.context.slot.host.keyOf('note.add') });
  }

  /** Draws what stands above the rows, and returns its height. */
  protected drawTop(canvas: Canvas, _focused?: boolean): number {
    if (!this.context.slot.host.settings.attributeColumn || canvas.height < 6) return 0;
    drawHeader(canvas.row(0), this.columnsFor(canvas), this.sort);
    return 1;
  }

  private columnsFor({ width }: Canvas): Columns {
    return columnsFor(width, this.context.slot.host.settings.attributeColumn, this.sort);
  }

  protected titleOf(row: Row): string {
    return titleOf(row.document, row.note);
  }

  protected isSame(a: Row, b: Row): boolean {
    return sameMark(markOf(a), markOf(b));
  }

  /** Puts the cursor on a row, without scrolling if it is in view. */
  select(row: Row | null): void {
    this.list.select(row, (other) => row !== null && this.isSame(row, other));
  }
}
