import { NOTEX } from '../support/paths.js';
import { Program } from '../support/program.js';
import { FIRST_LIST, sized } from '../support/shapes.js';
import { figure } from '../support/table.js';
import { medians } from '../support/timing.js';

const ROUNDS = 21;

export default async function firstScreen(context) {
  const env = context.environment();
  const starter = (path) => async () => {
    const program = new Program([NOTEX, path], env);
    const ms = (await program.see(FIRST_LIST)) - program.startedAt;
    await program.quit();
    return ms;
  };
  const starters = context.sizes.map((size) => starter(context.document(sized(size))));
  const [node, ...times] = await medians(ROUNDS, [() => context.node(['-e', '0'], env).ms, ...starters]);

  const [smallest] = context.sizes;
  for (const [index, size] of context.sizes.entries()) {
    const row = { name: `First screen, ${figure(size)} notes`, value: times[index], unit: 'ms' };
    context.report({ ...row, baseline: { name: 'node -e 0', value: node }, budget: { times: 3 } });
    if (size === smallest) continue;
    context.report({ ...row, baseline: { name: `${smallest} notes`, value: times[0] }, budget: { times: 1.2 } });
  }
}
