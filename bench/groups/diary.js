import { join } from 'node:path';
import { addDays, addNote, Document, insertTasks, newTask, ROOT, today } from '../dist/product.cjs';
import { figure } from '../support/table.js';
import { medians } from '../support/timing.js';

const ROUNDS = 5;
const TASKS_PER_NOTE = 20;
const [FEW, MANY] = [100, 10_000];

/** All of them end within the dates that the diary shows at first. */
async function documentWithTasks(context, count) {
  const path = join(context.folder(), 'tasks.notex');
  const document = await Document.create(path);
  for (let first = 0; first < count; first += TASKS_PER_NOTE) {
    const rows = Array.from({ length: TASKS_PER_NOTE }, (_, index) => {
      const number = first + index;
      const change = { name: `Errand ${number}`, end: addDays(today(), 25 - (number % 380)), resources: ['Anna'] };
      return { depth: 0, task: newTask(String(number), change) };
    });
    addNote(document, { parent: ROOT }, { title: `Project ${first}`, tasks: insertTasks([], null, rows) });
  }
  document.close();
  return path;
}

export default async function diary(context) {
  // Each round starts the program anew, so that the time includes loading the diary's code.
  const opener = (path) => async () => {
    const program = await context.open(path, 'Project 0');
    const { ms } = await program.press('Alt-D', { see: 'Errand' });
    await program.kill();
    return ms;
  };
  const paths = [await documentWithTasks(context, MANY), await documentWithTasks(context, FEW)];
  const [value, few] = await medians(ROUNDS, paths.map(opener));
  context.report({
    name: `Opening the diary, ${figure(MANY)} tasks`,
    value,
    unit: 'ms',
    baseline: { name: `${figure(FEW)} tasks`, value: few },
    budget: { most: 50 },
  });
}
