import { FIRST_LIST, FIRST_NOTE } from './shapes.js';
import { figure } from './table.js';
import { inTurns, p99 } from './timing.js';

export const PRESSES = 200;
const BUDGET = { most: 16, times: 2 };

export const chordsOf = (text) => Array.from(text, (character) => (character === ' ' ? 'Space' : character));

/** The key for each press: `reach` times forward, as many back, and so on, since a key at the edge draws nothing. */
export function sweep(forward, back, reach = Infinity) {
  return (press) => (Math.floor(press / reach) % 2 === 0 ? forward : back);
}

/** Reports the p99 from key to finished frame. `large` and `small` are `{ program, keyAt }`, pressed in turns. */
export async function compareKeys(context, name, large, small) {
  const presser =
    ({ program, keyAt }) =>
    async (press) =>
      (await program.press(keyAt(press))).ms;
  const [inLarge, inSmall] = await inTurns(PRESSES, [large, small].map(presser));
  context.report({
    name: `${name}, p99`,
    value: p99(inLarge),
    unit: 'ms',
    baseline: { name: small.name, value: p99(inSmall) },
    budget: BUDGET,
    // A cost that is paid only once, such as the first jump to the end, is outside the p99.
    remark: `longest ${figure(Math.max(...inLarge))} ms`,
  });
}

/** Starts the interface and puts the cursor on the first note of the first list. */
export async function openFirstList(context, path) {
  const program = await context.open(path, FIRST_LIST);
  await program.step('Right', FIRST_NOTE);
  await program.step('Down');
  return program;
}

/** The editor is loaded on first use, so its frame is not the next one. */
export function openEditor(program) {
  return program.step('F4', 'Save');
}

export function openSearch(program) {
  return program.step('Ctrl-F', 'Any part of a word');
}
