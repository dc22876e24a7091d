import { setTimeout as sleep } from 'node:timers/promises';
import { openFirstList } from '../support/keys.js';
import { Program, WAITING_NODE } from '../support/program.js';
import { sized } from '../support/shapes.js';
import { figure } from '../support/table.js';
import { cpuMs } from '../support/usage.js';

// V8 shrinks its heap once, some eight seconds after the last work.
const CALMING_MS = 12_000;
const IDLE_SECONDS = 5;
// A thousandth of a core, which `top` shows as 0.1 %: the least that it can show.
const UNMEASURABLE_MS = IDLE_SECONDS;

export default async function idle(context) {
  const size = context.sizes.at(-1);
  const notex = await openFirstList(context, context.copy(sized(size)));
  const node = new Program(WAITING_NODE, context.environment());
  await sleep(CALMING_MS);

  const usage = () => [notex, node].map(({ pid, bytes }) => ({ ms: cpuMs(pid), B: bytes }));
  const before = usage();
  await sleep(IDLE_SECONDS * 1000);
  const after = usage();
  await Promise.all([notex.quit(), node.kill()]);

  const report = (what, unit, most) => {
    const [value, bare] = after.map((used, index) => used[unit] - before[index][unit]);
    const name = `${what} in ${IDLE_SECONDS} idle seconds, ${figure(size)} notes`;
    context.report({ name, value, unit, baseline: { name: 'Node, waiting', value: bare }, budget: { most } });
  };
  report('Output', 'B', 0);
  report('CPU', 'ms', UNMEASURABLE_MS);
}
