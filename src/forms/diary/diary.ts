import {
  countDiary,
  dueDays,
  findInDiary,
  firstDueFrom,
  readDiary,
  type OpenTask,
  type TaskFilter,
} from '../../api/tasks.js';
import type { Document } from '../../api/workspace.js';
import { t } from '../../i18n/translate.js';
import { bind, type BoundCommand } from '../../keymap/command.js';
import { ROOT, type NoteId } from '../../model/note/note.js';
import { addMonths, monthOf, today } from '../../model/tasks/days.js';
import type { Canvas } from '../../terminal/canvas.js';
import type { MouseEvent } from '../../terminal/events.js';
import { truncate } from '../../terminal/width.js';
import { isClick, relativeTo, wheelRows } from '../../widgets/overlay.js';
import { drawCentred, wrapWords } from '../../widgets/paragraph.js';
import { theme } from '../../widgets/theme.js';
import { VirtualList, type Direction } from '../../widgets/virtual-list.js';
import type { Sheet, Slot } from '../form.js';
import { countTasks } from '../tasks/summary.js';
import { cellText, fieldName, stateName, taskStyle } from '../tasks/wording.js';
import { shortTitle, titleOf } from '../wording.js';
import { usualDates, type Reviewing } from './actions.js';
import { CALENDAR, dayAt, drawCalendar } from './calendar.js';
import { diaryCommands } from './commands.js';

const NAME_X = 14;
const WIDE_ENOUGH = { calendar: 60, resources: 80 };

/** The unfinished tasks of a document by end date, beside a month calendar. */
export class Diary implements Sheet, Reviewing {
  readonly fillsScreen = true;
  readonly document: Document;
  readonly home: NoteId | undefined;
  filter: TaskFilter = usualDates();
  day = today();
  hasCalendar = true;
  isInCalendar = false;
  private readonly list = new VirtualList<OpenTask>({
    beyond: (from, direction, count) => readDiary(this.document, this.filter, from?.rank ?? null, direction, count),
    refresh: (row) => findInDiary(this.document, this.filter, row) ?? null,
  });
  private count = 0;
  /** The days of one month on which a task ends. */
  private due: { readonly month: string; readonly days: Set<string> } | null = null;
  private listWidth = 0;

  constructor(readonly slot: Slot) {
    const { document, current } = slot.navigator;
    this.document = document;
    this.home = current?.note.id === ROOT ? undefined : current?.note.id;
    this.reload();
  }

  get name(): string {
    return t('Diary');
  }

  get heading(): string {
    return this.document.name;
  }

  get footer(): string {
    return countTasks(this.count);
  }

  get status(): string {
    if (this.isInCalendar) return t('Arrows choose a day, and Enter shows only its tasks. Tab returns to the list.');
    if (!this.current) return '';
    const { task } = this.current;
    const since = task.start !== null && t('from {start}', { start: task.start });
    const facts = [stateName(task, today()), cellText('completion', task), since, cellText('resources', task)];
    return [task.name, ...facts, cellText('notes', task)].filter(Boolean).join(' · ');
  }

  get current(): OpenTask | null {
    return this.list.current;
  }

  get page(): number {
    return this.list.page;
  }

  reload(): void {
    this.count = countDiary(this.document, this.filter);
    this.due = null;
    this.list.refresh();
  }

  narrow(changes: TaskFilter): void {
    this.filter = { ...this.filter, ...changes };
    this.list.select(null);
    this.reload();
  }

  moveBy(steps: number): void {
    this.list.moveBy(steps);
    this.followCursor();
  }

  moveToEnd(direction: Direction): void {
    this.list.moveToEnd(direction);
    this.followCursor();
  }

  goToDay(day: string): void {
    this.day = day;
    const next = firstDueFrom(this.document, this.filter, day);
    if (next) this.list.select(next, ({ note, task }) => note === next.note && task.id === next.task.id);
    else this.list.moveToEnd(1);
  }

  commands(): BoundCommand[] {
    return bind(diaryCommands, this);
  }

  type(): void {
    this.slot.host.say(t('{key} lists the keys of the diary.', { key: this.slot.host.keyOf('help.keys') }));
  }

  paste(): void {
    this.type();
  }

  mouse(event: MouseEvent): unknown {
    if (event.x > this.listWidth) return this.mouseInCalendar(relativeTo({ x: this.listWidth + 2, y: 0 }, event));
    if (wheelRows(event)) return this.moveBy(wheelRows(event));
    if (!isClick(event) || !this.list.pointAt(event.y - 1)) return undefined;
    this.isInCalendar = false;
    this.followCursor();
    return event.double && this.slot.host.runNamed('diary.edit');
  }

  draw(canvas: Canvas): void {
    const { width, height } = canvas;
    this.hasCalendar = width >= WIDE_ENOUGH.calendar;
    this.isInCalendar &&= this.hasCalendar;
    this.listWidth = this.hasCalendar ? width - CALENDAR.width - 2 : width;
    this.drawList(canvas.sub(0, 0, this.listWidth, height));
    if (!this.hasCalendar) return;
    canvas.sub(this.listWidth, 0, 1, height).fill(theme.border, '│');
    const side = canvas.sub(this.listWidth + 2, 0, CALENDAR.width, height);
    const month = monthOf(this.day);
    if (this.due?.month !== month.from) {
      // The calendar is also the way to dates that are not shown now.
      const { resource, note } = this.filter;
      this.due = { month: month.from, days: dueDays(this.document, { resource, note }, month) };
    }
    drawCalendar(side, { day: this.day, today: today(), due: this.due.days, isFocused: this.isInCalendar });
    this.drawFilter(side.sub(0, CALENDAR.height + 1, side.width, height));
  }

  private followCursor(): void {
    this.day = this.current?.task.end ?? this.day;
  }

  private mouseInCalendar(event: MouseEvent): unknown {
    const onTitle = isClick(event) && event.y === 0 ? event.x - CALENDAR.width / 2 : 0;
    const months = Math.sign(wheelRows(event) || onTitle);
    if (months !== 0) return this.goToDay(addMonths(this.day, months));
    const day = isClick(event) ? dayAt(this.day, event) : undefined;
    if (day === undefined) return undefined;
    this.isInCalendar = true;
    this.goToDay(day);
    return event.double && this.slot.host.runNamed('diary.day');
  }

  private drawList(canvas: Canvas): void {
    const { list, document } = this;
    const { width } = canvas;
    const resourcesX = width >= WIDE_ENOUGH.resources ? width - Math.floor(width / 5) : width;
    const noteX = resourcesX - Math.floor((resourcesX - NAME_X) * 0.35);
    const drawCells = (line: Canvas, [end = '', state = '', name = '', note = '', resources = '']: string[]) => {
      line.text(1, 0, end);
      line.text(NAME_X - 2, 0, state);
      line.text(NAME_X, 0, truncate(name, noteX - NAME_X - 1));
      line.text(noteX, 0, truncate(note, resourcesX - noteX - 1));
      line.text(resourcesX, 0, truncate(resources, width - resourcesX - 1));
    };
    list.resize(canvas.height - 1);
    drawCells(canvas.row(0, theme.muted), [fieldName('end'), '', fieldName('name'), t('Note'), fieldName('resources')]);
    const cursor = this.isInCalendar ? theme.idleCursor : theme.cursor;
    list.rows.forEach(({ task, note, noteTitle }, index) => {
      const line = canvas.row(1 + index, index === list.line ? cursor : taskStyle(task, today())).fill();
      const title = titleOf(document, { id: note, title: noteTitle });
      drawCells(line, [task.end ?? '', cellText('state', task), task.name, title, cellText('resources', task)]);
    });
    if (list.rows.length === 0)
      drawCentred(
        canvas,
        t(
          'No unfinished task passes these filters. A shows all dates. To plan tasks, press Esc, and then Alt-T on a note.',
        ),
        theme.muted,
      );
  }

  private drawFilter(canvas: Canvas): void {
    const { from, to, resource, note } = this.filter;
    const facts = [
      from !== undefined && t('From {from}', { from }),
      to !== undefined && t('To   {to}', { to }),
      (from ?? to) === undefined && t('All dates'),
      resource !== undefined && t('For  {resource}', { resource }),
      note !== undefined && t('In   {title}', { title: shortTitle(this.document, note) }),
    ].filter((fact) => fact !== false);
    facts.forEach((fact, y) => canvas.text(0, y, truncate(fact, canvas.width)));
    const hints = wrapWords(t('T today, M month,\nY year, A all,\nTab calendar'), canvas.width);
    hints.forEach((hint, y) => canvas.text(0, facts.length + 1 + y, hint, theme.muted));
  }
}
