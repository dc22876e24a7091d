import { insertTasks } from '../../src/model/tasks/edits.js';
import { withChange } from '../../src/model/tasks/fields.js';
import { readTasks } from '../../src/model/tasks/table.js';
import { planTasks } from '../../src/model/tasks/tasks.js';
import { editTasks } from '../../src/store/edits/tasks.js';
import { idOf } from './documents.js';

/** Tasks from an outline such as `a, -b, --c, d`, with a dash for each level. A task's id is its name. */
export function tasksFrom(outline, fields = {}) {
  const rows = readTasks(
    outline.replaceAll(', ', '\n').replace(/^-+/gm, (dashes) => ' '.repeat(dashes.length)),
    'ymd',
    () => '',
  );
  const named = ({ depth, task }) => ({ depth, task: withChange({ ...task, id: task.name }, fields[task.name] ?? {}) });
  return insertTasks([], null, rows.map(named));
}

export function outlineOfTasks(tasks) {
  return planTasks(tasks)
    .map(({ depth, task }) => '-'.repeat(depth) + task.name)
    .join(', ');
}

export function giveTasks(document, title, outline, fields) {
  editTasks(document, idOf(document, title), () => tasksFrom(outline, fields));
}
