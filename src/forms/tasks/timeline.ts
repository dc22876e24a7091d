import type { Task } from '../../model/note/note.js';
import { daysBetween } from '../../model/tasks/days.js';
import type { PlannedTask } from '../../model/tasks/tasks.js';
import type { Canvas } from '../../terminal/canvas.js';
import { theme } from '../../widgets/theme.js';
import { taskStyle } from './wording.js';

/** Bars on a scale from a project's first day to its last. */
export class Timeline {
  constructor(
    private readonly first: string,
    private readonly last: string,
    private readonly today: string,
  ) {}

  drawHead(line: Canvas): void {
    const { first, last } = this;
    const [from, to] = line.width > first.length + last.length ? [first, last] : [first.slice(5), last.slice(5)];
    line.text(0, 0, from, theme.muted);
    line.text(line.width - to.length, 0, to, theme.muted);
  }

  /** The solid part of a bar is what is done. A task with one date is a point. */
  drawBar(line: Canvas, { task, isParent }: PlannedTask): void {
    const { first, last, today } = this;
    if (today >= first && today <= last) line.text(this.columnsOf(line, today, today).from, 0, '┊', theme.muted);
    const [start, end] = [task.start ?? task.end, task.end ?? task.start];
    if (start === null || end === null) return;
    const { from, to } = this.columnsOf(line, start, end);
    line.text(from, 0, barOf(task, isParent, to - from), taskStyle(task, today) ?? theme.accent);
  }

  private columnsOf({ width }: Canvas, start: string, end: string): { from: number; to: number } {
    const days = daysBetween(this.first, this.last) + 1;
    const from = Math.floor((daysBetween(this.first, start) * width) / days);
    return { from, to: Math.max(from + 1, Math.floor(((daysBetween(this.first, end) + 1) * width) / days)) };
  }
}

function barOf({ start, end, completion }: Task, isParent: boolean, length: number): string {
  if (start === null || end === null) return '◆';
  if (isParent) return '━'.repeat(length);
  return '█'.repeat(Math.max(0, Math.floor((length * completion) / 100))).padEnd(length, '▒');
}
