import { randomId } from '../../api/notes.js';
import { editTasks, readTasksOf } from '../../api/tasks.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { bind, type BoundCommand } from '../../keymap/command.js';
import { hasCode, NotexError } from '../../model/errors.js';
import { oneLine, type NoteId, type Task } from '../../model/note/note.js';
import { today } from '../../model/tasks/days.js';
import { newTask, requireSettable, type Spot } from '../../model/tasks/edits.js';
import { TASK_FIELDS, type TaskField } from '../../model/tasks/fields.js';
import { planTasks, planTotals, type PlannedTask, type Totals } from '../../model/tasks/tasks.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { MouseEvent } from '../../terminal/events.js';
import { fieldCommands } from '../../widgets/field.js';
import { isClick, relativeTo, wheelRows } from '../../widgets/overlay.js';
import { wrapWords } from '../../widgets/paragraph.js';
import { theme } from '../../widgets/theme.js';
import { arraySource, VirtualList } from '../../widgets/virtual-list.js';
import { describeFailure } from '../failure.js';
import type { Sheet, Slot } from '../form.js';
import { titleById } from '../wording.js';
import { pasteText, type Planning } from './actions.js';
import { Cell } from './cell.js';
import { Columns, leadOf, type Layout } from './columns.js';
import { cellCommands, gridCommands } from './commands.js';
import { drawHeads, drawRow, drawTyping } from './look.js';
import { summaryOf } from './summary.js';
import { Timeline } from './timeline.js';
import { cellText, stateName } from './wording.js';

const DETAIL_LINES = 2;

/** Stands for the blank row at the end, in which a task is added. */
const BLANK = 'blank';
type Line = PlannedTask | typeof BLANK;
const keyOf = (line: Line) => (line === BLANK ? null : line.task.id);

/** A note's tasks as a table. Each change is stored at once, as one step of undo. */
export class Grid implements Sheet, Planning {
  readonly fillsScreen = true;
  plan: readonly PlannedTask[] = [];
  column: TaskField = 'name';
  cell: Cell | null = null;
  /** Only names are shown beside the bars. */
  isTimeline = false;
  heading = '';
  footer = '';
  private lines: readonly Line[] = [];
  readonly list = new VirtualList<Line>(arraySource(() => this.lines, keyOf));
  private totals: Totals | null = null;
  private readonly columns = new Columns();
  private layout: Layout = { columns: [], timeline: null };
  private typingAt = 0;

  constructor(
    readonly slot: Slot,
    readonly document: Document,
    readonly note: NoteId,
    startsAt?: string,
  ) {
    this.reload();
    if (startsAt !== undefined) this.goTo(startsAt);
  }

  get name(): string {
    return this.isTimeline ? t('Timeline') : t('Tasks');
  }

  get status(): string {
    if (this.cell) return [this.cell.reading, this.cell.hint].filter(Boolean).join(' · ');
    if (!this.current) return t('Type the name of a new task.');
    if (this.column === 'start' || this.column === 'end') return t('Type a date. Space fills one in; + and - move it.');
    return this.column === 'duration'
      ? t('Type the number of days, or use + and -. The end follows.')
      : t('Type or press Enter to edit. Space changes the state.');
  }

  /** Null on the blank row. */
  get current(): PlannedTask | null {
    const { current } = this.list;
    return current === BLANK ? null : current;
  }

  get showsNumbers(): boolean {
    return this.slot.host.settings.taskNumbers;
  }

  reload(): void {
    const stored = readTasksOf(this.document, this.note);
    this.heading = titleById(this.document, this.note);
    this.plan = planTasks(this.cell?.preview(stored) ?? stored);
    this.lines = [...this.plan, BLANK];
    this.footer = summaryOf(this.plan, true);
    this.totals = planTotals(this.plan);
    this.columns.measure(this.plan, this.showsNumbers);
    this.list.refresh();
  }

  goTo(id: string | null): void {
    const isWanted = (line: Line) => keyOf(line) === id;
    const line = this.lines.find(isWanted);
    if (line) this.list.select(line, isWanted, this.list.line + 1);
  }

  /** Goes to a column so many further on. With `wraps`, the last leads on to the next row. */
  moveColumn(steps: number, wraps = false): void {
    const count = this.isTimeline ? 2 : TASK_FIELDS.length;
    let at = TASK_FIELDS.indexOf(this.column) + steps;
    if (wraps && (at < 0 || at >= count) && this.list.moveBy(steps)) at = steps > 0 ? 1 : count - 1;
    this.column = TASK_FIELDS[Math.max(0, Math.min(count - 1, at))] ?? 'name';
  }

  async change(edit: (tasks: readonly Task[]) => readonly Task[]): Promise<void> {
    await this.slot.host.withProgress(t('Saving'), async (progress) => {
      await editTasks(this.document, this.note, edit, progress);
      // The cell closes before the grid is read again, which would show a task that is being added twice.
      this.cell = null;
    });
  }

  /** Starts typing in the cursor's cell. On the blank row, that adds a task. */
  edit(): Cell {
    const { current, column, document, slot } = this;
    if (!current) return this.add(null);
    document.requireWritable();
    requireSettable(current.isParent, [column]);
    return (this.cell = new Cell(current.task, column, slot.host.settings.dateOrder));
  }

  add(spot: Spot): Cell {
    this.document.requireWritable();
    const cell = new Cell(newTask(randomId()), 'name', this.slot.host.settings.dateOrder, { spot });
    [this.cell, this.column] = [cell, cell.column];
    this.reload();
    this.goTo(cell.task.id);
    return cell;
  }

  cancel(): void {
    const spot = this.cell?.adding?.spot;
    this.cell = null;
    this.reload();
    if (spot && 'after' in spot) this.goTo(spot.after);
  }

  async finish(): Promise<boolean> {
    const { cell } = this;
    if (!cell) return true;
    if (!cell.isChanged) {
      this.cancel();
      return true;
    }
    try {
      await this.change((tasks) => cell.apply(tasks));
    } catch (error) {
      if (hasCode(error, 'cancelled')) throw error;
      cell.refuse(error);
      return false;
    }
    if (cell.reading !== '') this.slot.host.say(cell.reading, 'good');
    return true;
  }

  /** Runs `work`. If that is refused, the reason goes to the status line, as a dialog would be in the way. */
  async attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof NotexError) || error.code === 'cancelled') throw error;
      this.slot.host.say(describeFailure(error), 'warning');
    }
  }

  commands(): BoundCommand[] {
    if (!this.cell) return bind(gridCommands, this);
    return [...bind(cellCommands, this), ...bind(fieldCommands, this.cell.field)];
  }

  type(text: string): Promise<void> {
    return this.attempt(() => (this.cell?.field ?? this.edit().field.selectAll()).type(text));
  }

  paste(text: string): Promise<void> {
    return this.attempt(() => (this.cell ? this.cell.paste(text) : pasteText(this, text)));
  }

  async mouse(event: MouseEvent): Promise<void> {
    const { cell, list } = this;
    const line = event.y - 1;
    if (cell && line === list.line && !wheelRows(event)) {
      return cell.field.mouse(relativeTo({ x: this.typingAt, y: event.y }, event));
    }
    if (!cell && wheelRows(event)) list.moveBy(wheelRows(event));
    if (!isClick(event) || !(await this.finish()) || !list.pointAt(line)) return;
    this.column = this.layout.columns.findLast(({ x }) => x <= event.x)?.field ?? 'state';
    if (event.double) await this.slot.host.runNamed('tasks.edit');
  }

  draw(canvas: Canvas): void {
    const { list, cell, showsNumbers, totals } = this;
    const height = canvas.height - 1 - DETAIL_LINES;
    list.resize(height);
    const layout = (this.layout = this.columns.layOut(canvas.width, this.isTimeline ? null : this.column));
    const timeline = totals?.start && totals.end ? new Timeline(totals.start, totals.end, today()) : null;
    const barsIn = (line: Canvas) =>
      line.sub(layout.timeline ?? line.width, 0, line.width - (layout.timeline ?? 0) - 1, 1);

    drawHeads(canvas.row(0), layout, !this.isTimeline);
    timeline?.drawHead(barsIn(canvas.row(0)));
    if (!timeline && this.isTimeline) barsIn(canvas.row(0)).text(0, 0, t('No task has a date.'), theme.muted);
    list.rows.forEach((each, index) => {
      const [line, row] = [canvas.row(1 + index), each === BLANK ? null : each];
      drawRow(line, row, { layout, showsNumbers, cursor: index === list.line ? this.column : null });
      if (row) timeline?.drawBar(barsIn(line), row);
    });
    const column = layout.columns.find(({ field }) => field === this.column);
    if (cell && column) {
      const lead = this.current && column.field === 'name' ? leadOf(this.current, showsNumbers).length : 0;
      this.typingAt = drawTyping(canvas.row(1 + list.line), column, lead, cell.field);
    }
    this.drawDetails(canvas.sub(1, 1 + height, canvas.width - 2, DETAIL_LINES));
  }

  /** Why what was typed is refused; otherwise, what the cursor's row has no room for. */
  private drawDetails(canvas: Canvas): void {
    const { cell, current } = this;
    let text = cell?.complaint ?? '';
    if (!cell && current) {
      const { task } = current;
      text = [task.name, stateName(task, today()), cellText('resources', task), task.notes].filter(Boolean).join(' · ');
    }
    const lines = wrapWords(oneLine(text).slice(0, 4 * canvas.width), canvas.width).slice(0, canvas.height);
    lines.forEach((line, y) =>
      canvas.text(0, canvas.height - lines.length + y, line, cell ? theme.error : theme.muted),
    );
  }
}
