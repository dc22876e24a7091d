import { setTimeout as sleep } from 'node:timers/promises';
import { chordsOf, openFirstList, openSearch, sweep } from '../support/keys.js';
import { Program, WAITING_NODE } from '../support/program.js';
import { QUERIES, SLOWEST_QUERY } from '../support/queries.js';
import { sized } from '../support/shapes.js';
import { figure } from '../support/table.js';
import { peakResidentMiB } from '../support/usage.js';

const PREVIEWS = 900;
const SLOW_SEARCH_MS = 2000;

async function browse(program, shape) {
  const keyAt = sweep('Down', 'Up', shape.notes - 1);
  for (let press = 0; press < PREVIEWS; press++) await program.press(keyAt(press), { quietMs: 1 });
}

/** Types each query a letter at a time, so that its beginnings are searched for too. */
async function search(program) {
  await openSearch(program);
  for (const typed of [...QUERIES.map((query) => query.typed), SLOWEST_QUERY]) {
    for (const chord of chordsOf(typed)) await program.press(chord, { quietMs: 20 });
    await sleep(typed === SLOWEST_QUERY ? SLOW_SEARCH_MS : 100);
    await program.press(chordsOf(typed).fill('Backspace'));
  }
}

export default async function memory(context) {
  const node = new Program(WAITING_NODE, context.environment());
  for (const size of context.sizes.slice(1)) {
    const shape = sized(size);
    const program = await openFirstList(context, context.copy(shape));
    const report = (what) =>
      context.report({
        name: `Peak memory ${what}, ${figure(size)} notes`,
        value: peakResidentMiB(program.pid),
        unit: 'MiB',
        baseline: { name: 'Node, waiting', value: peakResidentMiB(node.pid) },
        budget: { most: 120 },
      });
    await browse(program, shape);
    report('browsing');
    await search(program);
    report('browsing, then searching');
    await program.quit();
  }
  await node.kill();
}
