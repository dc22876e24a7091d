import assert from 'node:assert';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openEditor, openFirstList } from '../support/keys.js';
import { noteBody, noteTitle, sized } from '../support/shapes.js';
import { figure } from '../support/table.js';
import { medians, timed } from '../support/timing.js';

const ROUNDS = 11;

/** Signs that are not in the corpus, one for each round. */
const mark = (round) => String.fromCodePoint('α'.codePointAt(0) + round);

export default async function save(context) {
  for (const size of context.sizes) {
    const path = context.copy(sized(size));
    const program = await openFirstList(context, path);
    await openEditor(program);
    await program.step('x');

    const plainFile = join(context.folder(), 'note.txt');
    const text = noteBody(sized(size), 1);
    // The key after Ctrl-S shows when the interface answers again, and is the change for the next round to save.
    const [value, plain] = await medians(ROUNDS, [
      async (round) => (await program.press(['Ctrl-S', mark(round)], { see: mark(round), quietMs: 50 })).ms,
      () => timed(() => writeFileSync(plainFile, text, { flush: true })),
    ]);
    await program.kill();
    const { stdout } = context.notex(['show', noteTitle(1), '--doc', path]);
    assert(stdout.includes(mark(ROUNDS - 2)), 'Ctrl-S did not save');

    context.report({
      name: `Ctrl-S until the next key shows, ${figure(size)} notes`,
      value,
      unit: 'ms',
      baseline: { name: 'write and fsync', value: plain },
      budget: { most: 50 },
    });
  }
}
