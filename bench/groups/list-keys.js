import { compareKeys, openFirstList, sweep } from '../support/keys.js';
import { flatList } from '../support/shapes.js';

const SMALL = 200;
// How far each key goes in the small list. After all its presses, it is at the top again.
const MOVES = [
  ['Down', 'Up', 100],
  ['PageDown', 'PageUp', 4],
];

export default async function listKeys(context) {
  const large = await openFirstList(context, context.copy(flatList(100_000)));
  const small = await openFirstList(context, context.copy(flatList(SMALL)));
  const compare = (keys, inLarge, inSmall) =>
    compareKeys(
      context,
      `List of 100,000: ${keys}`,
      { program: large, keyAt: inLarge },
      { program: small, keyAt: inSmall, name: `list of ${SMALL}` },
    );

  for (const [forward, back, reach] of MOVES) await compare(forward, sweep(forward, back), sweep(forward, back, reach));
  await compare('End, Home', sweep('End', 'Home', 1), sweep('End', 'Home', 1));
  await Promise.all([large.quit(), small.quit()]);
}
