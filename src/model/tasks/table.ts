import { oneLine } from '../note/note.js';
import type { DateOrder } from '../time/dates.js';
import { newTask, type Row } from './edits.js';
import { OWN_FIELDS, readField, formatField, TASK_FIELDS, type TaskChange } from './fields.js';
import type { PlannedTask } from './tasks.js';

const HEADS = ['outline', ...TASK_FIELDS];
/** What a spreadsheet takes for a formula, unless an apostrophe comes first. */
const FORMULA = /^'*[=+\-@]/;
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g;
const LIST_ITEM = /^(\s*)(?:(?:[-*+•]|\d+[.)])\s+)?(?:\[([ xX])\]\s)?(.*)$/s;

function cellOf(text: string, isText: boolean): string {
  const guarded = isText && FORMULA.test(text) ? `'${text}` : text;
  return /["\t\n\r]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** Tab-separated text under a line of heads, as spreadsheets paste it and `readTasks` reads it. */
export function formatTable(rows: readonly PlannedTask[]): string {
  const lines = rows.map(({ outline, task }) => [
    outline,
    ...TASK_FIELDS.map((field) => cellOf(formatField(field, task), OWN_FIELDS.includes(field))),
  ]);
  return [HEADS, ...lines].map((cells) => `${cells.join('\t')}\n`).join('');
}

function linesOfCells(text: string): string[][] {
  const lines: string[][] = [[]];
  for (const [, quoted, plain = '', end] of text.matchAll(CELL)) {
    const cell = quoted?.replaceAll('""', '"') ?? plain;
    lines.at(-1)?.push(cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell);
    if (end !== '\t') lines.push([]);
  }
  return lines.filter((cells) => cells.some((cell) => cell !== ''));
}

function readTable(text: string, order: DateOrder, newId: () => string): Row[] {
  const lines = linesOfCells(text).slice(1);
  const depthAt = (index: number) => (lines[index]?.[0] ?? '').split('.').length - 1;
  return lines.map(([, ...cells], index) => {
    const isParent = depthAt(index + 1) > depthAt(index);
    let change: TaskChange = {};
    TASK_FIELDS.forEach((field, column) => {
      const cell = cells[column] ?? '';
      const isComputed = field === 'duration' || (isParent && !OWN_FIELDS.includes(field));
      if (cell !== '' && !isComputed) change = { ...change, ...readField(field, cell, order) };
    });
    // An imported task may be done at 40%, and its state then decides.
    const { state = 'started', completion } = change;
    const agreed = state === 'started' && completion !== 100 ? completion : undefined;
    return { depth: depthAt(index), task: newTask(newId(), { ...change, completion: agreed }) };
  });
}

function readLines(text: string, newId: () => string): Row[] {
  let indents: number[] = [];
  return text.split('\n').flatMap((line) => {
    const [, indent = '', tick = ' ', name = ''] = LIST_ITEM.exec(line) ?? [];
    if (oneLine(name) === '') return [];
    indents = [...indents.filter((each) => each < indent.length), indent.length];
    const task = newTask(newId(), { name: oneLine(name), state: tick === ' ' ? 'todo' : 'done' });
    return { depth: indents.length - 1, task };
  });
}

/** The tasks of a copied table; of any other text, one for each line, nested by indentation. */
export function readTasks(text: string, order: DateOrder, newId: () => string): Row[] {
  return text.startsWith(HEADS.join('\t')) ? readTable(text, order, newId) : readLines(text, newId);
}
