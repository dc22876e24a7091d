import assert from 'node:assert';
import { noteBody, noteTitle, sized } from '../support/shapes.js';
import { figure } from '../support/table.js';
import { medians } from '../support/timing.js';

const ROUNDS = 21;
const NOTE = 50;

export default async function show(context) {
  const env = context.environment();
  const shower = (shape) => {
    const args = ['show', noteTitle(NOTE), '--doc', context.document(shape)];
    assert(context.notex(args, env).stdout.includes(noteBody(shape, NOTE)), 'notex show did not print the text');
    return () => context.notex(args, env).ms;
  };
  const showers = context.sizes.map(sized).map(shower);
  const [node, ...times] = await medians(ROUNDS, [() => context.node(['-e', '0'], env).ms, ...showers]);

  for (const [index, size] of context.sizes.entries()) {
    context.report({
      name: `notex show, ${figure(size)} notes`,
      value: times[index],
      unit: 'ms',
      baseline: { name: 'node -e 0', value: node },
      budget: { times: 2.5 },
    });
  }
}
