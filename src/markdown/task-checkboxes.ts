import { oneLine } from '../model/note/note.js';
import { newTask, type Row } from '../model/tasks/edits.js';
import { readingParser } from './dialect.js';

/** A task for each checkbox of a text, nested as they are. What only looks like one, as in code, is left out. */
export function checkboxTasks(text: string, newId: () => string): Row[] {
  const rows: Row[] = [];
  /** Where the list items end that the next checkbox may be within. */
  let ends: number[] = [];
  readingParser(false)
    .parse(text)
    .iterate({
      enter({ name, from, to, node }) {
        if (name !== 'Task') return;
        const words = text.slice(from + '[ ]'.length, to).replace(/\s*\n[\s>]*/g, ' ');
        const state = text.startsWith('[ ]', from) ? 'todo' : 'done';
        if (oneLine(words) === '') return;
        ends = ends.filter((end) => end > from);
        rows.push({ depth: ends.length, task: newTask(newId(), { name: oneLine(words), state }) });
        ends.push(node.parent?.to ?? to);
      },
    });
  return rows;
}
