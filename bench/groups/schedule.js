import { join } from 'node:path';
import { createNote, Document, ROOT } from '../dist/product.cjs';
import { NOTEX } from '../support/paths.js';
import { Program } from '../support/program.js';
import { figure } from '../support/table.js';
import { medians } from '../support/timing.js';

const [FEW, MANY] = [100, 10_000];
const ROUNDS = 7;
const HOUR = 3_600_000;

/** Events an hour apart from the day after tomorrow on. Every third is all day, and every fifth repeats. */
async function documentWithEvents(context, count) {
  const path = join(context.folder(), 'events.notex');
  const first = Date.now() + 48 * HOUR;
  const document = await Document.create(path, (change) => {
    const parent = createNote(change, { parent: ROOT }, { title: 'All events' }).note;
    for (let number = 0; number < count; number++) {
      const time = new Date(first + number * HOUR).toISOString();
      const [start, zone] = number % 3 === 0 ? [time.slice(0, 10), null] : [time.slice(0, 16), 'Europe/Berlin'];
      const event = { start, zone, repeat: number % 5 === 0 ? 'FREQ=WEEKLY' : null, lead: 0, except: [], also: [] };
      createNote(change, { parent }, { title: `Event ${number}`, event });
    }
  });
  document.close();
  return path;
}

export default async function schedule(context) {
  const paths = [await documentWithEvents(context, FEW), await documentWithEvents(context, MANY)];
  const compare = async (name, budget, measure) => {
    const [few, many] = await medians(
      ROUNDS,
      paths.map((path) => async () => {
        const program = new Program([NOTEX, path], context.environment());
        const ms = await measure(program, (await program.see('All events')) - program.startedAt);
        await program.quit();
        return ms;
      }),
    );
    const baseline = { name: `${FEW} events`, value: few };
    context.report({ name: `${name}, ${figure(MANY)} events`, value: many, unit: 'ms', baseline, budget });
  };
  await compare('First screen', { times: 1.2 }, (_, firstScreen) => firstScreen);
  await compare('Opening the schedule for the first time', { most: 50 }, async (program) => {
    await program.settle();
    return (await program.press('Alt-4', { see: 'All documents' })).ms;
  });
}
