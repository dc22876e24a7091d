import { openFirstList, sweep } from '../support/keys.js';
import { Program, WAITING_NODE } from '../support/program.js';
import { sized } from '../support/shapes.js';
import { figure } from '../support/table.js';
import { peakResidentMiB } from '../support/usage.js';

const PRESSES = 900;

export default async function memory(context) {
  const node = new Program(WAITING_NODE, context.environment());
  for (const size of context.sizes) {
    const shape = sized(size);
    const program = await openFirstList(context, context.copy(shape));
    const keyAt = sweep('Down', 'Up', shape.notes - 1);
    for (let press = 0; press < PRESSES; press++) await program.press(keyAt(press));
    context.report({
      name: `Peak memory after ${PRESSES} previews, ${figure(size)} notes`,
      value: peakResidentMiB(program.pid),
      unit: 'MiB',
      baseline: { name: 'Node, waiting', value: peakResidentMiB(node.pid) },
      budget: { most: 120 },
    });
    await program.quit();
  }
  await node.kill();
}
