import { chordsOf, compareKeys, openEditor, sweep } from '../support/keys.js';
import { FIRST_NOTE, NOTE_CHARACTERS, singleNote } from '../support/shapes.js';
import { LONG_NOTE_CHARACTERS } from '../support/sizes.js';
import { figure } from '../support/table.js';

// How far each key can go in the small note.
const MOVES = [
  ['Down', 'Up', 100],
  ['PageDown', 'PageUp', 5],
];
const TYPED = chordsOf('the quick brown fox, и снова ');

const typing = (press) => TYPED[press % TYPED.length];

async function measureNote(context, title, oneLine) {
  const open = (characters) => context.open(context.copy(singleNote(characters, oneLine)), FIRST_NOTE);
  const large = await open(LONG_NOTE_CHARACTERS);
  const small = await open(NOTE_CHARACTERS);
  const inBoth = (act) => Promise.all([large, small].map(act));
  const compare = (keys, inLarge, inSmall = inLarge) =>
    compareKeys(
      context,
      `${title}: ${keys}`,
      { program: large, keyAt: inLarge },
      { program: small, keyAt: inSmall, name: `${figure(NOTE_CHARACTERS)} characters` },
    );

  await inBoth((program) => program.step('Tab'));
  for (const [forward, back, reach] of MOVES) {
    await compare(`reading, ${forward}`, sweep(forward, back), sweep(forward, back, reach));
  }
  await compare('reading, End, Home', sweep('End', 'Home', 1));

  await inBoth(openEditor);
  // The letter makes sure of a frame, since the cursor may be at the start already.
  await inBoth((program) => program.step(['Ctrl-Home', 'x']));
  await compare('typing at the start', typing);
  await inBoth((program) => program.step('Ctrl-End'));
  await compare('typing at the end', typing);
  await inBoth((program) => program.kill());
}

export default async function noteKeys(context) {
  await measureNote(context, '5 MB note', false);
  await measureNote(context, '5 MB in one line', true);
}
