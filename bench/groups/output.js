import { openFirstList } from '../support/keys.js';
import { FIRST_LIST, sized } from '../support/shapes.js';
import { inTurns, median } from '../support/timing.js';

const WITHIN_SCREEN = 25;
const SCROLLING = 100;

export default async function output(context) {
  const path = context.copy(sized(1000));
  const fresh = await context.open(path, FIRST_LIST);
  const baseline = { name: 'the first screen', value: fresh.bytes };
  await fresh.quit();

  const program = await openFirstList(context, path);
  await program.step('Ctrl-Q');
  const down = async () => (await program.press('Down', { quietMs: 20 })).bytes;
  const pressDown = async (count) => (await inTurns(count, [down]))[0];
  const report = (name, value, budget) => context.report({ name, value, unit: 'B', baseline, budget });

  report('Bytes per Down, independent panels', median(await pressDown(WITHIN_SCREEN)), { most: 300 });
  await program.step('PageDown');
  const scrolling = await pressDown(SCROLLING);
  report('Bytes per Down, scrolling', median(scrolling), { most: 300 });
  // The median does not show the few keys on which the list jumps.
  report('Bytes per Down, scrolling, mean', scrolling.reduce((sum, bytes) => sum + bytes) / SCROLLING);
  await program.quit();
}
