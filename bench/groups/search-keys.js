import assert from 'node:assert';
import { openFirstList, openSearch, PRESSES } from '../support/keys.js';
import { SLOWEST_QUERY } from '../support/queries.js';
import { sized } from '../support/shapes.js';
import { figure } from '../support/table.js';
import { inTurns, p99 } from '../support/timing.js';

/** Each key changes the query, which stays slow, and is timed until the frame that shows it. */
const EDITS = [
  { chord: '?', query: `${SLOWEST_QUERY}?` },
  { chord: 'Backspace', query: SLOWEST_QUERY },
];

async function typeWhileSearching(context, size) {
  const program = await openFirstList(context, context.copy(sized(size)));
  await openSearch(program);
  await program.press([...SLOWEST_QUERY], { see: SLOWEST_QUERY });
  const press = async (round) => {
    const { chord, query } = EDITS[round % EDITS.length];
    const { ms } = await program.press(chord, { see: `${query} `, quietMs: 10 });
    assert(program.text().includes('0/0+'), 'The search was over before the next key');
    return ms;
  };
  const [times] = await inTurns(PRESSES, [press]);
  await program.quit();
  return times;
}

export default async function searchKeys(context) {
  const [small, ...larger] = context.sizes.slice(1);
  const baseline = { name: `${figure(small)} notes`, value: p99(await typeWhileSearching(context, small)) };
  for (const size of larger) {
    const times = await typeWhileSearching(context, size);
    context.report({
      name: `Typing during a slow search, ${figure(size)} notes, p99`,
      value: p99(times),
      unit: 'ms',
      baseline,
      budget: { most: 16 },
      remark: `longest ${figure(Math.max(...times))} ms`,
    });
  }
}
