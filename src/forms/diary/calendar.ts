import { addDays, monthOf, weekdayOf } from '../../model/tasks/days.js';
import type { Canvas, Point } from '../../terminal/canvas.js';
import type { Style } from '../../terminal/style.js';
import { textWidth } from '../../terminal/width.js';
import { theme } from '../../widgets/theme.js';
import { monthName, weekdayNames } from '../tasks/wording.js';

const DAY_WIDTH = 3;
const HEAD_LINES = 2;
export const CALENDAR = { width: 7 * DAY_WIDTH, height: HEAD_LINES + 6 };

export interface CalendarLook {
  /** The chosen day, whose month is shown. */
  readonly day: string;
  readonly today: string;
  /** The days on which a task ends. */
  readonly due: ReadonlySet<string>;
  readonly isFocused: boolean;
}

/** The day at a place in the calendar of `day`'s month. */
export function dayAt(day: string, { x, y }: Point): string | undefined {
  const { from, to } = monthOf(day);
  const offset = (y - HEAD_LINES) * 7 + Math.floor(x / DAY_WIDTH) - weekdayOf(from);
  return x >= 0 && x < CALENDAR.width && offset >= 0 && offset < Number(to.slice(-2))
    ? addDays(from, offset)
    : undefined;
}

function styleOf(date: string, { day, today, due, isFocused }: CalendarLook): Style {
  const busy = due.has(date) ? { ...(date < today ? theme.error : theme.accent), bold: true } : {};
  const cursor = isFocused ? theme.cursor : theme.idleCursor;
  return { ...busy, ...(date === today && { underline: true }), ...(date === day && cursor) };
}

/** A month, with weeks from Monday. A dot follows each day on which a task ends. */
export function drawCalendar(canvas: Canvas, look: CalendarLook): void {
  const title = `${monthName(look.day)} ${look.day.slice(0, 4)}`;
  canvas.text(0, 0, '‹', theme.muted);
  canvas.text(Math.floor((CALENDAR.width - textWidth(title)) / 2), 0, title, { bold: true });
  canvas.text(CALENDAR.width - 2, 0, '›', theme.muted);
  weekdayNames().forEach((name, index) => canvas.text(index * DAY_WIDTH, 1, name.slice(0, 2), theme.muted));
  for (let y = HEAD_LINES; y < CALENDAR.height; y++) {
    for (let x = 0; x < CALENDAR.width; x += DAY_WIDTH) {
      const date = dayAt(look.day, { x, y });
      if (date === undefined) continue;
      canvas.text(x, y, date.slice(-2).replace(/^0/, ' '), styleOf(date, look));
      if (look.due.has(date)) canvas.text(x + 2, y, '·', theme.accent);
    }
  }
}
